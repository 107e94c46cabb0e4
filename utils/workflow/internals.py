"""All that the Snakefile asks of Snakemake beyond its documented interface. Each has a safe way to do without."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any

# What a renamed attribute or a changed signature raises.
_DIFFERS = AttributeError, TypeError, KeyError


def config_files(workflow: Any) -> list[str]:
    """Without them, a repeated key passes, as it does in Snakemake's own reader."""
    with suppress(*_DIFFERS):
        return list(map(str, workflow.configfiles))
    return []


def set_priorities(workflow: Any, priority_of: Callable[[str], int]) -> None:
    """Without them, a run takes a little longer."""
    with suppress(*_DIFFERS):
        for rule in workflow.rules:
            rule.priority = priority_of(rule.name)


def lift_default_rate_limit(workflow: Any) -> None:
    """Under a limit, each finished job leaves a timer that wakes the scheduler every second."""
    with suppress(*_DIFFERS):
        limit = workflow.scheduling_settings.max_jobs_per_timespan
        if workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
            workflow.scheduler.job_rate_limiter = None


def forced_rules(workflow: Any) -> list[str] | None:
    """None if any rule may be forced, and then no job is copied from another experiment."""
    with suppress(*_DIFFERS):
        asked = workflow.dag_settings
        rules = list(map(str, asked.forcerun))
        # A file among them may be any rule's.
        return None if asked.forceall or asked.forcetargets or not all(map(str.isidentifier, rules)) else rules
    return None


def job_counts(workflow: Any) -> list[Counter[str]] | None:
    """By rule: the jobs done, and those left. Without them, a run shows no bars."""
    with suppress(*_DIFFERS):
        dag = workflow.dag
        return [Counter(job.rule.name for job in list(jobs)) for jobs in (dag.finished_jobs, dag.needrun_jobs())]
    return None
