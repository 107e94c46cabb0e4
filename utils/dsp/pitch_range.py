"""F0 tracking with the range fitted to the voice.

One range cannot serve all: above its ceiling RAPT halves a high voice, and a floor low enough for men lets it drop
an octave or two wherever a woman's voice turns rough. Only the frames that show one of these faults are tracked again.
"""

from __future__ import annotations

import numpy as np

from .frames import frame_signal, runs
from .pitch import smooth_pieces, track_f0, usual_log_f0
from .power import DECIBEL, log_power

_CEILING = 1000.0
# A voice that seems lower than this has neither fault, even if it is tracked at a third of its pitch.
_HIGH_VOICE = 150.0
# RAPT begins to halve at this share of its ceiling.
_HALVING_SHARE = 0.85
_WINDOW_SECONDS, _LEAST_SECONDS = 0.032, 0.03
# An echo or a hiss can ring at a high pitch too, but is not this near the loudest frame.
_LOUD_DB = 12
# How far the spectrum between a true F0's harmonics lies below them, at least.
_TROUGH_DB = 12


def fitted_f0(samples: np.ndarray, rate: int, shift: int, lowest: float, highest: float) -> np.ndarray:
    """As `track_f0`, where `lowest` and `highest` are only the range to start from."""
    f0 = track_f0(samples, rate, shift, lowest, highest)
    size = round(_WINDOW_SECONDS * rate)
    frames = frame_signal(samples, size, shift) * np.hanning(size)
    power = log_power(frames)
    if (f0 > 0).any() and np.exp(usual_log_f0(f0, power)) < _HIGH_VOICE:
        return f0
    wide = track_f0(samples, rate, shift, 2 * lowest, max(highest, _CEILING))
    for start, stop in runs((wide > _HALVING_SHARE * highest) & (f0 < 0.7 * wide)):
        if (
            (stop - start) * shift >= _LEAST_SECONDS * rate
            and power[start:stop].max() > power.max() - _LOUD_DB * DECIBEL
            and _is_fundamental(frames[start:stop], wide[start:stop] / rate)
        ):
            f0[start:stop] = wide[start:stop]
    if not (f0 > 0).any():
        return f0
    floor = np.exp(usual_log_f0(f0, power)) / 2
    if dropped := [slice(*piece) for piece in smooth_pieces(f0) if f0[slice(*piece)].max() < floor]:
        narrow = track_f0(samples, rate, shift, floor, 4 * floor)
        for piece in dropped:
            f0[piece] = narrow[piece]
    return f0


def _is_fundamental(frames: np.ndarray, cycles_per_sample: np.ndarray) -> bool:
    """Whether the frames lack the harmonics that half of this frequency would add."""

    def energy(*multiples: float) -> float:
        phases = -2j * np.pi * cycles_per_sample[:, None] * np.arange(frames.shape[1])
        return sum(float((np.abs((frames * np.exp(k * phases)).sum(axis=1)) ** 2).sum()) for k in multiples)

    return energy(0.5, 1.5) < energy(1, 2) * 10 ** (-_TROUGH_DB / 10)
