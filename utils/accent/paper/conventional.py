"""The two conventional systems of the paper's §3, which reduce F0 to a few points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...dsp.frames import sample_frames
from ...dsp.pitch import continuous_log_f0
from ...dsp.tracks import Tracks
from ...japanese.timing import Timing

_SEGMENT_SECONDS, _SEGMENT_POINTS = 0.3, 31


def five_points(tracks: Tracks, timing: Timing, edges: Sequence[int]) -> np.ndarray:
    """Each phrase's log F0 as the mean of each fifth, less its own mean. Shape (phrases, 5)."""
    starts, ends = timing.spans[list(edges[:-1]), 0], timing.spans[np.array(edges[1:]) - 1, 2]
    points = _log_f0_at(tracks, np.linspace(starts, ends, 40).T).reshape(-1, 5, 8).mean(axis=2)
    return points - points.mean(axis=1, keepdims=True)


def cluster_contours(contours: np.ndarray, count: int, seed: int) -> np.ndarray:
    from sklearn.cluster import KMeans

    return (
        KMeans(min(count, len(np.unique(contours, axis=0))), n_init=1, random_state=seed).fit(contours).cluster_centers_
    )


def contour_features(contours: np.ndarray, centres: np.ndarray) -> list[str]:
    return [f"contour={nearest}" for nearest in ((contours[:, None] - centres) ** 2).sum(axis=2).argmin(axis=1)]


def three_points(tracks: Tracks, timing: Timing, gaps: Sequence[int]) -> np.ndarray:
    """Two joined lines fitted to the 300 ms around each gap: both slopes, and where they meet. Shape (gaps, 3)."""
    offsets = np.linspace(-_SEGMENT_SECONDS / 2, _SEGMENT_SECONDS / 2, _SEGMENT_POINTS)
    segments, fits, errors = _log_f0_at(tracks, timing.spans[list(gaps), :1] + offsets), [], []
    for knee in offsets[4:-4]:
        design = np.column_stack([np.minimum(offsets - knee, 0), np.maximum(offsets - knee, 0), np.ones(len(offsets))])
        solved = segments @ np.linalg.pinv(design).T
        fits.append(np.column_stack([solved[:, :2], np.full(len(segments), knee)]))
        errors.append(((solved @ design.T - segments) ** 2).sum(axis=1))
    return np.array(fits)[np.argmin(errors, axis=0), np.arange(len(segments))]


@dataclass(frozen=True)
class GapGaussians:
    """One Gaussian for non-boundaries and one for boundaries."""

    means: np.ndarray
    covariances: np.ndarray

    @classmethod
    def fit(cls, features: np.ndarray, boundary: np.ndarray) -> GapGaussians:
        groups = [features[boundary == side] if (boundary == side).sum() > 1 else features for side in (False, True)]
        return cls(
            np.array([g.mean(axis=0) for g in groups]),
            np.array([np.cov(g.T) + 1e-6 * np.eye(g.shape[1]) for g in groups]),
        )

    def log_likelihoods(self, features: np.ndarray) -> np.ndarray:
        """Shape (gaps, 2), less a constant."""
        centred = features[:, None] - self.means
        distances = np.einsum("nki,kij,nkj->nk", centred, np.linalg.inv(self.covariances), centred)
        return -0.5 * (distances + np.linalg.slogdet(self.covariances)[1])


def _log_f0_at(tracks: Tracks, seconds: np.ndarray) -> np.ndarray:
    return sample_frames(continuous_log_f0(tracks.clean_f0, 3), seconds.ravel() / tracks.shift_seconds).reshape(
        seconds.shape
    )
