"""The Japanese demo text, as a corpus. Its root is just its name."""

from __future__ import annotations

from pathlib import Path

from ...utils.formats.utterance import Item
from ..demo.japanese import texts


def read(root: Path) -> list[Item]:
    return list(texts(root.name))
