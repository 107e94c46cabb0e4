"""English recordings as stages 2 and 3 store them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from ...utils.dsp.tracks import TrackSettings
from ...utils.english.alignment.recording import Recording
from ...utils.english.alignment.words import AlignedWord
from ...utils.formats.arrays import write_matrices
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import read_utterance
from ...utils.workflow.job import Job
from ...utils.workflow.stored import Stored, read_stored, write_index


def write_recordings(index: Path, corpus: str, recordings: Sequence[Recording], settings: TrackSettings) -> None:
    """Store recordings, whose ids must differ, beside `index` as a corpus of one shard."""
    features, alignments = index.with_name("features.npz"), index.with_name("alignments.jsonl")
    write_matrices(
        features, {r.utterance.id: r.tracks.matrix for r in recordings if r.tracks}, {"settings": asdict(settings)}
    )
    write_jsonl(alignments, (recording.to_json() for recording in recordings))
    write_index(index, corpus, [features], [alignments])


def read_recordings(indexes: Iterable[Path]) -> list[Recording]:
    return list(read_stored(indexes, recording_of))


def recording_of(stored: Stored) -> Recording:
    words = [AlignedWord.from_json(word) for word in stored.record["words"]]
    return Recording(stored.utterance, words, stored.tracks, stored.failure, stored.corpus)


def samples_of(job: Job, recording: Recording) -> np.ndarray:
    return read_utterance(recording.utterance, job.allow_commands) if recording.tracks else np.empty(0)
