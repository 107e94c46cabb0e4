"""A user's own recordings: a Kaldi data directory, audio with transcripts, or a table."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..errors import InritsuError
from .audio import audio_seconds
from .columns import Columns
from .cues import CUE_SUFFIXES
from .folder import default_ids, read_folder, read_recording
from .kaldi import read_data_dir
from .labels import Labels
from .locate import AudioFinder, is_audio_name
from .notes import gathered, left_out
from .table import Row, read_table
from .utterance import Item, Rejected, Utterance

_SAME_LENGTH_SECONDS, _ROWS_TRIED = 0.1, 5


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
        columns = columns.without("start", "end", "duration")
    columns.report(path, list(rows[0].cells) if rows else [])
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
    speaker, (start, end, channel) = columns.cell(row, "speaker") or table.stem, columns.segment(row, place)
    return Utterance(identifier, audio, cells.get("text", ""), speaker, start, end, labels, place, channel)
