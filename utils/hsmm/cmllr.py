"""Constrained maximum-likelihood linear regression (Gales, 1998), one block of features at a time."""

from __future__ import annotations

import numpy as np

_SWEEPS = 6
# A full matrix needs this many frames for each dimension; with fewer, only scales and offsets are learnt.
_FRAMES_PER_DIMENSION = 50


def estimate_transform(frames: np.ndarray, owners: np.ndarray, means: np.ndarray, variances: np.ndarray) -> np.ndarray:
    """The [A b] under which A x + b best fits Gaussian `owners[t]` at each frame. Frames with NaN are passed over."""
    size, present = frames.shape[1], np.flatnonzero(np.isfinite(frames).all(axis=1))
    transform = np.eye(size, size + 1)
    if len(present) < _FRAMES_PER_DIMENSION:
        return transform
    order = present[np.argsort(owners[present], kind="stable")]
    used, starts = np.unique(owners[order], return_index=True)
    extended = np.column_stack([frames[order], np.ones(len(order))])
    scatters = np.array([part.T @ part for part in np.split(extended, starts[1:])])
    g = np.tensordot(1 / variances[used].T, scatters, 1)
    k = (means[used] / variances[used]).T @ scatters[:, -1]
    full = len(present) >= _FRAMES_PER_DIMENSION * size
    for _ in range(_SWEEPS):
        for row in range(size):
            free = np.arange(size + 1) if full else np.array([row, size])
            cofactors = np.append(np.linalg.inv(transform[:, :size])[:, row], 0.0)[free]
            solved = np.linalg.lstsq(
                g[row][np.ix_(free, free)], np.column_stack([cofactors, k[row, free]]), rcond=1e-12
            )[0]
            a, b = cofactors @ solved
            # The positive root keeps the transform's orientation.
            transform[row, free] = solved @ [(np.sqrt(b * b + 4 * a * len(present)) - b) / (2 * a), 1.0]
    return transform


def apply_transforms(frames: np.ndarray, transforms: list[np.ndarray]) -> np.ndarray:
    """The blocks lie end to end over the columns."""
    blocks = np.split(frames, np.cumsum([len(transform) for transform in transforms])[:-1], axis=1)
    return np.hstack([block @ t[:, :-1].T + t[:, -1] for block, t in zip(blocks, transforms, strict=True)])
