"""The Kathleen voice: ARCTIC sentences, each beside its transcript."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ...utils.formats.sources import read_folder
from ...utils.formats.utterance import Item, Utterance


def read(root: Path) -> list[Item]:
    return [
        replace(item, id=f"kathleen-{item.id}", speaker="kathleen") if isinstance(item, Utterance) else item
        for item in read_folder(root / "data")
    ]
