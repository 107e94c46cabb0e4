"""The share of errors caught at a fixed rate of false alarms."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..learn.statistics import bootstrap, interval

FALSE_ALARMS = 0.02


def threshold(right: np.ndarray, false_alarms: float = FALSE_ALARMS) -> float:
    """The lowest gain that at most that share of the right phones exceed."""
    return float(np.quantile(right, 1 - false_alarms, method="inverted_cdf")) if len(right) else math.inf


@dataclass(frozen=True)
class Gains:
    """For each speaker, or other unit to resample: the gains of the right phones, and of the wrong ones."""

    right: Sequence[np.ndarray]
    wrong: Sequence[np.ndarray]

    def caught(self, units: Sequence[int] | np.ndarray | None = None, false_alarms: float = FALSE_ALARMS) -> float:
        chosen = range(len(self.right)) if units is None else units
        right, wrong = (np.concatenate([own[k] for k in chosen]) for own in (self.right, self.wrong))
        return float(np.mean(wrong > threshold(right, false_alarms))) if len(wrong) else math.nan

    def interval(self) -> dict[str, float]:
        """The threshold is set anew in each resample."""
        return interval(bootstrap(self.caught, range(len(self.right))))


def fewer_misses(ours: Gains, theirs: Gains) -> dict[str, float]:
    """The share of their misses that we are spared, with its interval. Both have the same units."""

    def share(units: np.ndarray | None) -> float:
        missed = 1 - theirs.caught(units)
        return 1 - (1 - ours.caught(units)) / missed if missed else math.nan

    return {"fewer_misses": share(None), **interval(bootstrap(share, range(len(ours.right))))}
