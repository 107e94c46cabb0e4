"""F0 tracking and the continuous contour made from it."""

from __future__ import annotations

import numpy as np

from ..errors import require
from .frames import moving_average, runs

# In log F0.
SEMITONE = np.log(2) / 12
# RAPT fails on very short input and is late by this much against a centred frame.
_PADDING_SECONDS = 0.1
_RAPT_DELAY_SECONDS = 0.008
_RAPT_PEAK = 16000.0


def track_f0(samples: np.ndarray, rate: int, shift: int, lowest: float, highest: float) -> np.ndarray:
    """F0 in Hz by RAPT for each centred frame, 0 where unvoiced."""
    count = -(-len(samples) // shift)
    peak = np.abs(samples).max()
    if peak == 0:
        return np.zeros(count)
    lead = int(np.ceil(_PADDING_SECONDS * rate / shift))
    padded = np.pad(samples * (_RAPT_PEAK / peak), (lead * shift + round(_RAPT_DELAY_SECONDS * rate), lead * shift))
    # SPTK's dither keeps half of a pair of normal deviates between calls: an odd length would change the next track.
    padded = np.pad(padded, (0, -len(padded) % (2 * shift)))
    f0 = require("pysptk").rapt(padded.astype(np.float32), rate, shift, min=lowest, max=highest)
    return f0[lead : lead + count].astype(np.float64)


def continuous_log_f0(f0: np.ndarray, smoothing: int) -> np.ndarray:
    """Log F0 with straight lines over unvoiced spans, then a moving average. Zeros if nothing is voiced."""
    voiced = np.flatnonzero(f0 > 0)
    if not len(voiced):
        return np.zeros(len(f0))
    return moving_average(np.interp(np.arange(len(f0)), voiced, np.log(f0[voiced])), smoothing)


def usual_log_f0(f0: np.ndarray, power: np.ndarray) -> float:
    """The median of the voiced frames, in which the loud ones count for more."""
    voiced = f0 > 0
    log_f0 = np.log(np.where(voiced, f0, 1.0))
    weight = np.where(voiced, np.exp((power - power[voiced].max()) / 4), 0.0)
    order = np.argsort(log_f0)
    return log_f0[order[np.searchsorted(np.cumsum(weight[order]), weight.sum() / 2)]]


def smooth_pieces(f0: np.ndarray) -> list[tuple[int, int]]:
    """The [first, stop) of each voiced stretch without a jump."""
    pieces: list[tuple[int, int]] = []
    for start, stop in runs(f0 > 0):
        jumps = (start + 1 + np.flatnonzero(np.abs(np.diff(np.log(f0[start:stop]))) > 0.25)).tolist()
        pieces += zip([start, *jumps], [*jumps, stop], strict=True)
    return pieces


def without_octave_errors(f0: np.ndarray, power: np.ndarray) -> np.ndarray:
    """Unvoice the pieces that jump away from the contour: creak, halving, doubling and voiced hiss."""
    if not (f0 > 0).any():
        return f0
    centre, cleaned = usual_log_f0(f0, power), f0.copy()
    for first, stop in smooth_pieces(f0):
        if np.abs(np.log(f0[first:stop]) - centre).min() > (0.2 if stop - first <= 3 else 0.55):
            cleaned[first:stop] = 0.0
    return cleaned
