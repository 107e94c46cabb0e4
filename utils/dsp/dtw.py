"""Dynamic time warping with fixed ends and Sakoe and Chiba's symmetric steps."""

from __future__ import annotations

from typing import NamedTuple

import numba
import numpy as np


class Warp(NamedTuple):
    # The path's weighted cost over the sum of the two lengths.
    distance: float
    # The frames of the first and second sequence at each step.
    first: np.ndarray
    second: np.ndarray

    def mean(self, costs: np.ndarray) -> np.ndarray:
        """Other local costs, shape (..., first, second), averaged along this path with its step weights."""
        weights = np.diff(self.first, prepend=-1) + np.diff(self.second, prepend=-1)
        return costs[..., self.first, self.second] @ weights / weights.sum()


def squared_distances(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Between every two frames, shape (len(first), len(second))."""
    return _squared_distances(np.ascontiguousarray(first, np.float64), np.ascontiguousarray(second.T, np.float64))


def dtw(costs: np.ndarray, diagonal: float = 2.0) -> Warp:
    """By default a diagonal step counts its cost twice, so that every path has the same total weight."""
    return Warp(*_dtw(np.ascontiguousarray(costs, np.float64), diagonal - 1))


@numba.njit(cache=True, fastmath=True)
def _squared_distances(first: np.ndarray, columns: np.ndarray) -> np.ndarray:
    costs = np.zeros((len(first), columns.shape[1]))
    for i in range(len(first)):
        row = costs[i]
        for d in range(len(columns)):
            value, others = first[i, d], columns[d]
            for j in range(len(row)):
                row[j] += (value - others[j]) ** 2
    return costs


@numba.njit(cache=True, fastmath=True)
def _dtw(costs: np.ndarray, extra: float) -> tuple[float, np.ndarray, np.ndarray]:
    rows, columns = costs.shape
    total = np.full((rows + 1, columns + 1), 1e300)
    total[0, 0] = 0.0
    for i in range(rows):
        left = 1e300
        for j in range(columns):
            left = costs[i, j] + min(min(total[i, j] + extra * costs[i, j], total[i, j + 1]), left)
            total[i + 1, j + 1] = left
    first, second = np.zeros(rows + columns, np.int64), np.zeros(rows + columns, np.int64)
    i, j, step = rows - 1, columns - 1, rows + columns - 1
    while i or j:
        first[step], second[step] = i, j
        step -= 1
        if total[i, j] + extra * costs[i, j] <= min(total[i, j + 1], total[i + 1, j]):
            i, j = i - 1, j - 1
        elif total[i, j + 1] <= total[i + 1, j]:
            i -= 1
        else:
            j -= 1
    return total[rows, columns] / (rows + columns), first[step:], second[step:]
