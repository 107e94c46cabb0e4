"""Fitting the acoustic model's confidence to speakers whom it has not heard."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .acoustic_model import Calibration

_SHARPNESSES, _FLAT_BIASES = np.arange(0.4, 1.65, 0.05), np.arange(-2, 2.01, 0.1)
_LEAST_PHRASES = 100


class CalibrationPhrase(NamedTuple):
    # The uncalibrated log probabilities of its types, and how likely its label makes each.
    scores: np.ndarray
    label: np.ndarray


def fit_calibration(phrases: Sequence[CalibrationPhrase], start: Calibration) -> Calibration:
    """The one that makes the labels most probable. It expects as many flat phrases as the labels then do."""
    if len(phrases) < _LEAST_PHRASES:
        return start
    longest = max(len(phrase.scores) for phrase in phrases)
    scores = np.array([np.pad(p.scores, (0, longest - len(p.scores)), constant_values=-np.inf) for p in phrases])
    labels = np.array([np.pad(p.label, (0, longest - len(p.label))) for p in phrases])

    def likelihood(calibration: Calibration) -> float:
        chances = np.exp(calibration.sharpness * scores + calibration.flat_bias * (np.arange(longest) == 0))
        return np.log((chances * labels).sum(axis=1) / chances.sum(axis=1)).sum()

    grid = itertools.product(_SHARPNESSES.round(2).tolist(), _FLAT_BIASES.round(2).tolist())
    return max((replace(start, sharpness=a, flat_bias=b) for a, b in grid), key=likelihood)
