"""The best judge: the chance that the stress detector's two readings fall on one syllable, calibrated on pairs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..formats.arrays import read_arrays, write_arrays
from ..stress.detector import Detector

_KIND = "match model"


def agreement(first: np.ndarray, second: np.ndarray) -> float:
    """The log odds that two draws from these distributions over syllables are equal."""
    chance = float(np.clip(first @ second, 1e-6, 1 - 1e-6))
    return float(np.log(chance / (1 - chance)))


@dataclass(frozen=True)
class Judge:
    detector: Detector
    # The slope and intercept from `agreement` to the log odds of a same pair, where both kinds are equally common.
    calibration: Sequence[float]

    def probability_same(self, log_odds: float) -> float:
        return float(1 / (1 + np.exp(-(self.calibration[0] * log_odds + self.calibration[1]))))

    def save(self, path: Path) -> None:
        header, arrays = self.detector.pack()
        write_arrays(path, _KIND, {"detector": header, "calibration": list(self.calibration)}, arrays)

    @classmethod
    def load(cls, path: Path) -> Judge:
        header, arrays = read_arrays(path, _KIND)
        return cls(Detector.unpack(header["detector"], arrays), header["calibration"])


def calibrate(log_odds: np.ndarray, same: np.ndarray, sets: np.ndarray) -> list[float]:
    """Every set, and each kind of pair within it, weighs the same. Without both kinds, the odds stand as they are."""
    from sklearn.linear_model import LogisticRegression

    if same.all() or not same.any():
        return [1.0, 0.0]
    _, cells, sizes = np.unique(np.char.add(sets, same.astype(str)), return_inverse=True, return_counts=True)
    fit = LogisticRegression().fit(log_odds[:, None], same, sample_weight=len(same) / len(sizes) / sizes[cells])
    return [float(fit.coef_[0, 0]), float(fit.intercept_[0])]
