"""The best judge: the chance that the stress detector's two readings fall on one syllable, calibrated on pairs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np
from scipy.special import expit, logit

from ..english.alignment.aligned_reading import AlignedReading
from ..english.lexicon.lookup import MARK
from ..formats.arrays import write_arrays
from ..stress.detector import Detector
from ..stress.judgement import ONE_SYLLABLE, Judgement, StressModel
from ..verdicts import RIGHT, UNSURE

MODEL_KIND = "match model"


class Said(NamedTuple):
    """One word of a reading."""

    reading: AlignedReading
    # Its place in the text.
    position: int

    @property
    def number(self) -> int:
        """Among the words that were said."""
        return self.reading.positions.index(self.position)

    @property
    def garbled(self) -> bool:
        return self.position in self.reading.garbled


class MatchModel(Protocol):
    """A judge of any format."""

    @property
    def detector(self) -> StressModel: ...

    def compare(self, model: Said, take: Said) -> tuple[float, Judgement]:
        """The probability of the same stress, and the verdict on the take. Both have as many syllables."""


def agreement(first: np.ndarray, second: np.ndarray) -> float:
    """The log odds that two draws from these distributions over syllables are equal."""
    return float(logit(np.clip(first @ second, 1e-6, 1 - 1e-6)))


def reconciled(found: Judgement, chance: float, *, garbled: bool, unclear: bool) -> Judgement:
    """The verdict on a take, unless either take is in doubt, or the probability of the same stress says otherwise."""
    if garbled:
        return found.doubted("a take may be of another word")
    if unclear:
        return found.doubted("the stress of the first take is unclear")
    return (
        found if found.verdict == UNSURE or (found.verdict == RIGHT) == (chance >= 0.5) else found.doubted(found.reason)
    )


@dataclass(frozen=True)
class Judge:
    detector: Detector
    # The slope and intercept from `agreement` to the log odds of a same pair, where both kinds are equally common.
    calibration: Sequence[float]

    def probability_same(self, log_odds: float) -> float:
        return float(expit(self.calibration[0] * log_odds + self.calibration[1]))

    def compare(self, model: Said, take: Said) -> tuple[float, Judgement]:
        first, second = (self.detector.stresses(said.reading).get(said.number) for said in (model, take))
        if first is None or second is None:
            return 1.0, ONE_SYLLABLE
        chance, reading = self.probability_same(agreement(first.probabilities, second.probabilities)), take.reading
        words = reading.expecting(take.number, int(first.probabilities.argmax()))
        entry = replace(reading.entries[take.number], settled_by=MARK)
        found = self.detector.judged(second, reading, words, take.number, entry)
        chance = min(chance, 1 - second.level) if found.level else chance
        unclear = first.probabilities.max() < self.detector.calibration.right_from or first.level > 0.5
        return chance, reconciled(found, chance, garbled=model.garbled or take.garbled, unclear=unclear)

    def save(self, path: Path) -> None:
        header, arrays = self.detector.pack()
        write_arrays(path, MODEL_KIND, {"detector": header, "calibration": list(self.calibration)}, arrays)


def calibrate(detector: Detector, log_odds: np.ndarray, same: np.ndarray, sets: np.ndarray) -> Judge:
    """Every set, and each kind of pair within it, weighs the same. Without both kinds, the odds stand as they are."""
    from sklearn.linear_model import LogisticRegression

    if same.all() or not same.any():
        return Judge(detector, [1.0, 0.0])
    _, cells, sizes = np.unique(np.char.add(sets, same.astype(str)), return_inverse=True, return_counts=True)
    fit = LogisticRegression().fit(log_odds[:, None], same, sample_weight=len(same) / len(sizes) / sizes[cells])
    return Judge(detector, [float(fit.coef_[0, 0]), float(fit.intercept_[0])])
