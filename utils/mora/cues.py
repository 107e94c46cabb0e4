"""What the best system's classifiers see: a stretch of contour around a gap, or around a possible accent nucleus."""

from __future__ import annotations

import numpy as np

from .contour import Contour


def around(values: np.ndarray, offsets: range) -> np.ndarray:
    """For each row, the rows at these offsets, with the edge rows repeated. Shape (rows, offsets, ...)."""
    return values[np.clip(np.arange(len(values))[:, None] + np.array(offsets), 0, len(values) - 1)]


def _flat(values: np.ndarray) -> np.ndarray:
    return values.reshape(len(values), int(np.prod(values.shape[1:])))


def gap_features(contour: Contour) -> np.ndarray:
    """One row for each gap between two morae."""
    level, count = contour.level, len(contour.pitch)
    near = around(level, range(-4, 5))
    centre = near[:, 4:6].mean(axis=1)
    paused = np.flatnonzero(contour.pauses > 0.02)
    following = np.searchsorted(paused, np.arange(count), side="right")
    since, until = np.arange(count) + 1 - paused[following - 1], paused[following] - np.arange(count) - 1
    features = [
        _flat(around(contour.pitch, range(-2, 4)) - centre[:, None, None]),
        np.diff(near, axis=1),
        centre,
        near[:, :5].max(axis=1) - centre,
        near[:, 5:].max(axis=1) - centre,
        near[:, 5:].min(axis=1) - centre,
        _flat(around(contour.manner, range(-2, 4))),
        np.sqrt(around(contour.pauses[1:], range(-1, 2))),
        np.log1p(np.minimum(since, 12)),
        np.log1p(np.minimum(until, 12)),
    ]
    return np.column_stack(features)[:-1]


def nucleus_features(contour: Contour, start: int, stop: int) -> np.ndarray:
    """One row for each accent type from 1 to morae - 1 of the phrase [start, stop)."""
    pitch, level, count = contour.pitch[start:stop], contour.level[start:stop], stop - start
    position = np.arange(count)
    near = around(level, range(-2, 4))
    # The fall can begin late, so it is also measured over two morae and from the following one.
    falls = np.column_stack(
        [near[:, 2] - near[:, 3], near[:, 2] - near[:, 4], near[:, 3] - near[:, 4], near[:, 1] - near[:, 2]]
    )
    before = np.cumsum(level) / (position + 1)
    after = (level.sum() - np.cumsum(level)) / np.maximum(count - 1 - position, 1)
    whole = [
        np.log(count),
        np.ptp(level),
        level[0] - level[-1],
        level[min(1, count - 1)] - level[0],
        level.mean(),
        np.log(contour.spread),
        np.sqrt(contour.pauses[start]),
        np.sqrt(contour.pauses[stop]),
        len(contour.pitch) == count,
        stop == len(contour.pitch),
        contour.level[min(stop, len(contour.pitch) - 1)] - level[-1],
        contour.level[max(start - 1, 0)] - level[0],
    ]
    features = [
        _flat(around(pitch, range(-2, 4)) - level[:, None, None]),
        falls,
        falls[:, :2] - falls[:, :2].max(axis=0),
        before - after,
        level - level.max(),
        level - level[-1],
        level - level[0],
        np.maximum.accumulate(level) - level,
        level - np.minimum.accumulate(level[::-1])[::-1],
        _flat(around(contour.manner[start:stop], range(-1, 3))),
        np.column_stack([position == 0, position == 1, position == count - 2, position == count - 3, position / count]),
        np.tile(whole, (count, 1)),
    ]
    return np.column_stack(features)[:-1]
