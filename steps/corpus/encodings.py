"""The stored states of the encoder, read one utterance at a time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from ...utils.english.acoustic.encoding import Encoding, origin_of
from ...utils.english.recording import Recording
from ...utils.formats.intervals import file_stem
from ...utils.formats.text import read_json

KIND = "encoder archive"


def member_name(identifier: str) -> str:
    return f"states.{file_stem(identifier)}"


class StoredEncodings:
    """From the indexes of stage 2's archives, and of altered copies."""

    def __init__(self, indexes: Iterable[Path]) -> None:
        self._archives: dict[tuple[str, str], Mapping[str, np.ndarray]] = {}
        for index in map(read_json, indexes):
            for path in index.get("archives", []):
                archive = np.load(path, allow_pickle=False)
                self._archives |= {(index["corpus"], name): archive for name in archive.files}

    def of(self, recording: Recording) -> Encoding:
        assert recording.tracks is not None
        return Encoding(self.states(recording), origin_of(recording.tracks.speech_seconds[0]))

    def states(self, recording: Recording) -> np.ndarray:
        name = member_name(recording.utterance.id)
        return self._archives[recording.corpus, name][name]
