"""A user's own corpus, in any of the layouts that Inritsu can tell apart."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ...utils.formats.sources import is_plain_folder, read_source
from ...utils.formats.utterance import Item, Rejected, Utterance
from . import librispeech, read_corpus
from .timit import as_timit

# A path inside the corpus that gives its layout away.
_LAYOUTS = {
    "index.tags.txt": "swac",
    "resource/scores.json": "speechocean",
    "validated.tsv": "common_voice",
    "basic5000": "jsut",
}


def layout_of(root: Path) -> str | None:
    """The reader of the open corpus that is laid out like this one."""
    return next((reader for sign, reader in _LAYOUTS.items() if (root / sign).exists()), None)


def read(root: Path, *, needs_audio: bool = False) -> list[Item]:
    reader = layout_of(root)
    return read_corpus(reader, root) if reader else read_recordings(root, needs_audio=needs_audio)


def read_batch(root: Path, *, needs_audio: bool = True, needs_text: bool = True) -> list[Item]:
    """For the commands: an open corpus's layout counts only where no recording has a transcript of its own."""
    reader = layout_of(root) if is_plain_folder(root) else None
    items = read_recordings(root, needs_audio=needs_audio, needs_text=needs_text)
    if reader and not any(isinstance(item, Utterance) and item.text for item in items):
        return read_corpus(reader, root)
    return items


def read_recordings(root: Path, *, needs_audio: bool, needs_text: bool = True) -> list[Item]:
    items = read_source(root, needs_audio=needs_audio, needs_text=needs_text)
    if is_plain_folder(root):
        items = _with_chapters([as_timit(item) if isinstance(item, Utterance) else item for item in items], root)
    return [
        replace(item, labels=item.labels.in_plain_spelling()) if isinstance(item, Utterance) else item for item in items
    ]


def _with_chapters(items: list[Item], root: Path) -> list[Item]:
    """LibriSpeech's transcripts, for the recordings that have none of their own."""
    listed = {item.id: item for item in librispeech.read_chapters(root)}
    merged = [item if getattr(item, "text", "") else listed.get(item.id, item) for item in items]
    found = {item.id for item in items}
    return merged + [item for item in listed.values() if item.id not in found and isinstance(item, Rejected)]
