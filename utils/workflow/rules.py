"""The rule's side of a stage script: how its files and settings reach it."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable, Sequence
from typing import Any

# glibc would return each large temporary array to the system, and fault its pages in again for the next.
MALLOC_SETTINGS = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(128 << 20)}

_PYTHON_VARIABLE, _FORCED_VARIABLE = "INRITSU_PYTHON", "INRITSU_FORCED"


def step(module: str) -> str:
    """The shell command of a rule that has `params: settings(...), files`, a log and `mem_mb`."""
    # Snakemake reruns a rule whose command changes, so the interpreter's path stays out of it.
    os.environ[_PYTHON_VARIABLE] = sys.executable
    os.environ.update({**MALLOC_SETTINGS, **os.environ})
    # -P: a user's working folder may hold files named like our dependencies.
    arguments = "{params[1]:q} {params[0]:q} {log:q} {resources.mem_mb:q} {rule}"
    return f'"${_PYTHON_VARIABLE}" -P -m inritsu.utils.workflow.launch inritsu.steps.{module} {arguments}'


def pass_on_forced(rules: Sequence[str] | None) -> None:
    """None stands for all. A forced job must do its work, and not copy another experiment's."""
    os.environ[_FORCED_VARIABLE] = "*" if rules is None else " ".join(rules)


def is_forced(rule: str) -> bool:
    return not {"*", rule}.isdisjoint(os.environ.get(_FORCED_VARIABLE, "").split())


def settings(**values: Any) -> Callable[[Any], str]:
    """Snakemake reruns a job when these change. A callable value is given the job's wildcards."""
    return lambda wildcards: json.dumps(
        {name: value(wildcards) if callable(value) else value for name, value in values.items()}, sort_keys=True
    )


def files(wildcards: Any, input: Any, output: Any) -> str:
    def named(paths: Any) -> dict[str, list[str]]:
        return {name: [value] if isinstance(value, str) else list(value) for name, value in paths.items()}

    return json.dumps({"in": named(input), "out": named(output), "wildcards": dict(wildcards.items())})
