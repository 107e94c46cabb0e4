"""Run recipes, from corpora to tables."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from ...local import RECIPES
from .main import DONE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    stages: dict[str, Any] = {"type": int, "choices": range(1, 8), "metavar": "N"}
    parser.add_argument("recipes", nargs="*", metavar="RECIPE", help=f"any of {', '.join(RECIPES)}; all by default")
    parser.add_argument("--corpora", metavar="DIR", help="the folder of corpora; without it, a synthetic demo runs")
    parser.add_argument("--exp", metavar="NAME", help="write to exp/NAME (default: default)")
    parser.add_argument("--stage", help="redo this stage and the later ones, even if they are up to date", **stages)
    parser.add_argument("--stop-stage", help="stop after this stage", **stages)
    parser.add_argument("--config", type=Path, action="append", default=[], metavar="FILE", help="YAML settings")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="one setting, over --config")
    parser.add_argument("--allow-commands", action="store_true", help="let piped commands in wav.scp run")
    parser.epilog = "Arguments after -- go to Snakemake, as in: -- --cores 4 --dry-run"


def run(options: argparse.Namespace) -> int:
    from ...utils.workflow.config import merged, parse_assignment, read_yaml
    from ..api import run as api

    allowed = {"allow_commands": True} if options.allow_commands else {}
    settings = merged(*map(read_yaml, options.config), *map(parse_assignment, options.set), allowed)
    flags = {name: getattr(options, name) for name in ("corpora", "exp", "stage", "stop_stage")}
    for result in api.run(*options.recipes, **flags, settings=settings, snakemake_args=options.passed_on):
        if result.metrics:
            print(f"{result.id}: {result.directory}/7_tables/report.html")
    return DONE
