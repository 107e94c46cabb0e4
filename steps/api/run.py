"""`inritsu.run`."""

from __future__ import annotations

import fcntl
import os
import re
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...local import ENGLISH_RECIPES, RECIPES, ROOT
from ...local.experiment import Experiment, without_retired
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_json
from ...utils.formats.text import read_json
from ...utils.workflow.config import Config, merged, nested, read_yaml
from ...utils.workflow.display import Display
from ...utils.workflow.parallel import core_count
from ...utils.workflow.preloader import preloaded
from ...utils.workflow.records import other_code_warning, other_shared_code_warning
from ...utils.workflow.watch import watch
from .common import PathLike, Result

_STATE = Path(".snakemake")
# Between them, these import nearly all that a job needs.
_PRELOADED = ("inritsu.steps.corpus.align", "inritsu.steps.japanese.align", "sklearn.ensemble")
_PROFILE_FLAGS = ("--profile", "--workflow-profile")


@dataclass(frozen=True, kw_only=True)
class RunResult(Result):
    """One recipe, whose name is the `id`."""

    directory: str
    # Empty until stage 7 has run.
    metrics: dict[str, float]


def run(
    *recipes: str,
    corpora: PathLike | None = None,
    exp: str | None = None,
    stage: int | None = None,
    stop_stage: int | None = None,
    settings: Mapping[str, Any] | None = None,
    snakemake_args: Sequence[str] = (),
    verbose: bool = False,
) -> list[RunResult]:
    """Run recipes in the working folder; all but `phones` if none is named. Keys of `settings` may be dotted.

    Progress goes to standard error. With `verbose`, Snakemake's own messages take its place.
    """
    overrides, notice = without_retired(overrides_of(recipes, corpora, exp, stop_stage, settings))
    if notice:
        print(notice, file=sys.stderr)
    experiment = Experiment(overrides)
    if stage and stage > experiment.stop_stage:
        raise InritsuError("bad_call", f"--stage {stage} comes after --stop-stage. Give a later stop.")
    experiment.check_corpora()
    with _folder_lock() as lock, ExitStack() as helpers:
        variables = helpers.enter_context(preloaded(_PRELOADED)) if _runs_here(snakemake_args) else {}
        environment = {**os.environ, **variables}
        write_json(_STATE / "overrides.json", overrides)
        command = [sys.executable, "-P", "-m", "snakemake", "--configfile", str(_STATE / "overrides.json")]
        command += [*_forced(experiment, stage), *_defaults(snakemake_args), "--snakefile", str(ROOT / "Snakefile")]
        command += _with_profiles(snakemake_args)
        if verbose or asks_for_output(snakemake_args):
            failed = subprocess.run(command, pass_fds=[lock], env=environment).returncode
        else:
            costs = read_yaml(ROOT / "conf" / "costs.yaml") if experiment.config["corpora"] else {}
            display = Display(sys.stderr, costs)
            failed = watch(command, display, [lock], environment)
            if not (failed or display.has_jobs):
                display.say("Nothing to be done.")
        if failed:
            raise InritsuError("run_failed", "stopped. Fix the error above, and run the same command again.")
    results = []
    for recipe in experiment.recipes:
        if experiment.stop_stage > 3:
            warnings = [other_code_warning(Path(experiment.directory(recipe)))]
        else:
            warnings = list(map(other_shared_code_warning, experiment.corpus_names(recipe)))
        for warning in filter(None, warnings):
            print(f"warning: {warning}", file=sys.stderr)
        metrics = Path(experiment.directory(recipe), "7_tables", "metrics.json")
        finished = experiment.stop_stage == 7 and metrics.is_file()
        results.append(
            RunResult(id=recipe, directory=experiment.directory(recipe), metrics=read_json(metrics) if finished else {})
        )
    return results


def overrides_of(
    recipes: Sequence[str],
    corpora: PathLike | None,
    exp: str | None,
    stop_stage: int | None,
    settings: Mapping[str, Any] | None,
) -> Config:
    flags = {
        "recipes": list(dict.fromkeys(recipes)),
        "corpora": corpora and os.fspath(corpora),
        "exp": exp,
        "stop_stage": stop_stage,
    }
    return merged(*(nested(str(k), v) for k, v in (settings or {}).items()), {k: v for k, v in flags.items() if v})


def asks_for_output(passed_on: Sequence[str]) -> bool:
    """Whether Snakemake is asked to say something, such as what a dry run would do."""
    asking = (
        r"-[a-zA-Z]*[npqlSDh]$|--(dry|print|quiet|verbose|debug|list|summary|detailed|lint|help|report|\w*(dag|graph))"
    )
    return any(re.match(asking, word) for word in passed_on)


def _runs_here(passed_on: Sequence[str]) -> bool:
    """Whether jobs are plain processes on this machine, and not a cluster's or a container's."""
    elsewhere = r"-e|--((workflow-)?profile|executor|use-|sdm|software-|deployment)"
    return "SNAKEMAKE_PROFILE" not in os.environ and not any(re.match(elsewhere, word) for word in passed_on)


def _defaults(passed_on: Sequence[str]) -> list[str]:
    # Our own lock stands in for Snakemake's, which outlives a killed run.
    flags = ["--nolock", "--rerun-incomplete", "--scheduler", "greedy"]
    if not any(re.match(r"-[cj]|--(cores|jobs|(workflow-)?profile|executor)", word) for word in passed_on):
        flags += ["--cores", str(core_count())]
    if not any(re.match(r"-[npq]|--(dry|print|quiet|verbose)", word) for word in passed_on):
        flags = ["--quiet", "rules", "host", *flags]
    return flags


def _with_profiles(passed_on: Sequence[str]) -> list[str]:
    """`--profile slurm` means the shipped profile, unless the user has a folder of that name."""
    shipped = {path.name: str(path) for path in (ROOT / "conf" / "profiles").iterdir() if not Path(path.name).is_dir()}
    words: list[str] = []
    for word in passed_on:
        flag, equals, value = word.partition("=")
        if equals and flag in _PROFILE_FLAGS:
            words += [flag, shipped.get(value, value)]
        else:
            words.append(shipped.get(word, word) if words and words[-1] in _PROFILE_FLAGS else word)
    return words


def _forced(experiment: Experiment, first: int | None) -> list[str]:
    """Rule names carry their stage. A prerequisite's rules are not forced, and the shared stages 1 to 3 are."""
    if first is None:
        return []
    rules = []
    for path in (ROOT / "local" / "recipes").glob("*.smk"):
        if path.stem in experiment.recipes or path.stem not in RECIPES:
            found = re.findall(r"^(?:rule|checkpoint) (\w+?_(\d)_\w+):", path.read_text(encoding="utf-8"), re.MULTILINE)
            rules += [name for name, stage in found if first <= int(stage) <= experiment.stop_stage]
    if first <= 4 <= experiment.stop_stage:
        # A loop makes these rules, so the search does not find their names.
        rules += [f"{recipe}_4_acoustic_model" for recipe in experiment.recipes if recipe in ENGLISH_RECIPES]
    return ["--forcerun", *sorted(rules)] if rules else []


@contextmanager
def _folder_lock() -> Iterator[int]:
    """Runs in one folder share `data/`, so they take turns. The system frees the lock of a killed run."""
    _STATE.mkdir(exist_ok=True)
    with open(_STATE / "inritsu.lock", "w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print("inritsu run: waiting for another run in this folder to end.", file=sys.stderr)
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield lock.fileno()
