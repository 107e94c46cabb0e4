"""Find the stressed syllable of each English word in a recording."""

from __future__ import annotations

import argparse
from functools import partial
from typing import TYPE_CHECKING

from . import items

if TYPE_CHECKING:
    from ..api.stress import StressResult, WordStress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("audio", nargs="?", metavar="AUDIO")
    parser.add_argument("text", nargs="?", metavar="TEXT", help="the words that were spoken")
    items.add_batch_options(parser)
    items.add_model_options(parser)
    items.add_view_options(parser)


def run(options: argparse.Namespace) -> int:
    from ...utils.stress.detector import Detector
    from ..api.common import load_lexicon, load_model
    from ..api.reading import require_encoder
    from ..api.stress import stress

    # A bad model or lexicon is a fault of the call, not of each item.
    load_model("stress", options.model, Detector.load)
    load_lexicon(options.lexicon)
    require_encoder()
    results = items.judge_recordings(options, partial(stress, model=options.model, lexicon=options.lexicon))
    return items.report_results(options, results, _describe, {"words": [], "insertions": []})


def _describe(result: StressResult) -> str:
    width = max(len(word.marked) for word in result.words)
    lines = [
        f"{word.marked if len(word.syllables) > 1 else word.word:{width}}  {_verdict(word)}" for word in result.words
    ]
    lines += [f"left out: speech that is not in the text, at {i.start:.2f}-{i.end:.2f} s" for i in result.insertions]
    return "\n".join(lines)


def _verdict(word: WordStress) -> str:
    if word.skipped:
        return "skipped"
    guess = " (pronunciation guessed)" if word.guessed else ""
    if len(word.syllables) < 2:
        return f"one syllable{guess}"
    source = "the guess" if word.guessed else "the dictionary"
    allowed = " or ".join(map(str, word.expected))
    opinion = f"{source} has {allowed}" if not word.agrees else f"{source} agrees"
    return (
        f"stress on syllable {word.detected} of {len(word.syllables)}, confidence "
        f"{word.confidence:.2f}; {opinion}{guess}"
    )
