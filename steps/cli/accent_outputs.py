"""What `inritsu accent` prints and writes besides its JSON."""

from __future__ import annotations

import argparse
import os
import sys
from dataclasses import replace

from ...utils.accent.review import ReviewRow, write_review
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_lines
from ...utils.formats.locate import is_command
from ...utils.formats.utterance import Item, Utterance
from ...utils.japanese.phrases import Phrase, phrase_symbols
from ..api.accent import AccentResult
from ..api.accent_phrase import AccentPhrase
from ..api.common import Result
from ..feedback.japanese import accepted_words
from . import items


class Outputs:
    def __init__(self, options: argparse.Namespace) -> None:
        self._options = options
        self._review: list[ReviewRow] = []
        self._espnet: list[str] = []

    def add(self, item: Item, result: Result) -> Result:
        """Write the item's own files. Whatever cannot be written is added to its message."""
        if not (isinstance(result, AccentResult) and isinstance(item, Utterance)):
            return result
        options = self._options
        for target, times in ((options.labels, False), (options.timed_labels, True)):
            try:
                if target:
                    write_lines(items.output_path(options, target, item.id, ".lab"), result.hts_labels(times=times))
            except InritsuError as error:
                result = replace(result, message=f"{result.message} No labels are written: {error}".strip())
        if options.espnet:
            self._espnet.append(" ".join(["_".join(item.id.split()), *result.espnet_symbols()]))
        if options.review:
            self._review.append(_review_row(item, result))
        readings = _doubtful_readings(result)
        for note in filter(None, [result.message, readings and f"doubtful reading: {readings}"]):
            print(f"{item.id}: {note}", file=sys.stderr)
        return result

    def close(self) -> None:
        if self._options.review and (kept := write_review(self._options.review, self._review)):
            print(f"{self._options.review}: the {kept} rows that were reviewed are kept as they are.", file=sys.stderr)
        if self._options.espnet:
            write_lines(self._options.espnet, self._espnet)


def describe(result: AccentResult) -> str:
    return "\n".join([result.symbols, *(_verdict_line(phrase) for phrase in result.phrases if phrase.expected)])


def _verdict_line(phrase: AccentPhrase) -> str:
    def written(accent: int) -> str:
        return f"{phrase_symbols(Phrase(tuple(phrase.moras), accent))} ({accent})"

    expected = " or ".join(map(written, phrase.expected or ()))
    heard = "not heard" if phrase.heard is None else f"heard {written(phrase.heard)}"
    line = f"{phrase.verdict:<7} expected {expected}, {heard}" + (f": {phrase.advice}" if phrase.advice else "")
    return line + (f"\n{'':<7} {accepted_words(phrase)}" if phrase.accepted_words else "")


def _doubtful_readings(result: AccentResult) -> str:
    doubts = (doubt for phrase in result.phrases for doubt in phrase.doubtful_readings)
    return "; ".join(f"{doubt.word} as {doubt.reading}, or {doubt.other}" for doubt in doubts)


def _review_row(item: Utterance, result: AccentResult) -> ReviewRow:
    ranked = sorted(result.phrases, key=lambda phrase: phrase.confidence)
    # A command cannot be named in a table, and its labels still train the text models.
    audio = os.path.abspath(item.audio) if item.audio and not is_command(item.audio) else ""
    start, end, channel = ("" if part is None else str(part) for part in (item.start or None, item.end, item.channel))
    return ReviewRow(
        item.id,
        audio,
        item.speaker,
        item.text,
        ranked[0].confidence,
        "  ".join(f"{phrase.symbols} ({phrase.confidence:.2f})" for phrase in ranked if phrase.doubtful),
        _doubtful_readings(result),
        result.symbols,
        segment_start=start,
        segment_end=end,
        segment_channel=channel,
    )
