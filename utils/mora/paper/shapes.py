"""Each mora's F0 shape, the codebook of shapes, and an utterance as a sequence of codes."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...dsp.frames import stretch
from ...dsp.pitch import SEMITONE
from ...dsp.tracks import Tracks
from ...errors import InritsuError
from ...formats.arrays import read_arrays, write_arrays
from ...japanese.timing import Timing

# The paper numbers these 1 and 2, and its shapes from 3.
PAUSE, VOICELESS, FIRST_SHAPE = 0, 1, 2

_KIND = "shape codebook"
_PAUSE_CODE_SECONDS = 0.1
# Contours are warped to this length, which is about that of a mora.
_MORA_SECONDS = 0.12
_RARE_SHARE = 0.01


def mora_contour(f0: np.ndarray, shift_seconds: float, points: int) -> np.ndarray:
    """Log F0 with mean zero at a fixed number of points, NaN where unvoiced.

    Frequency is stretched by the same factor as time, so the slope stays what it was.
    """
    voiced = np.flatnonzero(f0 > 0)
    if not len(voiced):
        return np.full(points, np.nan)
    filled = np.interp(np.arange(len(f0)), voiced, np.log(f0[voiced]))
    contour = stretch(filled, points) * _MORA_SECONDS / (max(len(f0) - 1, 1) * shift_seconds)
    heard = stretch((f0 > 0).astype(float), points)
    contour[heard < min(0.5, heard.max())] = np.nan
    return contour - np.nanmean(contour)


def mora_f0(tracks: Tracks, timing: Timing) -> list[np.ndarray]:
    return [tracks.clean_f0[tracks.frames(start, end)] for start, _, end in timing.spans.tolist()]


class Coded(NamedTuple):
    codes: np.ndarray
    # Where each mora is among the codes; the others are pause codes.
    moras: np.ndarray


@dataclass(frozen=True)
class Codebook:
    shapes: np.ndarray  # (shapes, points)
    voiceless_share: float

    @property
    def size(self) -> int:
        return FIRST_SHAPE + len(self.shapes)

    def code(self, f0: np.ndarray, shift_seconds: float) -> int:
        if np.mean(f0 > 0) <= self.voiceless_share:
            return VOICELESS
        contour = mora_contour(f0, shift_seconds, self.shapes.shape[1])
        voiced = np.isfinite(contour)
        # The contour's mean is that of its voiced part, so each shape's must be too.
        shapes = self.shapes[:, voiced] - self.shapes[:, voiced].mean(axis=1, keepdims=True)
        return FIRST_SHAPE + int(((shapes - contour[voiced]) ** 2).sum(axis=1).argmin())

    def encode(self, tracks: Tracks, timing: Timing) -> Coded:
        codes, moras, pauses = [], [], timing.pauses
        for index, f0 in enumerate(mora_f0(tracks, timing)):
            if index in pauses:
                codes += [PAUSE] * math.ceil(round(timing.gaps[index - 1] / _PAUSE_CODE_SECONDS, 6))
            moras.append(len(codes))
            codes.append(self.code(f0, tracks.shift_seconds))
        return Coded(np.array(codes), np.array(moras))

    def names(self) -> list[str]:
        return ["pause", "voiceless", *map(_described, self.shapes / SEMITONE)]

    def save(self, path: Path, header: Mapping[str, Any]) -> None:
        write_arrays(
            path,
            _KIND,
            {**header, "voiceless_share": self.voiceless_share, "codes": self.names()},
            {"shapes": self.shapes},
        )

    @classmethod
    def load(cls, path: Path) -> Codebook:
        header, arrays = read_arrays(path, _KIND)
        return cls(arrays["shapes"], header["voiceless_share"])


def leader_clusters(points: np.ndarray, radius: float) -> np.ndarray:
    """Hartigan's leader method: a point joins the first leader within the radius, or becomes a leader."""
    labels = np.full(len(points), -1)
    while len(free := np.flatnonzero(labels < 0)):
        labels[free[np.linalg.norm(points[free] - points[free[0]], axis=1) <= radius]] = labels.max() + 1
    return labels


def cluster_shapes(contours: np.ndarray, count: int) -> np.ndarray:
    """The leader method makes small clusters, and single linkage joins them into `count`.

    The paper gives no radius. Single linkage tends to chain everything into one cluster, so rare
    leaders are set aside first, and the radius taken is the one that spreads the morae most evenly.
    """
    from scipy.cluster.hierarchy import cut_tree, linkage

    best, shapes = -1.0, None
    scale = np.median(np.linalg.norm(contours, axis=1)) if len(contours) else 1.0
    for radius in scale * np.geomspace(0.15, 2.0, 24):
        labels = leader_clusters(contours, radius)
        common = np.flatnonzero(np.bincount(labels) >= _RARE_SHARE * len(contours))
        if len(common) >= count:
            centres = np.array([contours[labels == leader].mean(axis=0) for leader in common])
            joined = cut_tree(linkage(centres, "single"), count).ravel()
            members = [contours[np.isin(labels, common[joined == cluster])] for cluster in range(count)]
            shares = np.array([len(group) for group in members]) / len(contours)
            if (entropy := -float(shares @ np.log(shares))) > best:
                best, shapes = entropy, np.array([group.mean(axis=0) for group in members])
    if shapes is None:
        raise InritsuError(
            "no_training_data", f"{len(contours)} fully voiced morae do not make {count} shapes. Add recordings."
        )
    return shapes[np.argsort(shapes[:, 0] - shapes[:, -1])]


def _described(semitones: Sequence[float]) -> str:
    middle = len(semitones) // 2
    first, second = semitones[middle] - semitones[0], semitones[-1] - semitones[middle]
    if abs(first - second) > 0.9 and (first * second < 0 or min(abs(first), abs(second)) < 0.35):
        return " then ".join(
            "flat" if abs(half) < 0.35 else "rising" if half > 0 else "falling" for half in (first, second)
        )
    change = first + second
    degree = "slightly " if abs(change) < 1.5 else "sharply " if abs(change) > 3 else ""
    return "flat" if abs(change) < 0.5 else degree + ("rising" if change > 0 else "falling")
