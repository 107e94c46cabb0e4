"""A pair as the stages store it. Each stage fills in more."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TypedDict

import numpy as np

from ...utils.dsp.tracks import Tracks
from ...utils.english.alignment.recording import Recording
from ...utils.english.alignment.words import AlignedWord
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.text import read_jsonl
from ...utils.stress.alterations import cut_out
from ...utils.workflow.job import Job
from ..corpus.recordings import read_recordings, samples_of


@dataclass
class PairRecord:
    id: str
    set: str
    split: str
    same: bool
    word: str
    # No model learnt the word from anyone.
    test_spelling: bool
    # Of the take that is judged, and of the model take.
    speaker: str
    model_corpus: str
    # For the model and the judged take: the recording's name, and the word's position in it.
    takes: list[tuple[str, int]]
    # Stage 5. The distances are by kind of path, and the agreement is that of the best detector's two readings.
    distances: dict[str, list[float]] = field(default_factory=dict)
    agreement: float | None = None
    # The same for a development pair whose words were cut out of their sentences.
    cut_agreement: float | None = None
    # The HMM judge had models of the model take's own speaker.
    own_hmms: bool = False
    # Whether each judge says "same". One that gave no answer has no key, and that counts as wrong.
    verdicts: dict[str, bool] = field(default_factory=dict)
    probability: float | None = None


class Answer(TypedDict):
    """Of `inritsu match`, on a pair that was given as words or as sentences. `same` is None where it refused."""

    id: str
    takes: str
    same: bool | None
    verdict: str


class RuleRow(TypedDict):
    """A DP judge's weights and threshold."""

    set: str
    speaker: str
    path: str
    weights: str
    chosen_on: str
    rho: str
    threshold: float


def write_pairs(path: Path, pairs: Iterable[PairRecord]) -> None:
    write_jsonl(path, map(asdict, pairs))


def read_pairs(path: Path) -> list[PairRecord]:
    return [PairRecord(**record) for record in read_jsonl(path)]


def index_of(pairs: Path) -> Path:
    """Stage 3 stores the pairs' recordings beside them."""
    return pairs.with_name("index.json")


def read_takes(pairs: Path) -> dict[str, Recording]:
    return {recording.utterance.id: recording for recording in read_recordings([index_of(pairs)])}


def places(pair: PairRecord, recordings: dict[str, Recording]) -> list[tuple[Tracks, list[AlignedWord], int]]:
    """The detectors' arguments for each take; none if either recording failed."""
    takes = [(recordings[name], position) for name, position in pair.takes]
    found = [(take.tracks, take.words, position) for take, position in takes if take.tracks]
    return found if len(found) == len(takes) else []


def word_samples(job: Job, recording: Recording, position: int) -> np.ndarray:
    """A word of a sentence is cut out of it."""
    samples = samples_of(job, recording)
    return cut_out(samples, recording.words[position]) if recording.tracks and len(recording.words) > 1 else samples
