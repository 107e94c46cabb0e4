"""Frame power, and the ends of speech found from it."""

from __future__ import annotations

import numpy as np

from ..errors import InritsuError
from .frames import runs

DECIBEL = np.log(10) / 10

_FLOOR_DB = 80
# Speech reaches from the peak down to the noise, within these bounds.
_DEEPEST_DB, _SHALLOWEST_DB, _ABOVE_NOISE_DB = 42, 20, 8
_LONGEST_CLOSURE_SECONDS = 0.2
_SHORTEST_SYLLABLE_SECONDS = 0.05
_LEAST_RANGE_DB = 6


def log_power(windowed: np.ndarray) -> np.ndarray:
    """The natural log of each frame's mean square, floored relative to the loudest frame."""
    power = np.einsum("ij,ij->i", windowed, windowed) / windowed.shape[1]
    return np.log(power + power.max() * np.exp(-_FLOOR_DB * DECIBEL) + 1e-30)


def sounding(power: np.ndarray) -> np.ndarray:
    """Which frames stand above the background."""
    level = (power - power.max()) / DECIBEL
    # Digital silence around a noisy recording says nothing about its noise.
    noise = np.percentile(level[level > 3 - _FLOOR_DB], 10)
    threshold = np.clip(noise + _ABOVE_NOISE_DB, -_DEEPEST_DB, -_SHALLOWEST_DB)
    return level > max(threshold, min(noise + 3, -_LEAST_RANGE_DB) if _has_noise_bed(level, noise) else -np.inf)


def speech_span(power: np.ndarray, shift_seconds: float) -> tuple[int, int]:
    """The [first, stop) frames of speech. Clicks and breaths that stand apart are left outside."""
    level = (power - power.max()) / DECIBEL
    # The outer frames are half padding, which makes even a steady hum look like an onset.
    if np.ptp(level[2:-2] if len(level) > 4 else level) < _LEAST_RANGE_DB:
        raise InritsuError("no_speech", "the audio is silent or steady noise. Check the microphone and record again.")
    active = sounding(power)
    groups: list[list[int]] = []
    for start, stop in runs(active):
        if groups and (start - groups[-1][1]) * shift_seconds <= _LONGEST_CLOSURE_SECONDS:
            groups[-1][1] = stop
        else:
            groups.append([start, stop])
    loud = active & (level > -25)
    spoken = [
        group for group in groups if loud[group[0] : group[1]].sum() * shift_seconds >= _SHORTEST_SYLLABLE_SECONDS
    ]
    if not spoken:
        raise InritsuError("no_speech", "the audio holds only clicks. Check the microphone and record again.")
    return spoken[0][0], spoken[-1][1]


def _has_noise_bed(level: np.ndarray, noise: float) -> bool:
    """Whether the quiet frames are a steady background, and not the quiet consonants of a tightly cut clip."""
    return any(stop - start >= 20 for start, stop in runs(np.abs(level - noise) < 2.5))
