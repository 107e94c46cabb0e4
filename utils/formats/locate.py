"""Finding the audio file that an index or a table names."""

from __future__ import annotations

import glob
import hashlib
import os
import re
import shlex
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from ..errors import InritsuError
from .utterance import AUDIO_SUFFIXES, SECOND_CHOICE_SUFFIXES


def composed(name: str) -> str:
    """macOS stores names decomposed, while editors write them composed."""
    return unicodedata.normalize("NFC", name)


def archive_entry(source: str) -> tuple[str, int] | None:
    """The file and offset of Kaldi's `x.ark:123`, if there is such a file."""
    found = re.fullmatch(r"(.+):([0-9]{1,15})", source)
    return (found[1], int(found[2])) if found and os.path.isfile(found[1]) and not os.path.isfile(source) else None


def file_stamp(path: str | Path) -> tuple[int, int] | None:
    entry = archive_entry(str(path))
    try:
        status = os.stat(entry[0] if entry else path)
    except (OSError, ValueError):
        return None
    return status.st_size, status.st_mtime_ns


def source_stamp(source: str) -> object:
    """Of an audio file, or of the files that a piped command names."""
    return {path: file_stamp(path) for path in files_behind(source)} if is_command(source) else file_stamp(source)


def is_command(source: str) -> bool:
    """Whether a `wav.scp` entry is a piped command."""
    return source.rstrip().endswith("|")


def files_behind(command: str) -> list[str]:
    lexer = shlex.shlex(command, posix=True, punctuation_chars=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    try:
        words = list(lexer)
    except ValueError:
        return []
    # Kaldi quotes one command inside another, and a path may follow "if=" or "ark:".
    parts = {part for word in words for part in (word, *word.split())}
    parts |= {re.sub(r"^[\w,-]+[=:]", "", part) for part in parts}
    paths = {os.path.expandvars(os.path.expanduser(part)) for part in parts}
    paths |= {found for path in paths if re.search(r"[*?[]", path) for found in glob.glob(path)}
    return sorted(path for path in paths if os.path.isfile(path) or archive_entry(path))


def is_traceable(command: str) -> bool:
    """Whether a change of what the command reads would show in the files that it names."""
    hidden = re.search(r"`|\$|://|\bscp[\w,]*:|\bcd\s", os.path.expandvars(command))
    return not hidden and any(not os.access(path, os.X_OK) or is_audio_name(path) for path in files_behind(command))


def is_audio_name(name: str) -> bool:
    return not name.startswith(".") and os.path.splitext(name)[1].lower() in AUDIO_SUFFIXES


def recordings_among(names: Iterable[str]) -> list[str]:
    """Less any video whose sound lies beside it."""
    parts = {name: os.path.splitext(name) for name in sorted(filter(is_audio_name, names))}
    first = {name for name, (_, suffix) in parts.items() if suffix.lower() not in SECOND_CHOICE_SUFFIXES}
    stems = {parts[name][0] for name in first}
    return [name for name, (stem, _) in parts.items() if name in first or stem not in stems]


class AudioFinder:
    """Finds a file by its name, or else by its stem, so a re-encoded copy of a corpus needs no new index."""

    def __init__(self, *bases: Path) -> None:
        self._bases = [os.path.abspath(base) for base in bases]
        self._stems: dict[str, dict[str, list[str]]] = {}

    def find(self, name: str, place: str) -> str:
        forms = dict.fromkeys(
            unicodedata.normalize(form, spelling)
            for spelling in (name, name.replace("\\", "/"))
            for form in ("NFC", "NFD")
        )
        paths = [
            os.path.normpath(os.path.join(base, os.path.expanduser(form)))
            for base in self._bases
            for form in (name, *forms)
        ]
        for path in paths:
            if os.path.isfile(path) or archive_entry(path):
                return path
        for path in paths:
            folder, file = os.path.split(path)
            stem = os.path.splitext(file)[0] if is_audio_name(file) else file
            matches = self._listing(folder).get(composed(stem), [])
            if len(matches) > 1:
                raise InritsuError(
                    "ambiguous_audio", f"{place}: '{name}' could be {' or '.join(matches)}. Name one of them."
                )
            if matches:
                return os.path.join(folder, matches[0])
        raise InritsuError("missing_file", f"{place}: no audio file '{name}' under {self._bases[0]}. Check the path.")

    def _listing(self, folder: str) -> dict[str, list[str]]:
        if folder not in self._stems:
            stems = defaultdict(list)
            for file in recordings_among(os.listdir(folder)) if os.path.isdir(folder) else []:
                stems[composed(os.path.splitext(file)[0])].append(file)
            self._stems[folder] = stems
        return self._stems[folder]


def file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
