"""Random rooms, backgrounds, microphones and codecs, to train on. Every sound keeps its time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage, signal

from ..formats.audio import RATE
from ..learn.splits import one_of
from .codecs import CODECS, through_codec
from .degrade import with_noise, with_other_talker

BACKGROUND_DB = 15

_BEFORE_PEAK_SAMPLES = 16


@dataclass(frozen=True)
class Augmentation:
    """The share of the examples that get each, and the ranges of decibels below the speech."""

    room: float = 0.4
    talker: float = 0.25
    noise: float = 0.45
    microphone: float = 0.5
    clipping: float = 0.06
    codec: float = 0.12
    talker_db: tuple[float, float] = (8.0, 25.0)
    noise_db: tuple[float, float] = (4.0, 30.0)
    clipping_db: tuple[float, float] = (4.0, 24.0)


@dataclass(frozen=True)
class Surroundings:
    """Impulse responses and background recordings, at `RATE`. Made-up ones join them, so either list may be empty."""

    rooms: Sequence[np.ndarray] = ()
    noises: Sequence[np.ndarray] = ()

    def room(self, rng: np.random.Generator) -> np.ndarray:
        """A measured one as it is, where there are any."""
        return one_of(self.rooms, rng) if self.rooms else made_up_room(rng)


class Augmented(NamedTuple):
    samples: np.ndarray
    # Decibels below the speech of each thing that was added, or inf; and how much of its peak was clipped.
    echo: float = np.inf
    talker: float = np.inf
    noise: float = np.inf
    clipped: float = 0.0


def augmented(
    samples: np.ndarray,
    talkers: Sequence[np.ndarray],
    surroundings: Surroundings,
    shares: Augmentation,
    rng: np.random.Generator,
) -> Augmented:
    """`talkers` are other people's speech, for one voice behind or for babble."""
    done = {}
    if rng.random() < shares.room:
        room = any_room(surroundings, rng)
        samples, done["echo"] = reverberated(samples, room), clarity(room)
    if talkers and rng.random() < shares.talker:
        behind = np.resize(np.concatenate(talkers), len(samples))
        if rng.random() < 0.6:
            behind = reverberated(behind, any_room(surroundings, rng))
        done["talker"] = rng.uniform(*shares.talker_db)
        samples = with_other_talker(samples, behind, done["talker"], rng)
    if rng.random() < shares.noise:
        noise = any_noise(len(samples), talkers, surroundings, rng)
        done["noise"] = rng.uniform(*shares.noise_db)
        samples = with_other_talker(samples, noise, done["noise"], rng)
    if rng.random() < shares.microphone:
        samples = coloured(samples, rng)
    if rng.random() < shares.clipping:
        done["clipped"] = rng.uniform(*shares.clipping_db)
        samples = clipped(samples, done["clipped"])
    if rng.random() < shares.codec:
        codec = str(rng.choice(list(CODECS), p=[0.35, 0.35, 0.1, 0.2]))
        samples = through_codec(samples, codec, rng.uniform(0.85, 0.98))
    return Augmented(samples, **done)


def in_surroundings(samples: np.ndarray, surroundings: Surroundings, rng: np.random.Generator) -> np.ndarray:
    """To test with: in one of the rooms as it is, with one of the noises behind."""
    samples = reverberated(samples, surroundings.room(rng))
    if surroundings.noises:
        return with_other_talker(samples, one_of(surroundings.noises, rng), BACKGROUND_DB, rng)
    return with_noise(samples, BACKGROUND_DB, rng)


def clipped(samples: np.ndarray, decibels: float) -> np.ndarray:
    ceiling = np.abs(samples).max() * 10 ** (-decibels / 20)
    return samples.clip(-ceiling, ceiling)


def whispered(samples: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Noise under the speech's own spectral envelope, with little below the first formant."""
    transform = signal.ShortTimeFFT.from_window("hann", RATE, 400, 300)
    spectra = transform.stft(samples)
    powers = ndimage.gaussian_filter1d(np.abs(spectra) ** 2, rng.uniform(2.5, 4.5), axis=0)
    gains = 1 / np.sqrt(1 + (rng.uniform(50, 700) / np.maximum(transform.f, 1.0)) ** 4)
    noise = transform.stft(rng.standard_normal(len(samples)))
    return transform.istft(noise * np.sqrt(powers / 150) * gains[:, None], k1=len(samples))


def clarity(response: np.ndarray) -> float:
    """C50: by how many decibels a room's first 50 ms outweigh the rest."""
    early, late = np.split(response, [int(np.abs(response).argmax()) + RATE // 20])
    return float(10 * np.log10(early @ early / max(late @ late, 1e-12)))


def reverberated(samples: np.ndarray, response: np.ndarray) -> np.ndarray:
    """The direct sound, which is the response's peak, keeps its time."""
    peak = int(np.abs(response).argmax())
    first = max(peak - _BEFORE_PEAK_SAMPLES, 0)
    return signal.fftconvolve(samples, response[first:])[peak - first :][: len(samples)]


def any_room(surroundings: Surroundings, rng: np.random.Generator) -> np.ndarray:
    if not surroundings.rooms or rng.random() < 0.5:
        return made_up_room(rng)
    # A few measured rooms would be learnt by heart, so their size and the microphone's distance vary.
    response = one_of(surroundings.rooms, rng)
    response = signal.resample(response, fft.next_fast_len(round(len(response) * rng.uniform(0.8, 1.25))))
    peak = int(np.abs(response).argmax())
    response[peak + 2 * _BEFORE_PEAK_SAMPLES :] *= 10 ** (rng.uniform(-4, 5) / 20)
    return response


def made_up_room(rng: np.random.Generator, decay: float | None = None, tail_db: float | None = None) -> np.ndarray:
    """The direct sound, some early reflections, and a tail whose high frequencies die sooner."""
    decay = decay or rng.uniform(0.15, 1.0)
    times = np.arange(int(decay * RATE)) / RATE
    noise = rng.standard_normal(len(times))
    low = signal.lfilter([0.4], [1, -0.6], noise)
    tail = low * 10 ** (-3 * times / decay) + (noise - low) * 10 ** (-3 * times / (decay * rng.uniform(0.5, 1)))
    tail[rng.integers(RATE // 500, RATE // 25, 8)] += rng.normal(0, 6, 8)
    tail *= times > 0.002
    response = tail / np.linalg.norm(tail) * 10 ** ((tail_db or rng.uniform(-10, 7)) / 20)
    response[0] = max(1.0, 1.01 * np.abs(response).max())
    return response


def any_noise(
    length: int, talkers: Sequence[np.ndarray], surroundings: Surroundings, rng: np.random.Generator
) -> np.ndarray:
    kind = rng.choice(["recorded", "babble", "music", "steady"], p=[0.3, 0.25, 0.12, 0.33])
    if kind == "recorded" and surroundings.noises:
        recording = one_of(surroundings.noises, rng)
        noise = np.resize(recording[rng.integers(max(len(recording) - length, 1)) :][:length], length)
    elif kind == "babble" and talkers:
        voices = (np.roll(np.resize(talker / talker.std(), length), rng.integers(length)) for talker in talkers)
        noise = reverberated(np.sum(list(voices), axis=0), any_room(surroundings, rng))
    elif kind == "music":
        noise = music(length, rng)
    else:
        noise = with_noise(np.ones(length), 0.0, rng, slope=rng.uniform(0, 2)) - 1
        noise *= np.exp(np.interp(np.arange(length), np.linspace(0, length, 6), rng.normal(0, 0.3, 6)))
    return coloured(noise, rng)


def coloured(samples: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Through a microphone with an uneven response, that may lack the lowest or the highest frequencies."""
    size = fft.next_fast_len(len(samples), real=True)
    frequencies = np.maximum(fft.rfftfreq(size, 1 / RATE), 1.0)
    decibels = np.interp(np.log(frequencies), np.linspace(np.log(100), np.log(RATE / 2), 8), rng.normal(0, 4, 8))
    gains = 10 ** (decibels / 20) / np.sqrt(1 + (rng.uniform(20, 300) / frequencies) ** 4)
    if rng.random() < 0.25:
        gains /= np.sqrt(1 + (frequencies / rng.uniform(3400, 7500)) ** 32)
    return fft.irfft(fft.rfft(samples, size) * gains, size)[: len(samples)]


def music(length: int, rng: np.random.Generator) -> np.ndarray:
    notes, beat = np.zeros(length), int(rng.uniform(0.15, 0.6) * RATE)
    times, partials = np.arange(2 * beat, dtype=np.float32) / RATE, np.arange(1, 7, dtype=np.float32)
    timbre = rng.random(len(partials)) / partials
    for start in np.repeat(np.arange(0, length, beat), 2):
        pitch = np.float32(2 * np.pi * 110 * 2 ** (rng.integers(36) / 12))
        note = timbre @ np.sin(np.outer(partials * pitch, times)) * np.exp(-times * rng.uniform(2, 8))
        notes[start : start + len(note)] += note[: length - start]
    return notes
