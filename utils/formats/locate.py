"""Finding the audio file that an index or a table names."""

from __future__ import annotations

import hashlib
import os
import re
import unicodedata
from collections import defaultdict
from pathlib import Path

from ..errors import InritsuError
from .utterance import AUDIO_SUFFIXES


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


def is_audio_name(name: str) -> bool:
    return not name.startswith(".") and os.path.splitext(name)[1].lower() in AUDIO_SUFFIXES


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
            for file in sorted(os.listdir(folder)) if os.path.isdir(folder) else []:
                if is_audio_name(file):
                    stems[composed(os.path.splitext(file)[0])].append(file)
            self._stems[folder] = stems
        return self._stems[folder]


def file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
