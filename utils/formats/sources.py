"""A user's own recordings: a Kaldi data directory, a folder of audio with transcripts, or a table."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from ..errors import InritsuError
from .kaldi import read_data_dir
from .locate import AudioFinder, composed, is_audio_name
from .table import Row, read_table
from .text import read_text
from .utterance import Item, Rejected, Utterance

_TRANSCRIPT_SUFFIXES = (".txt", ".lab")
_CORE_COLUMNS = ("id", "audio", "text", "speaker")


def read_source(path: Path, *, needs_audio: bool = True) -> list[Item]:
    """Every item of the source in its own order, the unusable ones with their reason."""
    if not path.exists():
        raise InritsuError("missing_file", f"{path}: no such folder or table. Check the path.")
    if not path.is_dir():
        items = _read_listing(path, needs_audio)
    elif (path / "wav.scp").exists():
        items = read_data_dir(path)
    else:
        items = read_folder(path)
    if not items:
        raise InritsuError(
            "empty_corpus",
            f"{path}: no recordings. Give a folder of audio with same-name .txt files, a Kaldi data directory, "
            "or a table with the columns audio and text.",
        )
    return items


def read_folder(root: Path) -> list[Item]:
    """Audio files with a same-name `.txt` or `.lab`. The top subfolder names the speaker."""
    root = Path(os.path.abspath(root))
    found: list[tuple[Path, Path | None]] = []
    for folder, subfolders, files in os.walk(root, followlinks=True):
        here = Path(folder)
        # A link back to an ancestor would be walked forever.
        subfolders[:] = sorted(
            name
            for name in subfolders
            if not name.startswith(".") and not here.resolve().is_relative_to((here / name).resolve())
        )
        by_name = {(composed(Path(file).stem), Path(file).suffix.lower()): here / file for file in files}
        for file in sorted(filter(is_audio_name, files)):
            transcripts = (by_name.get((composed(Path(file).stem), suffix)) for suffix in _TRANSCRIPT_SUFFIXES)
            found.append((here / file, next(filter(None, transcripts), None)))
    names = [audio.relative_to(root).as_posix() for audio, _ in found]
    items: list[Item] = []
    for identifier, name, (audio, transcript) in zip(_default_ids(names), names, found, strict=True):
        try:
            if transcript is None:
                raise InritsuError("missing_text", f"{audio}: no transcript. Put its words in {audio.stem}.txt.")
            text = " ".join(read_text(transcript).split())
            if not text:
                raise InritsuError("missing_text", f"{transcript}: empty. Write the spoken words in it.")
            speaker = composed(name.split("/")[0] if "/" in name else root.name)
            items.append(Utterance(identifier, str(audio), text, speaker, place=f"{transcript}:1"))
        except InritsuError as error:
            items.append(Rejected.of(identifier, error))
    return items


def _default_ids(names: Sequence[str]) -> list[str]:
    """Each file's stem, or as much more of its path as tells it from the others."""
    paths = [PurePosixPath(composed(name).replace("\\", "/")) for name in names]
    choices = [(path.stem, str(path.parent / path.stem), str(path)) for path in paths]
    counts = [Counter(choice[level] for choice in choices) for level in range(3)]
    return [
        next((name for name, count in zip(choice, counts, strict=True) if count[name] == 1), f"{choice[0]}-{number}")
        for number, choice in enumerate(choices, 1)
    ]


def _read_listing(path: Path, needs_audio: bool) -> list[Item]:
    rows = read_table(path, ["audio", "text"] if needs_audio else ["text"])
    finder = AudioFinder(path.parent, Path.cwd())
    defaults = _default_ids([row.cells.get("audio") or f"line{row.line}" for row in rows])
    first_lines: dict[str, int] = {}
    items: list[Item] = []
    for row, default in zip(rows, defaults, strict=True):
        identifier = row.cells.get("id") or default
        try:
            if (first := first_lines.setdefault(identifier, row.line)) != row.line:
                raise InritsuError(
                    "duplicate_id", f"{path}:{row.line}: the id '{identifier}' is also on line {first}. Rename one."
                )
            items.append(_row_utterance(identifier, row, path, finder, needs_audio))
        except InritsuError as error:
            items.append(Rejected.of(identifier, error))
    return items


def _row_utterance(identifier: str, row: Row, table: Path, finder: AudioFinder, needs_audio: bool) -> Utterance:
    place, cells = f"{table}:{row.line}", row.cells
    if row.problem:
        raise InritsuError("bad_row", row.problem)
    if not cells["text"]:
        raise InritsuError("missing_text", f"{place}: the text is empty. Write the spoken words.")
    if needs_audio and not cells["audio"]:
        raise InritsuError("missing_file", f"{place}: the audio cell is empty. Name the recording.")
    audio = finder.find(cells["audio"], place) if cells.get("audio") else ""
    labels = {name: cell for name, cell in cells.items() if cell and name not in _CORE_COLUMNS}
    return Utterance(identifier, audio, cells["text"], cells.get("speaker") or table.stem, labels=labels, place=place)
