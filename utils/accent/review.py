"""The table in which people correct the accent labels of a corpus, and which the recipe trains from."""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from ..errors import InritsuError
from ..formats.editable_table import EditableTable
from ..formats.locate import AudioFinder, file_stamp
from ..formats.sources import row_utterance
from ..formats.table import Row, read_table, write_table
from ..formats.utterance import Utterance
from ..japanese.phrases import Phrase, from_symbols, to_symbols

EDITED, ACCEPTED = "edited", "accepted"

_REQUIRED = ("text", "symbols")


@dataclass(frozen=True)
class ReviewRow:
    id: str
    audio: str
    speaker: str
    text: str
    # Of its least certain phrase.
    confidence: float
    # Its doubtful phrases, and its doubtful words.
    check: str
    readings: str
    symbols: str
    # Empty, EDITED or ACCEPTED.
    reviewed: str = ""
    # Of a part of a longer recording.
    segment_start: str = ""
    segment_end: str = ""
    segment_channel: str = ""


def write_review(path: Path, rows: Iterable[ReviewRow]) -> int:
    """Least certain first. The rows that someone has reviewed in an earlier table there stay; returns how many."""
    reviewed = [row for row in _earlier_rows(path) if row.cells["reviewed"]]
    # An id that a spreadsheet would run was written with an apostrophe before it.
    kept = {row.cells.get("id", "").removeprefix("'") or row.line: row.cells for row in reviewed}
    ranked = sorted(rows, key=lambda row: row.confidence)
    records = [kept.pop(row.id.removeprefix("'"), asdict(row)) for row in ranked] + list(kept.values())
    always = [item.name for item in fields(ReviewRow)][:8]
    others = dict.fromkeys(name for record in records for name, cell in record.items() if cell and name not in always)
    write_table(path, records, [*always, *others])
    return len(reviewed)


def _earlier_rows(path: Path) -> list[Row]:
    try:
        return read_table(path, [*_REQUIRED, "reviewed"])
    except InritsuError:
        # Someone's work must not be written over because it cannot be read.
        if path.is_file() and b"reviewed" in path.read_bytes()[:2000]:
            raise
        return []


class Review:
    """Several threads may use it. It notices when another program has changed the file."""

    def __init__(self, path: Path) -> None:
        self.path, self._lock = path, threading.Lock()
        self._stamp: object = None
        self.rows()
        if not (os.access(path, os.W_OK) and os.access(path.resolve().parent, os.W_OK)):
            raise InritsuError("unreadable_file", f"{path}: cannot be written. Copy it to a folder of your own.")

    def rows(self) -> dict[str, Row]:
        """By id, or by number where the table has no ids, and least certain first."""
        with self._lock:
            return self._current()

    def row(self, key: str) -> Row:
        return self._row(self.rows(), key)

    def utterance(self, key: str) -> Utterance:
        return row_utterance(
            key, self.row(key), self.path, AudioFinder(self.path.parent, Path.cwd()), needs_audio=False
        )

    def change(self, key: str, seen: str, edit: Callable[[str], list[Phrase]], state: str) -> Row:
        """Save the phrases that `edit` makes of a row's symbols, unless these are no longer as they were `seen`."""
        with self._lock:
            row = self._row(self._current(), key)
            if row.cells["symbols"] != seen:
                raise InritsuError("conflict", f"'{key}' was changed elsewhere, and is now shown as it stands there.")
            symbols = to_symbols(from_symbols(to_symbols(edit(seen))))
            try:
                self._table.save_with(row, {"symbols": symbols, "reviewed": state})
            except OSError as error:
                message = f"{self.path.name} cannot be saved: {error.strerror}. Fix that, and make the change again."
                raise InritsuError("not_saved", message) from None
            self._stamp = None
            return self._current()[key]

    def _current(self) -> dict[str, Row]:
        stamp = file_stamp(self.path)
        if stamp is None or stamp != self._stamp:
            table = EditableTable(self.path, _REQUIRED)
            rows: dict[str, Row] = {}
            for number, row in enumerate(table.rows, 1):
                key = row.cells.get("id") or f"#{number}"
                if rows.setdefault(key, row) is not row:
                    raise InritsuError(
                        "duplicate_id",
                        f"{self.path}:{row.line}: the id '{key}' is also on line {rows[key].line}. Rename one.",
                    )
            if not rows:
                raise InritsuError("empty_corpus", f"{self.path}: no rows. Write it with `inritsu accent --review`.")
            self._table, self._stamp = table, stamp
            self._rows = dict(sorted(rows.items(), key=lambda item: confidence_of(item[1])))
        return self._rows

    @staticmethod
    def _row(rows: dict[str, Row], key: str) -> Row:
        if key not in rows:
            raise InritsuError("not_found", f"the table has no row '{key[:40]}'. Reload the page.")
        return rows[key]


def confidence_of(row: Row) -> float:
    """A row that gives none is as uncertain as can be."""
    try:
        value = float(row.cells.get("confidence", "").replace(",", "."))
    except ValueError:
        return 0.0
    return value if math.isfinite(value) else 0.0
