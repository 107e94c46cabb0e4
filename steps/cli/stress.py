"""Find the stressed syllable of each English word in a recording, and judge it."""

from __future__ import annotations

import argparse
from functools import partial
from typing import TYPE_CHECKING

from . import items

if TYPE_CHECKING:
    from ..api.stress import StressResult, WordStress

_SOURCES = {"noun": "the noun or adjective", "verb": "the verb", "mark": "your mark"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("audio", nargs="?", metavar="AUDIO")
    parser.add_argument(
        "text", nargs="?", metavar="TEXT", help="the words that were spoken; mark a stress as in reˈcord or re-CORD"
    )
    parser.add_argument("--american-only", action="store_true", help="take British and Australian stresses for errors")
    items.add_corrected_option(parser, "stress")
    items.add_batch_options(parser)
    items.add_model_options(parser)
    items.add_view_options(parser)


def run(options: argparse.Namespace) -> int:
    from ..api.common import load_lexicon
    from ..api.reading import listener_for, stress_model
    from ..api.stress import stress

    # A bad model or lexicon is a fault of the call, not of each item.
    detector = stress_model(options.model)
    listener_for(detector.features, detector.align)
    load_lexicon(options.lexicon)
    judge = partial(stress, model=options.model, lexicon=options.lexicon, american_only=options.american_only)
    results = items.judge_recordings(options, judge)
    return items.report_results(options, results, _describe)


def _describe(result: StressResult) -> str:
    width = max(len(word.marked) for word in result.words)
    lines = []
    for word in result.words:
        lines += [f"{word.marked if len(word.syllables) > 1 else word.word:{width}}  {_verdict(word)}"]
        lines += _explanation(word) if len(word.syllables) > 1 else []
    lines += [f"left out: speech that is not in the text, at {i.start:.2f}-{i.end:.2f} s" for i in result.insertions]
    return "\n".join(lines)


def _verdict(word: WordStress) -> str:
    if word.skipped:
        return "skipped"
    guess = " (pronunciation guessed)" if word.guessed else ""
    if len(word.syllables) < 2:
        return f"one syllable{guess}"
    if word.level:
        return f"level{guess}: {word.verdict}"
    source = _SOURCES.get(word.expected_by) or ("the guess" if word.guessed else "the dictionary")
    allowed = " or ".join(map(str, word.expected))
    opinion = f"{source} has {allowed}" if not word.agrees else f"{source} agrees"
    if word.agrees and word.verdict == "wrong":
        opinion += ", but it is too weak"
    return (
        f"stress on syllable {word.detected} of {len(word.syllables)}, confidence "
        f"{word.confidence:.2f}; {opinion}{guess}: {word.verdict}"
    )


def _explanation(word: WordStress) -> list[str]:
    """The lines under a word that is not plainly right."""
    from ...utils.stress.cues import sentence

    parts = [word.reason, word.advice] if word.verdict != "right" else []
    return [f"  {sentence(part)}" for part in parts if part]
