"""The features of HMM speech synthesis: mel-cepstra 0-39, five aperiodicity bands and log F0, every 5 ms."""

from __future__ import annotations

from functools import cache

import numpy as np

from ...dsp.pitch_range import fitted_f0
from ...errors import require
from ...formats.audio import RATE
from ...hsmm.tied import StreamShape

SHIFT = 80
SHIFT_SECONDS = SHIFT / RATE
# Each stream is its statics, their Δ and their ΔΔ, and each of those is one block for CMLLR.
SIZES = (40, 5, 1)
STREAM_SHAPES = (StreamShape(0, 120), StreamShape(120, 135), StreamShape(135, 138, multi_space=True))

_ALPHA = 0.42
_BAND_EDGES_HZ = (0, 1000, 2000, 4000, 6000)


def static_features(samples: np.ndarray, lowest_f0: float, highest_f0: float) -> np.ndarray:
    """Shape (frames, 46). Log F0 is NaN where unvoiced."""
    world = require("pyworld")
    # The dither keeps digital silence from becoming a class of its own.
    signal = 0.1 * samples / max(samples.std(), 1e-12) + 1e-4 * np.random.default_rng(0).standard_normal(len(samples))
    f0 = fitted_f0(signal, RATE, SHIFT, lowest_f0, highest_f0)
    times = np.arange(len(f0)) * SHIFT_SECONDS
    envelope, aperiodicity = (
        world.cheaptrick(signal, f0, times, RATE),
        world.d4c(signal, f0, times, RATE, threshold=0.0),
    )
    starts = np.array(_BAND_EDGES_HZ) * 2 * (envelope.shape[1] - 1) // RATE
    bands = np.add.reduceat(np.log(aperiodicity), starts, axis=1) / np.diff(starts, append=envelope.shape[1])
    return np.column_stack([mel_cepstra(envelope), bands, np.log(np.where(f0 > 0, f0, np.nan))])


def mel_cepstra(envelope: np.ndarray) -> np.ndarray:
    return np.log(envelope) @ _mel_cepstrum_matrix(envelope.shape[1])


def with_dynamics(statics: np.ndarray) -> np.ndarray:
    """HTS's windows. A Δ that touches an unvoiced frame is unvoiced."""
    padded = np.vstack([statics[:1], statics, statics[-1:]])
    orders = (statics, (padded[2:] - padded[:-2]) / 2, padded[2:] - 2 * statics + padded[:-2])
    edges = np.cumsum([0, *SIZES])
    return np.hstack([order[:, first:stop] for first, stop in zip(edges, edges[1:], strict=False) for order in orders])


@cache
def _mel_cepstrum_matrix(bins: int) -> np.ndarray:
    """pysptk's conversion is linear in the log spectrum, so its answer for each single bin gives it for all frames."""
    return require("pysptk").sp2mc(np.exp(np.eye(bins)), SIZES[0] - 1, _ALPHA)
