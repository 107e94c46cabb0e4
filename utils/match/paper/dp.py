"""The paper's DP judges: a distance along a warping path, and a threshold on it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...dsp.dtw import Warp, dtw, squared_distances
from ...dsp.tracks import Tracks
from ...english.alignment.words import AlignedWord
from ...stress.paper.features import STREAM_SIZES, span_frames, word_span

PATHS = ("features", "cepstra")
# Equal weights first, then every other split of 3 in steps of a half.
RHOS = np.array(sorted(((a, b, 6 - a - b) for a in range(7) for b in range(7 - a)), key=np.var)) / 2


class Take(NamedTuple):
    frames: np.ndarray
    cepstra: np.ndarray

    @classmethod
    def of(cls, tracks: Tracks, words: Sequence[AlignedWord], position: int) -> Take:
        return cls.of_span(tracks, word_span(tracks, words, position))

    @classmethod
    def of_span(cls, tracks: Tracks, span: slice) -> Take:
        return cls(span_frames(tracks, span), tracks.cepstra[span])


class Rule(NamedTuple):
    """Two takes are the same when their distance under row `weights` of RHOS is below the threshold."""

    weights: int
    threshold: float


def stream_costs(first: Take, second: Take, variances: np.ndarray) -> np.ndarray:
    """Local distances with each dimension divided by its variance, shape (streams, frames, frames)."""
    edges = np.cumsum(STREAM_SIZES)[:-1]
    streams = (np.split(take.frames / np.sqrt(variances), edges, axis=1) for take in (first, second))
    return np.array([squared_distances(a, b) for a, b in zip(*streams, strict=True)])


def warp(first: Take, second: Take, variances: np.ndarray, path: str) -> Warp:
    if path == "cepstra":
        return dtw(squared_distances(first.cepstra, second.cepstra))
    return dtw(stream_costs(first, second, variances).sum(axis=0))


def distances(first: Take, second: Take, variances: np.ndarray) -> dict[str, list[float]]:
    """For each kind of path, the distance under each row of RHOS."""
    costs = stream_costs(first, second, variances)
    return {
        "features": [dtw(np.tensordot(rho, costs, 1)).distance for rho in RHOS],
        "cepstra": (RHOS @ warp(first, second, variances, "cepstra").mean(costs)).tolist(),
    }


def best_rule(table: np.ndarray, same: np.ndarray, search_weights: bool) -> Rule:
    """The rule with the best mean of the rates on same and different pairs. `table` is (pairs, RHOS)."""
    gains = np.where(same, 1 / max(same.sum(), 1), -1 / max((~same).sum(), 1))
    best, rule = -np.inf, Rule(0, 0.0)
    for column in range(len(RHOS) if search_weights else 1):
        values, rows = np.unique(table[:, column], return_inverse=True)
        gained = np.append(0.0, np.cumsum(np.bincount(rows, gains)))
        thresholds = np.concatenate([[0.0], (values[1:] + values[:-1]) / 2, [np.inf]])
        if gained.max() > best + 1e-9:
            best, rule = gained.max(), Rule(column, float(thresholds[gained.argmax()]))
    return rule
