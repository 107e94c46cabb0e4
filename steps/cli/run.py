"""Run recipes, from corpora to tables."""

from __future__ import annotations

import argparse
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...local import HEADLINES, RECIPES
from .main import DONE

if TYPE_CHECKING:
    from ...utils.workflow.config import Config
    from ..api.run import RunResult

_LONGEST_VALUE_IN_A_NAME = 40


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "recipes", nargs="*", metavar="RECIPE", help=f"any of {', '.join(RECIPES)}; all but phones by default"
    )
    parser.add_argument(
        "--corpora",
        metavar="DIR",
        help="the folder of open corpora; name your own in a --config file. With neither, a synthetic demo runs",
    )
    parser.add_argument("--exp", metavar="NAME", help="write to exp/NAME (default: default)")
    for flag, does in (
        ("--stage", "redo this stage and the later ones, even if they are up to date"),
        ("--stop-stage", "stop after this stage"),
    ):
        parser.add_argument(flag, type=int, choices=range(1, 8), metavar="N", help=does)
    parser.add_argument("--config", type=Path, action="append", default=[], metavar="FILE", help="YAML settings")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="one setting, over --config")
    parser.add_argument("--sweep", metavar="KEY=A,B,C", help="run one experiment for each value, and compare them")
    parser.add_argument("--verbose", action="store_true", help="show Snakemake's messages in place of the progress")
    parser.add_argument("--allow-commands", action="store_true", help="let piped commands in wav.scp run")
    parser.epilog = "Arguments after -- go to Snakemake, as in: -- --cores 4 --dry-run"


def run(options: argparse.Namespace) -> int:
    from ...utils.workflow.config import merged, parse_assignment, read_yaml

    allowed = {"allow_commands": True} if options.allow_commands else {}
    settings = merged(*map(read_yaml, options.config), *map(parse_assignment, options.set), allowed)
    if options.sweep:
        return _sweep(options, settings)
    for result in _run(options, options.exp, settings):
        if result.metrics:
            print(_describe(result))
    return DONE


def _run(options: argparse.Namespace, exp: str | None, settings: Config) -> list[RunResult]:
    from ..api import run as api

    flags = {name: getattr(options, name) for name in ("corpora", "stage", "stop_stage", "verbose")}
    return api.run(*options.recipes, **flags, exp=exp, settings=settings, snakemake_args=options.passed_on)


def _describe(result: RunResult) -> str:
    from ...utils.report.items import is_synthetic

    tables = Path(result.directory, "7_tables")
    lines = [
        f"  {result.metrics[key]:.3f}  {meaning} ({key})"
        for key, meaning in HEADLINES[result.id].items()
        if key in result.metrics
    ]
    notes = ["  These are of synthetic speech, and say nothing of real voices."] if is_synthetic(tables) else []
    return "\n".join([f"{result.id}: {tables}/report.html", *lines, *notes])


def _sweep(options: argparse.Namespace, settings: Config) -> int:
    from ...local.experiment import Experiment
    from ...utils.workflow.config import merged, nested, parse_sweep
    from ..api.run import asks_for_output, overrides_of
    from .diff import compare

    key, values = parse_sweep(options.sweep)
    stem = f"{options.exp or settings.get('exp') or 'sweep'}-{key.rpartition('.')[2]}"
    names = _sweep_names(stem, values)
    runs = {name: merged(settings, nested(key, value)) for name, value in zip(names, values, strict=True)}
    # A bad last value must not show only after the others have run.
    for name, own in runs.items():
        Experiment(overrides_of(options.recipes, options.corpora, name, options.stop_stage, own)).check_corpora()
    results = []
    for number, (name, own) in enumerate(runs.items(), 1):
        print(f"experiment {number} of {len(runs)}: exp/{name}", file=sys.stderr)
        results.append(_run(options, name, own))
    if all(result.metrics for own in results for result in own) and not asks_for_output(options.passed_on):
        compare([f"exp/{name}" for name in runs], html=Path("exp", f"{stem}.html"))
        print(f"The comparison as a page: exp/{stem}.html")
    return DONE


def _sweep_names(stem: str, values: list[Any]) -> list[str]:
    """By each value, or by its number where values would not make short and different names."""
    texts = [re.sub(r"[^\w.-]+", "_", str(value)).strip("_.") or "none" for value in values]
    usable = len(set(map(str.lower, texts))) == len(texts) and max(map(len, texts)) <= _LONGEST_VALUE_IN_A_NAME
    return [f"{stem}-{text if usable else number}" for number, text in enumerate(texts, 1)]
