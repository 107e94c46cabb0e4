"""A user's own recordings: a Kaldi data directory, audio with transcripts, or a table."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..errors import InritsuError
from .audio import audio_seconds
from .columns import Columns, seconds_of
from .cues import CUE_SUFFIXES
from .folder import default_ids, read_folder, read_recording
from .kaldi import read_data_dir
from .labels import Labels
from .locate import AudioFinder, composed, is_audio_name
from .notes import gathered, left_out
from .table import Row, read_table
from .utterance import Item, Rejected, Utterance

_SAME_LENGTH_SECONDS, _ROWS_TRIED = 0.1, 5
_TIMES = ("start", "end", "duration")


@gathered()
def read_source(path: Path, *, needs_audio: bool = True, needs_text: bool = True) -> list[Item]:
    """Every item of the source in its own order, the unusable ones with their reason."""
    if not path.exists():
        raise InritsuError("missing_file", f"{path}: no such folder or table. Check the path.")
    if path.is_dir():
        items = (read_folder if is_plain_folder(path) else read_data_dir)(path, needs_text=needs_text)
    elif is_audio_name(path.name) or path.suffix.lower() in CUE_SUFFIXES:
        items = read_recording(path, needs_text=needs_text)
    else:
        items = _read_listing(path, needs_audio, needs_text)
    if not items:
        raise InritsuError(
            "empty_corpus",
            f"{path}: no recordings. Give a folder of audio with same-name transcripts, a Kaldi data directory, "
            "or a table with the columns audio and text.",
        )
    return items


def is_plain_folder(path: Path) -> bool:
    return path.is_dir() and not (path / "wav.scp").exists()


def _read_listing(path: Path, needs_audio: bool, needs_text: bool) -> list[Item]:
    rows = read_table(path, ["audio"] * needs_audio + ["text"] * needs_text)
    finder = AudioFinder(path.parent, Path.cwd())
    columns = Columns.of(path, rows)
    if columns.has_guessed_times and _is_cut_already(path, rows, columns, finder):
        left_out(path, "each recording is as long as its row's times say, so it is taken whole, as cut already.")
        columns = columns.without(*_TIMES)
    columns.report(path, list(rows[0].cells) if rows else [])
    _warn_of_slips(path, rows, columns)
    defaults = default_ids([row.cells.get("audio") or f"line{row.line}" for row in rows])
    first_lines: dict[str, int] = {}
    items: list[Item] = []
    for row, default in zip(rows, defaults, strict=True):
        identifier = row.cells.get("id") or default
        try:
            if (first := first_lines.setdefault(identifier, row.line)) != row.line:
                raise InritsuError(
                    "duplicate_id", f"{path}:{row.line}: the id '{identifier}' is also on line {first}. Rename one."
                )
            items.append(row_utterance(identifier, row, path, finder, needs_audio, needs_text, columns))
        except InritsuError as error:
            items.append(Rejected.of(identifier, error))
    return items


def _warn_of_slips(table: Path, rows: Sequence[Row], columns: Columns) -> None:
    """Of rows whose speaker or times are unlikely to be what their author meant."""
    unnamed = [row for row in rows if not columns.cell(row, "speaker")]
    if 0 < len(unnamed) < len(rows):
        left_out(table, f"{_lines(unnamed)}: no speaker, so '{table.stem}' stands for one. Name one on every row.")
    spellings: dict[str, str] = {}
    for name in dict.fromkeys(composed(columns.cell(row, "speaker")) for row in rows):
        if (first := spellings.setdefault(unicodedata.normalize("NFKC", name).casefold(), name)) != name:
            left_out(table, f"'{first}' and '{name}' count as two speakers. If they are one, spell them alike.")
    by_audio = defaultdict(list)
    for row in rows:
        by_audio[columns.cell(row, "audio"), columns.cell(row, "channel")].append(row)
    shared = [group for (audio, _), group in by_audio.items() if audio and len(group) > 1]
    if "start" in columns.names:
        untimed = [row for group in shared for row in group if not any(columns.cell(row, own) for own in _TIMES)]
        if untimed:
            left_out(table, f"{_lines(untimed)}: no times, so the whole recording is taken. Give a start and an end.")
    # No list has every name for a time. Several texts in one recording show that there must be one.
    elif names := [name for group in shared[:_ROWS_TRIED] for name in _possible_times(group, columns)]:
        left_out(
            table,
            f"rows with different texts each get the same whole recording. If '{names[0]}' holds their times, "
            "name the columns segment_start and segment_end.",
        )


def _possible_times(rows: Sequence[Row], columns: Columns) -> list[str]:
    if len({columns.cell(row, "text") for row in rows}) == 1:
        return []
    others = Labels.from_json({name: "" for name in rows[0].cells if name not in columns.names.values()}).other
    cells = {name: {row.cells[name] for row in rows} for name in others}
    # A cell may hold both times, as in 0:03-0:04.
    return [
        name
        for name, own in cells.items()
        if len(own) > 1 and all(seconds_of(re.split("[-–~〜]", cell)[0]) >= 0 for cell in own)
    ]


def _lines(rows: Sequence[Row]) -> str:
    return f"line {rows[0].line}" + (f" and {len(rows) - 1} more" if len(rows) > 1 else "")


def _is_cut_already(table: Path, rows: Sequence[Row], columns: Columns, finder: AudioFinder) -> bool:
    """A table of clips often keeps the times that they had in their source."""
    fits = []
    for row in rows[:_ROWS_TRIED]:
        with suppress(InritsuError):
            start, end, _ = columns.segment(row, "")
            if start > _SAME_LENGTH_SECONDS and end:
                seconds = audio_seconds(finder.find(columns.cell(row, "audio"), str(table)))
                fits.append(abs(seconds - (end - start)) < _SAME_LENGTH_SECONDS)
    return bool(fits) and all(fits)


def row_utterance(
    identifier: str,
    row: Row,
    table: Path,
    finder: AudioFinder,
    needs_audio: bool,
    needs_text: bool = True,
    columns: Columns | None = None,
) -> Utterance:
    place, cells, columns = f"{table}:{row.line}", row.cells, columns or Columns.of(table, [row])
    if row.problem:
        raise InritsuError("bad_row", row.problem)
    if needs_text and not cells["text"]:
        raise InritsuError("missing_text", f"{place}: the text is empty. Write the spoken words.")
    if needs_audio and not cells["audio"]:
        raise InritsuError("missing_file", f"{place}: the audio cell is empty. Name the recording.")
    audio = finder.find(cells["audio"], place) if cells.get("audio") else ""
    labels = Labels.from_json(
        {name: cell for name, cell in cells.items() if cell and name not in columns.names.values()}
    )
    speaker, (start, end, channel) = composed(columns.cell(row, "speaker")) or table.stem, columns.segment(row, place)
    return Utterance(identifier, audio, cells.get("text", ""), speaker, start, end, labels, place, channel)
