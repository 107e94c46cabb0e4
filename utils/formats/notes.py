"""What a reader made of its input, and what it left out. The second is a warning; `validate` prints both."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple


class _Note(NamedTuple):
    text: str
    is_warning: bool


_notes: ContextVar[dict[_Note, list[Path]] | None] = ContextVar("notes", default=None)


def understood(path: Path, text: str) -> None:
    _add(path, _Note(text, is_warning=False))


def left_out(path: Path, text: str) -> None:
    _add(path, _Note(text, is_warning=True))


def _add(path: Path, note: _Note) -> None:
    with gathered():
        notes = _notes.get()
        assert notes is not None
        if path not in notes.setdefault(note, [])[-1:]:
            notes[note].append(path)


@contextmanager
def gathered() -> Iterator[list[str]]:
    """What holds for many files is said once. At the end, warnings are logged and the list gets the rest."""
    lines: list[str] = []
    if _notes.get() is not None:
        yield lines
        return
    notes: dict[_Note, list[Path]] = {}
    token = _notes.set(notes)
    try:
        yield lines
    finally:
        _notes.reset(token)
        for note, (first, *others) in notes.items():
            line = f"{first}{f' and {len(others)} more' if others else ''}: {note.text}"
            if note.is_warning:
                logging.getLogger("inritsu").warning("warning: %s", line)
            else:
                lines.append(line)
