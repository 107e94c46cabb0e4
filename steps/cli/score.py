"""Score the pronunciation of an English recording against its text."""

from __future__ import annotations

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from . import items

if TYPE_CHECKING:
    from ...utils.gop.advice import ConfusionTally
    from ...utils.gop.assessment import WordScore
    from ..api.common import Result
    from ..api.score import ScoreResult

_ASPECTS = ("total", "accuracy", "fluency", "prosodic", "completeness")
_OPTIONS = ("model", "lexicon", "american_only", "recogniser")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("audio", nargs="?", metavar="AUDIO")
    parser.add_argument(
        "text", nargs="?", metavar="TEXT", help="the words that the speaker meant to say; recognised if left out"
    )
    parser.add_argument("--american-only", action="store_true", help="take British and Australian forms for errors")
    parser.add_argument("--transcribe", action="store_true", help="with --batch: recognise the items that have no text")
    parser.add_argument(
        "--recogniser", metavar="NAME", help="a Whisper model's name or folder, for speech with no text"
    )
    items.add_corrected_option(parser, "stress")
    items.add_batch_options(parser)
    items.add_model_options(parser)
    items.add_view_options(parser)


def run(options: argparse.Namespace) -> int:
    from ...utils.gop.advice import ConfusionTally
    from ..api.common import load_lexicon
    from ..api.reading import gop_model
    from ..api.recognition import recogniser_folder
    from ..api.score import ScoreResult, score

    # A bad model or lexicon is a fault of the call, not of each item.
    gop_model(options.model)
    load_lexicon(options.lexicon)
    if options.batch and options.transcribe:
        recogniser_folder(options.recogniser)
    tallies: dict[str, ConfusionTally] = defaultdict(ConfusionTally)

    def tally(speaker: str, result: Result) -> None:
        if isinstance(result, ScoreResult) and result.status == "ok":
            tallies[speaker].add(result.words, result.insertions)

    judge = partial(score, **{name: getattr(options, name) for name in _OPTIONS})
    results = items.judge_recordings(options, judge, tally, needs_text=bool(options.batch) and not options.transcribe)
    if options.batch and not options.transcribe:
        results = _naming_the_flag(results)
    status = items.report_results(options, results, _describe)
    if tallies:
        print(_habits(tallies), file=sys.stderr if options.json else sys.stdout)
    return status


def _naming_the_flag(results: Iterable[Result]) -> Iterator[Result]:
    for result in results:
        remedy = " With --transcribe, an item that has no text is recognised."
        yield replace(result, message=result.message + remedy) if result.status == "missing_text" else result


def _describe(result: ScoreResult) -> str:
    from ...utils.gop.advice import delivery_notes, faults

    found, width = faults(result.words, result.insertions), max(len(word.word) for word in result.words)
    advice = ["To fix, worst first:", *(f"  {fault}" for fault in found)] if found else ["No wrong sound was found."]
    delivery = delivery_notes(result.words, result.pauses, monotone=result.monotone)
    scores = [f"{aspect} {score:.1f}" for aspect in _ASPECTS if (score := getattr(result, aspect)) is not None]
    figures = "   ".join([*scores, f"{result.words_per_minute:.0f} words a minute"])
    lines = [*advice, *delivery, figures, *(f"{word.word:{width}}  {_word(word)}" for word in result.words)]
    return "\n".join([f"Recognised: {result.transcript}"] * result.recognised + lines)


def _word(word: WordScore) -> str:
    from ...utils.gop.advice import phone_note

    if word.skipped:
        return "skipped"
    phones = " ".join(f"{phone.phone}:{phone.score:.0f}" for phone in word.phones)
    notes = [f"{phone.phone} {note}" for phone in word.phones if (note := phone_note(phone))]
    if word.verdict != "right" and word.reason:
        notes.append(f"stress {word.verdict}")
    if word.uncertain:
        notes.append("may be another word")
    if word.guessed:
        notes.append("pronunciation guessed")
    return f"{word.score:4.1f}  {word.start:.2f}-{word.end:.2f} s  {phones}" + (
        f"  ({'; '.join(notes)})" if notes else ""
    )


def _habits(tallies: Mapping[str, ConfusionTally]) -> str:
    lines = ["Habitual confusions, by speaker:"]
    for speaker, tally in tallies.items():
        habits = tally.habits()
        lines += [f"{speaker}: {'' if habits else 'none in '}{tally.words} words", *(f"  {text}" for text in habits)]
    return "\n".join(lines)
