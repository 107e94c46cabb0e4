"""A user's own corpus, in any of the layouts that Inritsu can tell apart."""

from __future__ import annotations

from pathlib import Path

from ...utils.formats.sources import read_source
from ...utils.formats.utterance import Item
from . import read_corpus

# A path inside the corpus that gives its layout away.
_LAYOUTS = {
    "index.tags.txt": "swac",
    "resource/scores.json": "speechocean",
    "validated.tsv": "common_voice",
    "basic5000": "jsut",
}


def read(root: Path) -> list[Item]:
    reader = next((reader for sign, reader in _LAYOUTS.items() if (root / sign).exists()), None)
    return read_corpus(reader, root) if reader else read_source(root, needs_audio=False)
