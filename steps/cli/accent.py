"""Label the accent phrases and types of Japanese text, with or without its recording."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...utils.errors import InritsuError
from . import items

if TYPE_CHECKING:
    from ...utils.accent.labeller import Labeller
    from ...utils.formats.utterance import Item
    from ..api.accent import Spoken
    from ..api.common import Result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("arguments", nargs="*", metavar="[AUDIO] TEXT")
    parser.add_argument(
        "--reading", metavar="KANA", help="how the text is read; a table gives it in a column `reading`"
    )
    parser.add_argument("--audio-only", action="store_true", help="use the text for its reading, not for its accents")
    parser.add_argument(
        "--adapt", action="store_true", help="with --batch: learn from the confident labels, and label again"
    )
    parser.add_argument(
        "--labels", type=Path, metavar="PATH", help="write HTS full-context labels (a folder for a batch)"
    )
    parser.add_argument(
        "--review", type=Path, metavar="FILE", help="write a table to correct, least certain phrases first"
    )
    items.add_batch_options(parser)
    items.add_model_options(parser, lexicon=False)
    items.add_view_options(parser)


def run(options: argparse.Namespace) -> int:
    from ...utils.accent.labeller import Labeller
    from ...utils.japanese.libraries import openjtalk
    from ..api.common import load_model

    sources = _sources(options)
    labeller = load_model("accent", options.model, Labeller.load)
    openjtalk()
    prepared: Iterable[Spoken | Result] = (_prepared(labeller, item, options) for item in sources)
    labellers = _adapted(labeller, prepared := list(prepared), options.audio_only) if options.adapt else {}
    review: list[dict[str, Any]] = []

    def results() -> Iterator[Result]:
        for index, (item, spoken) in enumerate(zip(sources, prepared, strict=True)):
            yield _finished(labellers.get(index, labeller), item, spoken, options, review)

    status = items.report_results(options, results(), _describe, {"symbols": None, "phrases": []})
    if options.review:
        from ...utils.formats.table import write_table

        columns = ["id", "audio", "speaker", "text", "confidence", "check", "symbols"]
        write_table(options.review, sorted(review, key=lambda row: row["confidence"]), columns)
    return status


def _sources(options: argparse.Namespace) -> list[Item]:
    from ...utils.formats.sources import read_source
    from ...utils.formats.utterance import AUDIO_SUFFIXES, Utterance

    if options.batch and not options.arguments and not options.reading:
        return read_source(options.batch, needs_audio=options.audio_only)
    if options.batch or len(options.arguments) not in (1, 2):
        raise InritsuError(
            "bad_call", "give TEXT, or AUDIO and TEXT, or --batch DIR_OR_TABLE with any readings in its table."
        )
    *audio, text = options.arguments
    if not audio and os.path.splitext(text)[1].lower() in AUDIO_SUFFIXES:
        raise InritsuError("bad_call", f"{text} needs its text. Give AUDIO and TEXT.")
    if options.adapt or (not audio and (options.plot or options.textgrid)):
        raise InritsuError(
            "bad_call", "--adapt needs --batch, and --plot and --textgrid need audio. Give it, or drop the flag."
        )
    labels = {"reading": options.reading} if options.reading else {}
    return [Utterance(Path(audio[0]).stem if audio else "text", "".join(audio), text, "", labels=labels)]


def _prepared(labeller: Labeller, item: Item, options: argparse.Namespace) -> Spoken | Result:
    from ..api.accent import prepare

    def work() -> Spoken:
        utterance, audio = items.open_item(item, options.allow_commands)
        audio = audio if options.batch else utterance.audio or None
        return replace(prepare(labeller, audio, utterance.text, utterance.labels.get("reading")), id=item.id)

    return items.attempt(item.id, work)


def _adapted(labeller: Labeller, prepared: list[Spoken | Result], audio_only: bool) -> dict[int, Labeller]:
    from ...utils.accent.adaptation import adapted_labellers
    from ..api.accent import Spoken

    corpus = {index: (s.sentence, s.heard[3]) for index, s in enumerate(prepared) if isinstance(s, Spoken) and s.heard}
    try:
        return dict(zip(corpus, adapted_labellers(labeller, list(corpus.values()), audio_only=audio_only), strict=True))
    except InritsuError as error:
        print(f"inritsu accent: not adapted: {error}", file=sys.stderr)
        return {}


def _finished(
    labeller: Labeller, item: Item, spoken: Spoken | Result, options: argparse.Namespace, review: list[dict[str, Any]]
) -> Result:
    from ...utils.formats.atomic import write_lines
    from ...utils.formats.utterance import Utterance
    from ..api.accent import SURE, AccentResult, Spoken, labelled

    if not isinstance(spoken, Spoken):
        return spoken
    result = items.attempt(item.id, lambda: labelled(labeller, spoken, options.audio_only))
    if isinstance(result, AccentResult) and isinstance(item, Utterance):
        if options.labels:
            write_lines(items.output_path(options, options.labels, item.id, ".lab"), result.hts_labels())
        ranked = sorted(result.phrases, key=lambda phrase: phrase.confidence)
        check = "  ".join(
            f"{phrase.symbols} ({phrase.confidence:.2f})" for phrase in ranked if phrase.confidence < SURE
        )
        # A segment of a recording cannot be named in a table, and its labels still train the text models.
        audio = (
            os.path.abspath(item.audio) if os.path.isfile(item.audio) and not item.start and item.end is None else ""
        )
        row = {"id": item.id, "audio": audio, "speaker": item.speaker, "text": item.text, "symbols": result.symbols}
        review.append({**row, "confidence": ranked[0].confidence, "check": check})
    return result


def _describe(result: Any) -> str:
    return str(result.symbols)
