"""The stored states of the encoder, read one utterance at a time."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ...utils.english.acoustic.encoding import Encoding
from ...utils.english.acoustic.front_end import origin_of
from ...utils.english.recording import Recording
from ...utils.formats.intervals import file_stem
from ...utils.formats.lazy_arrays import StoredArray, list_arrays
from ...utils.formats.text import read_json

KIND = "encoder archive"


def member_name(identifier: str) -> str:
    return f"states.{file_stem(identifier)}"


class StoredEncodings:
    """From the indexes of stage 2's archives, and of altered copies."""

    def __init__(self, indexes: Iterable[Path]) -> None:
        self._states: dict[tuple[str, str], StoredArray] = {}
        for index in map(read_json, indexes):
            for path in index.get("archives", []):
                self._states |= {(index["corpus"], name): stored for name, stored in list_arrays(Path(path)).items()}

    def of(self, recording: Recording) -> Encoding:
        assert recording.tracks is not None
        return Encoding(self.states(recording), origin_of(recording.tracks.speech_seconds[0]))

    def states(self, recording: Recording) -> np.ndarray:
        return self._states[recording.corpus, member_name(recording.utterance.id)].read()
