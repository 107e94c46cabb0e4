"""What is done to a case's sound: rooms, noise, other talkers, whispers, pauses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..dsp import augment
from ..dsp.augment import Augmentation, Augmented, Surroundings
from ..dsp.degrade import TEST_CONDITIONS, with_noise, with_other_talker
from ..dsp.tracks import Tracks, TrackSettings, analyse_any
from ..formats.audio import RATE, resample
from ..learn.splits import generator, one_of
from ..troubles import CLIPPING, ECHO, NOISE, TALKER, WHISPER, due_warnings
from .cases import SYNTHETIC, Case, Sound

# To train on. FLAT levels the pitch track alone, and MUSIC has no speech at all.
AUGMENTED, ECHOING, WHISPERED, PAUSED, FLAT, MUSIC = "augmented", "echoing", "whispered", "paused", "flat", "music"
TALKING = "talking"
# To test with. IN_A_ROOM is one of three, by chance.
IN_A_ROOM, TALKER_DB, NOISE_DB, BEHIND_DB = "room", 12, 8, 20
OTHER_SPEECH = {
    "speech_before": "another recording before",
    "speech_after": "another recording after",
    "speech_behind": f"another recording behind, {BEHIND_DB} dB down",
}
# Each with the warning that it should get.
BAD_RECORDINGS = {
    "loud_noise": (NOISE, f"held-out noise, {NOISE_DB} dB down"),
    "loud_music": (NOISE, "synthetic music, 5 dB down"),
    "long_echo": (ECHO, "a synthetic room of 0.8 s"),
    "loud_talker": (TALKER, "a talker 10 dB down"),
    "clipped": (CLIPPING, "clipped by 24 dB"),
    WHISPERED: (WHISPER, "a synthetic whisper"),
}
# Those that say how much of each trouble they added.
_MEASURED = (AUGMENTED, ECHOING, TALKING)
# A slower tape makes a lower and larger voice of a synthetic speaker.
_TAPE_SPEEDS, _SYNTHETIC_SPEEDS = (0.9, 1.1), (0.74, 0.95)


@dataclass(frozen=True)
class Scene:
    """The rooms, noises and other talkers of one split."""

    surroundings: Surroundings
    talkers: Sequence[Case]
    augmentation: Augmentation
    features: TrackSettings
    allow_commands: bool


class Rendered(NamedTuple):
    samples: np.ndarray
    tracks: Tracks
    # By cause: 1 where a warning is due, 0 where none is, and NaN between.
    troubles: dict[str, float]


def rendered(case: Case, scene: Scene) -> Rendered:
    samples, condition = case.samples(scene.allow_commands), case.sound.condition
    rng = generator(case.source, case.sound)
    done = _augmented(case, samples, scene, rng) if condition in _MEASURED else Augmented(samples)
    samples = done.samples if condition in (None, FLAT, *_MEASURED) else _changed(case, samples, scene, rng)
    stored = case.recording.tracks if case.sound in (Sound(), Sound(condition=FLAT)) else None
    tracks = stored or analyse_any(samples, scene.features)
    troubles = due_warnings(done) | ({NOISE: np.nan} if condition == MUSIC else {})
    return Rendered(samples, _flattened(tracks, rng) if condition == FLAT else tracks, troubles)


def _augmented(case: Case, samples: np.ndarray, scene: Scene, rng: np.random.Generator) -> Augmented:
    if case.sound.condition == ECHOING:
        room = augment.made_up_room(rng, rng.uniform(0.5, 1.4), rng.uniform(-3, 10))
        return Augmented(
            augment.reverberated(np.pad(samples, (0, int(rng.integers(RATE // 2)))), room), augment.clarity(room)
        )
    if case.sound.condition == TALKING:
        decibels, padded = rng.uniform(6, 15), np.pad(samples, rng.integers(RATE // 2, size=2))
        return Augmented(with_other_talker(padded, _talker(case, scene, rng), decibels, rng), talker=decibels)
    speed = rng.uniform(*(_SYNTHETIC_SPEEDS if case.truth.origin == SYNTHETIC else _TAPE_SPEEDS))
    samples = resample(samples, 100 * round(RATE / 100 * speed), RATE)
    talkers = [_talker(case, scene, rng) for _ in range(rng.integers(1, 4))]
    return augment.augmented(samples, talkers, scene.surroundings, scene.augmentation, rng)


def _changed(case: Case, samples: np.ndarray, scene: Scene, rng: np.random.Generator) -> np.ndarray:
    condition, noises = case.sound.condition, scene.surroundings.noises
    if condition == IN_A_ROOM:
        condition = one_of(["real_room", "talker", "loud_noise"], rng)
    match condition:
        case "real_room":
            return augment.reverberated(samples, scene.surroundings.room(rng))
        case "long_echo":
            return augment.reverberated(np.pad(samples, (0, RATE // 3)), augment.made_up_room(rng, 0.8, 3.0))
        case "talker" | "loud_talker" | "speech_behind":
            decibels = {"talker": TALKER_DB, "loud_talker": 10}.get(condition, BEHIND_DB)
            return with_other_talker(samples, _talker(case, scene, rng), decibels, rng)
        case "speech_before" | "speech_after":
            other = _talker(case, scene, rng)
            other = other * samples.std() / other.std()
            return np.concatenate([other, samples] if condition == "speech_before" else [samples, other])
        case "loud_noise" if noises:
            return with_other_talker(samples, one_of(noises, rng), NOISE_DB, rng)
        case "loud_noise":
            return with_noise(samples, NOISE_DB, rng)
        case "loud_music":
            return with_other_talker(samples, augment.music(len(samples), rng), 5, rng)
        case "clipped":
            return augment.clipped(samples, 24)
        case "whispered":
            return augment.whispered(samples, rng)
        case "music":
            return np.pad(one_of([augment.music, _glide], rng)(len(samples), rng), RATE // 4)
        case "paused":
            return _with_pauses(case, samples, rng)
    return TEST_CONDITIONS[str(condition)](samples, rng)


def _talker(case: Case, scene: Scene, rng: np.random.Generator) -> np.ndarray:
    """Another's voice, or failing that another recording."""
    others = [other for other in scene.talkers if other.truth.speaker != case.truth.speaker]
    others = others or [other for other in scene.talkers if other.source != case.source] or [case]
    return one_of(others, rng).samples(scene.allow_commands)


def _with_pauses(case: Case, samples: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """From one pause to one after every word, of digital silence or of faint noise."""
    ends = [round(word.times[-1] * RATE) for word in case.recording.words[:-1]]
    count = 1 if rng.random() < 0.3 else int(rng.integers(1, len(ends) + 1))
    longest = 12 if count == 1 else rng.uniform(0.5, 3)
    floor, parts = samples.std() * rng.choice([0, 0.003]), []
    for part in np.split(samples, sorted(rng.choice(ends, count, replace=False))):
        parts += [part, floor * rng.standard_normal(round(RATE * longest * rng.uniform(0.1 if count == 1 else 0.6, 1)))]
    return np.concatenate(parts[:-1])


def _glide(length: int, rng: np.random.Generator) -> np.ndarray:
    """A tone that slides and wavers, as a whistle or a siren does."""
    times = np.arange(length) / RATE
    waver = rng.uniform(0, 0.3) * np.sin(rng.uniform(2, 40) * times)
    phases = (
        np.cumsum(np.geomspace(rng.uniform(100, 700), rng.uniform(100, 700), length) * (1 + waver)) * 2 * np.pi / RATE
    )
    partials = np.arange(1, rng.integers(2, 10))
    return np.sin(np.outer(phases, partials)) @ (1 / partials) * np.hanning(length) ** 0.2


def _flattened(tracks: Tracks, rng: np.random.Generator) -> Tracks:
    return tracks.with_f0(tracks.median_f0 * (tracks.clean_f0 / tracks.median_f0) ** rng.uniform(0.02, 0.22))
