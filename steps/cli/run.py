"""Run recipes, from corpora to tables."""

from __future__ import annotations

import argparse
import fcntl
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...local import RECIPES, ROOT
from ...utils.errors import InritsuError
from .main import DONE, SOME_FAILED

if TYPE_CHECKING:
    from ...local.experiment import Experiment

_STATE = Path(".snakemake")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    stages = {"type": int, "choices": range(1, 8), "metavar": "N"}
    parser.add_argument("recipes", nargs="*", metavar="RECIPE", help=f"any of {', '.join(RECIPES)}; all by default")
    parser.add_argument("--corpora", metavar="DIR", help="the folder of corpora; without it, a synthetic demo runs")
    parser.add_argument("--exp", metavar="NAME", help="write to exp/NAME (default: default)")
    parser.add_argument("--stage", help="redo this stage and the later ones, even if they are up to date", **stages)  # type: ignore[arg-type]
    parser.add_argument("--stop-stage", help="stop after this stage", **stages)  # type: ignore[arg-type]
    parser.add_argument("--config", type=Path, action="append", default=[], metavar="FILE", help="YAML settings")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="one setting, over --config")
    parser.add_argument("--allow-commands", action="store_true", help="let piped commands in wav.scp run")
    parser.epilog = "Arguments after -- go to Snakemake, as in: -- --cores 4 --dry-run"


def run(options: argparse.Namespace) -> int:
    from ...local.experiment import Experiment
    from ...utils.formats.atomic import write_json

    overrides = _overrides(options)
    experiment = Experiment(overrides)
    if options.stage and options.stage > experiment.stop_stage:
        raise InritsuError("bad_call", f"--stage {options.stage} comes after --stop-stage. Give a later stop.")
    experiment.check_corpora()
    with _folder_lock() as lock:
        write_json(_STATE / "overrides.json", overrides)
        command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")]
        command += ["--configfile", str(_STATE / "overrides.json"), *_forced(experiment, options.stage)]
        command += [*_defaults(options.passed_on), *options.passed_on]
        if subprocess.run(command, pass_fds=[lock]).returncode:
            print("inritsu run: stopped. Mend the error above and run the same command again.", file=sys.stderr)
            return SOME_FAILED
    for recipe in experiment.recipes if experiment.stop_stage == 7 else []:
        if (report := Path(experiment.directory(recipe), "7_tables", "report.html")).exists():
            print(f"{recipe}: {report}")
    return DONE


def _overrides(options: argparse.Namespace) -> dict[str, Any]:
    from ...utils.workflow.config import merged, parse_assignment, read_yaml

    flags = {name: getattr(options, name) for name in ("recipes", "corpora", "exp", "stop_stage", "allow_commands")}
    flags["recipes"] = list(dict.fromkeys(flags["recipes"]))
    given = {name: value for name, value in flags.items() if value}
    return merged(*map(read_yaml, options.config), *map(parse_assignment, options.set), given)


def _defaults(passed_on: list[str]) -> list[str]:
    # Our own lock stands in for Snakemake's, which outlives a killed run.
    flags = ["--nolock", "--rerun-incomplete", "--scheduler", "greedy"]
    if not any(re.match(r"-[cj]|--(cores|jobs|profile|executor)", word) for word in passed_on):
        flags += ["--cores", str(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count())]
    if not any(re.match(r"-[npq]|--(dry|print|quiet|verbose)", word) for word in passed_on):
        flags = ["--quiet", "rules", "host", *flags]
    return flags


def _forced(experiment: Experiment, first: int | None) -> list[str]:
    """Rule names carry their stage. A prerequisite's rules are not forced, and the shared stages 1 to 3 are."""
    if first is None:
        return []
    rules = []
    for path in (ROOT / "local" / "recipes").glob("*.smk"):
        if path.stem in experiment.recipes or path.stem not in RECIPES:
            found = re.findall(r"^(?:rule|checkpoint) (\w+?_(\d)_\w+):", path.read_text(encoding="utf-8"), re.MULTILINE)
            rules += [name for name, stage in found if first <= int(stage) <= experiment.stop_stage]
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
