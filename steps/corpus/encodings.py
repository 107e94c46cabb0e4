"""The stored states of the encoder, read one utterance at a time."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ...utils.formats.intervals import file_stem

KIND = "encoder archive"


def member_name(identifier: str) -> str:
    return f"states.{file_stem(identifier)}"


class StoredStates:
    """Archives whose ids differ, such as the shards of one corpus."""

    def __init__(self, paths: Iterable[Path]) -> None:
        archives = [np.load(path, allow_pickle=False) for path in paths]
        self._archives = {name: archive for archive in archives for name in archive.files}

    def of(self, identifier: str) -> np.ndarray:
        name = member_name(identifier)
        return self._archives[name][name]
