"""Stage 3: recordings again in rooms and noise, analysed and aligned as the command would."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...utils.accent.trouble_detector import trouble_frames
from ...utils.dsp import augment
from ...utils.dsp.augment import Augmentation, Augmented, Surroundings
from ...utils.dsp.melody import track_melody
from ...utils.dsp.tracks import TrackSettings, analyse
from ...utils.errors import InritsuError
from ...utils.formats.arrays import Arrays, nest, read_arrays, write_array_stream
from ...utils.formats.audio import RATE
from ...utils.japanese.aligner import align
from ...utils.japanese.recording import Recording
from ...utils.learn.splits import fraction, generator, one_of, sample
from ...utils.mora.prosody import Prosody
from ...utils.troubles import due_warnings
from ...utils.workflow.job import Job, progress
from ..corpus.surroundings import read_surroundings
from . import corpora

_KIND = "archive of degraded recordings"
_PROSODY = ("pitch", "voicing", "spans", "power")
# The shares of the copies that are whispered, and that are in a long echo alone.
_WHISPERED, _ECHOING = 0.04, 0.1
# Of the copies, by kind of recording. A sentence costs as much as four words.
_SHARES = {"words": 0.74, "sentences": 0.2, "speech": 0.06}
_TALKERS = 40


@dataclass(frozen=True)
class Settings:
    features: TrackSettings
    degraded: int


class Degraded(NamedTuple):
    # The id of its original.
    source: str
    arrays: Arrays

    def prosody(self, original: Prosody) -> Prosody | None:
        """None if it could not be aligned."""
        if "spans" not in self.arrays:
            return None
        pitch, voicing, spans, power = (self.arrays[name] for name in _PROSODY)
        return replace(original, pitch=pitch, voicing=voicing, spans=spans, power=power)


def main(job: Job) -> None:
    settings, real = job.settings(Settings), corpora.read_real_sentences(job)
    pools = {
        "words": [r for r, _ in corpora.read_training_words(job)],
        "sentences": real["train"] + real["dev"],
        "speech": corpora.read_speech(job, "train", limited=False),
    }
    chosen = []
    for kind, pool in pools.items():
        own = sample((r for r in pool if r.timing), None, lambda r: r.id, job.seed)
        chosen += (own * 3)[: int(np.ceil(_SHARES[kind] * settings.degraded))]
    others = sample(pools["sentences"] or pools["speech"], _TALKERS, lambda r: r.id, "talkers")
    talkers, surroundings = [corpora.audio_of(job, r) for r in others], read_surroundings(job, "train")
    copies = (
        pair
        for number, r in enumerate(progress(chosen, "augmenting"))
        for pair in nest(str(number), _copy(job, r, number, talkers, surroundings, settings.features)).items()
    )
    write_array_stream(job.output("copies"), _KIND, {"sources": [r.id for r in chosen]}, copies, compress=False)


def _copy(
    job: Job,
    r: Recording,
    number: int,
    talkers: Sequence[np.ndarray],
    surroundings: Surroundings,
    features: TrackSettings,
) -> Arrays:
    rng, kind = generator(job.seed, r.id, number), fraction(job.seed, "kind", r.id, number)
    # A user's take has a moment before and after the words, which a dictionary's clip lacks.
    samples = np.pad(corpora.audio_of(job, r), rng.integers(RATE // 3, size=2) * (rng.random() < 0.6))
    if kind < _WHISPERED:
        samples = augment.whispered(samples, rng)
    if kind > 1 - _ECHOING:
        room = augment.made_up_room(rng, rng.uniform(0.5, 1.2), rng.uniform(-3, 8))
        done = Augmented(augment.reverberated(samples, room), augment.clarity(room))
    else:
        behind = [one_of(talkers, rng) for _ in range(rng.integers(1, 4))]
        done = augment.augmented(samples, behind, surroundings, Augmentation(room=0.3, talker=0.2, noise=0.5), rng)
    melody = track_melody(done.samples)
    arrays = {
        "frames": trouble_frames(done.samples, melody),
        "due": np.array([*due_warnings(done).values(), kind < _WHISPERED]),
    }
    with suppress(InritsuError):
        if r.sentence and kind >= _WHISPERED:
            tracks = analyse(done.samples, features)
            found = align(done.samples, tracks, r.sentence, troubled=True)
            prosody = Prosody.of(melody, tracks, found.timing)
            arrays |= {name: getattr(prosody, name) for name in _PROSODY if not found.unsaid}
    return arrays


def read_degraded(path: Path) -> Iterator[Degraded]:
    header, arrays = read_arrays(path, _KIND)
    for number, source in enumerate(header["sources"]):
        names = (name for name in ("frames", "due", *_PROSODY) if f"{number}.{name}" in arrays)
        yield Degraded(source, {name: arrays[f"{number}.{name}"] for name in names})
