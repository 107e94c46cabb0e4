"""Fitting the verdict to words that the network did not learn from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .verdict import Calibration, Evidence

_LEAST_ERRORS, _LEAST_RIGHT_WORDS = 20, 100
# What a rated error counts for in the fit, and a stress that WORLD moved, where a right word counts 1.
_ERROR_WEIGHT, _MOVED_WEIGHT = 4.0, 0.5
# Words that are surely right say nothing of where the line lies.
_MOST_EXPECTED = 0.8
_LEAST_LEVEL = 0.6


@dataclass(frozen=True)
class FalseAlarmLimits:
    """Shares of the words that nobody objects to. See `stress.best.verdict` in the config."""

    natives_accused: float
    learners_accused: float
    level: float
    learners_not_right: float
    # Probabilities, for `Calibration`.
    most_expected: tuple[float, float] = (0.5, 0.25)


class Rated(NamedTuple):
    # One list for each kind of natives' speech.
    natives: Sequence[Sequence[Evidence]]
    # Learners' words to which no rater objects, and to which most do.
    undisputed: Sequence[Evidence]
    errors: Sequence[Evidence]
    moved: Sequence[Evidence]


def calibrate(words: Rated, limits: FalseAlarmLimits) -> Calibration:
    if len(words.errors) < _LEAST_ERRORS or len(words.undisputed) < _LEAST_RIGHT_WORDS:
        return Calibration()
    right = [word for group in (*words.natives, words.undisputed) for word in group]
    in_sentences, alone = (
        _passed_by([word.level for word in right if word.alone == alone], limits.level, _LEAST_LEVEL)
        for alone in (False, True)
    )
    right_from = np.quantile([word.expected for word in words.undisputed], limits.learners_not_right)
    weights = _fitted((words.errors, _ERROR_WEIGHT), (words.moved, _MOVED_WEIGHT), right=right)
    found = Calibration(weights, 0.0, (in_sentences, alone), float(np.clip(right_from, 0.5, 0.9)), limits.most_expected)
    # It is no lower than it must be to catch every error that can be caught.
    least = min(filter(np.isfinite, map(found.misplaced, words.errors)), default=0.0) - 1e-6
    allowed = [(group, limits.natives_accused) for group in words.natives] + [
        (words.undisputed, limits.learners_accused)
    ]
    over = max(
        _passed_by([np.inf if found.is_level(word) else found.misplaced(word) for word in group], share, least)
        for group, share in allowed
    )
    return replace(found, misplaced_over=min(over, 1e9))


def _passed_by(values: Sequence[float], share: float, least: float) -> float:
    """At most this share of the values lie over it."""
    allowed = int(share * len(values))
    return float(max([least, *sorted(values, reverse=True)[allowed : allowed + 1]]))


def _fitted(*wrong: tuple[Sequence[Evidence], float], right: Sequence[Evidence]) -> dict[str, float]:
    from sklearn.linear_model import LogisticRegression

    rows = [(word, True, weight) for group, weight in wrong for word in group] + [(word, False, 1.0) for word in right]
    words, targets, weights = zip(*(row for row in rows if row[0].expected < _MOST_EXPECTED), strict=True)
    if len(set(targets)) < 2:
        return dict(Calibration().weights)
    fit = LogisticRegression(max_iter=1000).fit([list(word.inputs.values()) for word in words], targets, weights)
    return dict(zip(words[0].inputs, fit.coef_[0].tolist(), strict=True))
