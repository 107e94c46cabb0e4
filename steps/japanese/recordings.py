"""Japanese recordings as stages 2 and 3 store them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...utils.dsp.melody import Melody
from ...utils.formats.intervals import Interval
from ...utils.formats.lazy_arrays import StoredMatrix, list_matrices
from ...utils.formats.text import read_json
from ...utils.japanese.recording import Recording
from ...utils.japanese.sentence import Sentence
from ...utils.japanese.timing import Timing
from ...utils.workflow.stored import Stored, read_stored


class _MelodyOnDisk(Melody):
    _stored: StoredMatrix

    def __init__(self, stored: StoredMatrix) -> None:
        vars(self).update(_stored=stored)

    @property
    def matrix(self) -> np.ndarray:
        return self._stored.read()


def read_recordings(indexes: Iterable[Path]) -> list[Recording]:
    recordings = []
    for index in indexes:
        archives = (list_matrices(Path(path))[1] for path in read_json(index)["archives"])
        melodies = {name: _MelodyOnDisk(stored) for archive in archives for name, stored in archive.items()}
        recordings += [replace(r, melody=melodies.get(r.utterance.id)) for r in read_stored([index], recording_of)]
    return recordings


def recording_of(stored: Stored) -> Recording:
    record = stored.record
    timing = record["phones"] and Timing(tuple(Interval(*phone) for phone in record["phones"]))
    sentence = record["sentence"] and Sentence.from_json(record["sentence"])
    recording = Recording(stored.utterance, sentence, timing, stored.tracks, stored.failure, stored.corpus)
    return replace(recording, costs=tuple(record.get("costs", ())), unsaid=tuple(record.get("unsaid", ())))
