"""A user's own corpus, in any of the layouts that Inritsu can tell apart."""

from __future__ import annotations

from pathlib import Path

from ...utils.formats.sources import read_source
from ...utils.formats.utterance import Item
from . import read_corpus


def read(root: Path) -> list[Item]:
    if (root / "index.tags.txt").is_file():
        return read_corpus("swac", root)
    if (root / "resource" / "scores.json").is_file():
        return read_corpus("speechocean", root)
    return read_source(root)
