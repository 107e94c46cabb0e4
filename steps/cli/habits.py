"""Find which cues each speaker marks English stress with, and give advice."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from . import items
from .main import DONE, SOME_FAILED, UNUSABLE

if TYPE_CHECKING:
    from ..api.habits import HabitsResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="DIR_OR_TABLE", help="about 50 words or more of each speaker")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the speakers on the ρ simplex, beside natives")
    items.add_commands_option(parser)
    items.add_model_options(parser)


def run(options: argparse.Namespace) -> int:
    from ..api.habits import HabitsResult, habits

    results = habits(
        options.source, model=options.model, lexicon=options.lexicon, allow_commands=options.allow_commands
    )
    speakers = [result for result in results if isinstance(result, HabitsResult)]
    for result in results:
        if options.json:
            print(json.dumps(result.to_dict(), ensure_ascii=False))
        elif isinstance(result, HabitsResult):
            print(items.with_warnings(result, _describe(result)))
        if not isinstance(result, HabitsResult):
            print(f"{result.id}: {result.status}: {result.message}", file=sys.stderr)
    if options.plot:
        _draw(speakers, options)
    if failed := len(results) - len(speakers):
        print(f"{failed} recordings could not be used", file=sys.stderr)
    return UNUSABLE if not any(s.word_count for s in speakers) and failed else SOME_FAILED if failed else DONE


def _describe(speaker: HabitsResult) -> str:
    skipped = f", {speaker.skipped} skipped" if speaker.skipped else ""
    lines = [f"{speaker.id} ({speaker.word_count} words{skipped}): {speaker.diagnosis}"]
    lines += [
        f"  {use.cue:9} share {use.share:4.0%}   strength {use.strength:5.2f} (natives {use.native_strength:.2f})"
        f"   weight {use.weight:.1f} ({use.low:.1f} to {use.high:.1f})"
        for use in speaker.cues
    ]
    return "\n".join(lines)


def _draw(speakers: list[HabitsResult], options: argparse.Namespace) -> None:
    import numpy as np

    from ...utils.habits.model import HabitsModel
    from ...utils.report import plots
    from ..api.common import load_model
    from ..habits.simplex import simplex_figure

    clouds = {s.id: (s._draws, np.array([use.weight for use in s.cues])) for s in speakers if s._draws is not None}
    with plots.styled():
        natives = load_model("habits", options.model, HabitsModel.load).natives
        plots.save_figure(simplex_figure(natives, clouds), options.plot)
