"""Framing and operations along the frame axis. Frame i is centred on sample i × shift."""

from __future__ import annotations

import numpy as np


def frame_signal(samples: np.ndarray, window: int, shift: int) -> np.ndarray:
    """A read-only view of shape (ceil(samples / shift), window)."""
    padded = np.pad(samples, (window // 2, window))
    return np.lib.stride_tricks.sliding_window_view(padded, window)[: len(samples) : shift]


def deltas(features: np.ndarray, width: int = 2) -> np.ndarray:
    """HTK's regression slope over ±width frames, with the edge frames repeated."""
    times = np.arange(len(features))
    slope = np.zeros(features.shape)
    for lag in range(1, width + 1):
        slope += lag * (features[np.minimum(times + lag, times[-1])] - features[np.maximum(times - lag, 0)])
    return slope / (2 * sum(lag * lag for lag in range(1, width + 1)))


def moving_average(values: np.ndarray, length: int) -> np.ndarray:
    padded = values[np.clip(np.arange(-(length // 2), len(values) + (length - 1) // 2), 0, len(values) - 1)]
    return np.convolve(padded, np.full(length, 1 / length), mode="valid")


def sample_frames(features: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """Linear interpolation of (frames, ...) at fractional frame positions."""
    positions = np.clip(positions, 0, len(features) - 1)
    below = positions.astype(int)
    share = (positions - below).reshape(-1, *[1] * (features.ndim - 1))
    return (1 - share) * features[below] + share * features[np.minimum(below + 1, len(features) - 1)]


def stretch(features: np.ndarray, length: int) -> np.ndarray:
    return sample_frames(features, np.linspace(0, len(features) - 1, length))


def runs(mask: np.ndarray) -> list[tuple[int, int]]:
    """The [start, stop) of each run of true values."""
    edges = np.flatnonzero(np.diff(mask.astype(np.int8), prepend=0, append=0)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
