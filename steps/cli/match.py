"""Judge whether two takes of an English word have the same stress."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ..api.records import attempt
from . import items

if TYPE_CHECKING:
    from ..api.match import MatchResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("audio", nargs=2, metavar="AUDIO", help="the model take, and then the take to judge")
    parser.add_argument("word", metavar="WORD")
    for take in ("first", "second"):
        parser.add_argument(
            f"--{take}-text", metavar="TEXT", help=f"the sentence that the {take} take says the word in"
        )
    items.add_model_options(parser)
    items.add_view_options(parser)


def run(options: argparse.Namespace) -> int:
    from ..api.match import MatchResult, match

    first, second = options.audio
    name = f"{Path(first).stem} {Path(second).stem}"
    given = {key: getattr(options, key) for key in ("first_text", "second_text", "model", "lexicon")}
    result = attempt(name, lambda: match(first, second, options.word, **given))
    # The picture is of both takes at once, not one for each.
    plot, options.plot = options.plot, None
    if plot and isinstance(result, MatchResult):
        _draw(result, plot)
    return items.report_results(options, [result], _describe)


def _describe(result: MatchResult) -> str:
    from ...utils.stress.cues import sentence

    why = [sentence(part) for part in (result.reason, result.advice) if part and result.verdict != "right"]
    return "\n".join([_answer(result), " ".join([f"The second take: {result.verdict}.", *why])])


def _answer(result: MatchResult) -> str:
    first, second = (take.marked for take in result.takes)
    return f"{'same' if result.same else 'different'} stress, confidence {result.confidence:.2f}: {first} and {second}"


def _draw(result: MatchResult, path: Path) -> None:
    from ...utils.match.paper.dp import Take
    from ...utils.report import plots
    from ..match.curves import pair_figure

    views, takes = result._views, {}
    spans = [
        view.tracks.frames(take.start or 0.0, take.end or 0.0) for view, take in zip(views, result.takes, strict=True)
    ]
    for number, (view, span) in enumerate(zip(views, spans, strict=True), 1):
        takes[f"{number}: {view.title}"] = Take.of_span(view.tracks, span)
    starts = [
        views[0].tracks.frames(span.start, span.end).start - spans[0].start for span in views[0].tiers["syllables"]
    ]
    starts = [start for start in starts if 0 <= start < spans[0].stop - spans[0].start]
    with plots.styled():
        syllables = dict(zip(starts, result.takes[0].syllables, strict=False))
        plots.save_figure(pair_figure(takes, syllables, _answer(result)), path)
