"""Stage 4: the detector of noise, echo, other talkers, clipping and whispers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...utils.accent.trouble_detector import CAUSES, TroubleDetector, trouble_frames
from ...utils.accent.trouble_network import train_trouble_graph
from ...utils.dsp.degrade import with_other_talker
from ...utils.dsp.melody import track_melody
from ...utils.formats.arrays import read_arrays, write_arrays
from ...utils.japanese.recording import Recording
from ...utils.learn.splits import generator, one_of, sample
from ...utils.troubles import NOISE, TALKER
from ...utils.workflow.job import Job
from . import corpora
from .degrade import read_degraded

_KIND = "trouble detector"
_CLEAN_WORDS, _LEAST_ODDS, _TALKER_DB = 500, -0.7, (6.0, 14.0)


@dataclass(frozen=True)
class Settings:
    epochs: int
    false_warnings: float


def main(job: Job) -> None:
    settings, real = job.settings(Settings), corpora.read_real_sentences(job)
    held_out = {r.id for r in real["dev"]}
    copies = [copy.arrays for copy in read_degraded(job.input("copies")) if copy.source not in held_out]
    speech = sample(corpora.read_speech(job, "train", limited=False), _CLEAN_WORDS // 5, lambda r: r.id, job.seed)
    originals = [*real["train"], *real["dialect"], *_words(job, "train"), *speech]
    clean, talked = _frames(job, originals), list(_talked_over(job, originals, real["train"] or speech))
    due = np.array([*(copy["due"] for copy in copies), *np.zeros((len(clean) + len(talked), len(CAUSES)))])
    # Left open under noise, the talker would be named with every noise.
    talker, noise = (due[:, CAUSES.index(cause)] for cause in (TALKER, NOISE))
    talker[np.isnan(talker) & (noise != 0)] = 0
    talker[len(due) - len(talked) :], noise[len(due) - len(talked) :] = 1, np.nan
    graph = train_trouble_graph([*(copy["frames"] for copy in copies), *clean, *talked], due, settings.epochs, job.seed)
    detector = TroubleDetector(graph, np.full(len(CAUSES), _LEAST_ODDS))
    # Each cause gets the lowest threshold that warns of few recordings of each kind.
    for recordings in (real["dev"], _words(job, "dev")):
        if odds := [detector.odds(frames) for frames in _frames(job, recordings)]:
            np.maximum(
                detector.thresholds, np.quantile(odds, 1 - settings.false_warnings, axis=0), out=detector.thresholds
            )
    write_arrays(job.output("model"), _KIND, {}, detector.pack())


def _words(job: Job, split: str) -> list[Recording]:
    return sample((r for r, _ in corpora.read_words(job, split)), _CLEAN_WORDS, lambda r: r.id, job.seed)


def _frames(job: Job, recordings: Sequence[Recording]) -> list[np.ndarray]:
    return [trouble_frames(corpora.audio_of(job, r), r.melody) for r in recordings if r.melody]


def _talked_over(job: Job, recordings: Sequence[Recording], others: Sequence[Recording]) -> Iterator[np.ndarray]:
    """A talker is the hardest cause to hear, and needs more examples than the degraded copies have."""
    talkers = [corpora.audio_of(job, r) for r in sample(others, 150, lambda r: r.id, "talkers")]
    for r in (r for r in recordings if r.melody):
        rng = generator(job.seed, "talked over", r.id)
        samples = with_other_talker(corpora.audio_of(job, r), one_of(talkers, rng), rng.uniform(*_TALKER_DB), rng)
        yield trouble_frames(samples, track_melody(samples))


def load_trouble_detector(path: Path) -> TroubleDetector:
    return TroubleDetector.unpack(read_arrays(path, _KIND)[1])
