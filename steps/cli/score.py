"""Score the pronunciation of an English recording against its text."""

from __future__ import annotations

import argparse
from functools import partial
from typing import TYPE_CHECKING

from . import items

if TYPE_CHECKING:
    from ..api.score import ScoreResult, WordScore

_ASPECTS = ("total", "accuracy", "fluency", "prosodic")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("audio", nargs="?", metavar="AUDIO")
    parser.add_argument("text", nargs="?", metavar="TEXT", help="the words that the speaker meant to say")
    items.add_batch_options(parser)
    items.add_model_options(parser)
    items.add_view_options(parser)


def run(options: argparse.Namespace) -> int:
    from ...utils.gop.scorer import Scorer
    from ..api.common import load_lexicon, load_model
    from ..api.score import score

    # A bad model or lexicon is a fault of the call, not of each item.
    load_model("gop", options.model, Scorer.load)
    load_lexicon(options.lexicon)
    results = items.judge_recordings(options, partial(score, model=options.model, lexicon=options.lexicon))
    return items.report_results(options, results, _describe, {**dict.fromkeys(_ASPECTS), "words": []})


def _describe(result: ScoreResult) -> str:
    width = max(len(word.word) for word in result.words)
    heading = "   ".join(f"{aspect} {getattr(result, aspect):.1f}" for aspect in _ASPECTS)
    return "\n".join([heading, *(f"{word.word:{width}}  {_word(word)}" for word in result.words)])


def _word(word: WordScore) -> str:
    if word.skipped:
        return "skipped"
    phones = " ".join(f"{phone.phone}:{phone.score:.0f}" for phone in word.phones)
    notes = [f"{phone.phone} sounded like {phone.sounded_like}" for phone in word.phones if phone.sounded_like]
    notes += ["pronunciation guessed"] * word.guessed
    return f"{word.score:4.1f}  {word.start:.2f}-{word.end:.2f} s  {phones}" + (
        f"  ({'; '.join(notes)})" if notes else ""
    )
