"""WORLD analysis and resynthesis with new pitch, level and timing."""

from __future__ import annotations

import numpy as np

from ..errors import require
from ..formats.audio import RATE
from .frames import sample_frames
from .power import DECIBEL


def resynthesise(
    samples: np.ndarray,
    shift_seconds: float,
    f0: np.ndarray,
    new_f0: np.ndarray,
    gain_db: np.ndarray,
    stretch: np.ndarray,
) -> np.ndarray:
    """All four arrays have one value per frame of the input; an F0 of 0 is unvoiced."""
    world = require("pyworld")
    signal, f0 = np.ascontiguousarray(samples, np.float64), np.ascontiguousarray(f0, np.float64)
    times = np.arange(len(f0)) * shift_seconds
    envelope = world.cheaptrick(signal, f0, times, RATE) * np.exp(gain_db * DECIBEL)[:, None]
    aperiodicity = world.d4c(signal, f0, times, RATE, threshold=0.0)
    new_times = np.cumsum(stretch) - stretch[0]
    source = np.interp(np.arange(int(new_times[-1]) + 1), new_times, np.arange(len(f0)))
    return world.synthesize(
        new_f0[source.round().astype(int)].astype(np.float64),
        sample_frames(envelope, source),
        sample_frames(aperiodicity, source),
        RATE,
        shift_seconds * 1000,
    )
