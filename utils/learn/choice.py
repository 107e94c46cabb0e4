"""Log-linear choice of one candidate out of several."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


def softmax(scores: np.ndarray, axis: int = -1) -> np.ndarray:
    shares = np.exp(scores - scores.max(axis=axis, keepdims=True))
    return shares / shares.sum(axis=axis, keepdims=True)


class Choices(NamedTuple):
    """Each candidate's features less those of the right one, padded to the longest list."""

    margins: np.ndarray  # (items, candidates, features)
    padding: np.ndarray  # (items, candidates): 0, or -inf where there is no candidate

    @classmethod
    def of(cls, candidates: Sequence[np.ndarray], right: Sequence[int]) -> Choices:
        margins = np.zeros((len(candidates), max(map(len, candidates)), candidates[0].shape[1]))
        padding = np.full(margins.shape[:2], -np.inf)
        for row, (features, answer) in enumerate(zip(candidates, right, strict=True)):
            margins[row, : len(features)], padding[row, : len(features)] = features - features[answer], 0.0
        return cls(margins, padding)

    def columns(self, chosen: Sequence[int]) -> Choices:
        return Choices(self.margins[:, :, list(chosen)], self.padding)

    def rows(self, chosen: np.ndarray) -> Choices:
        return Choices(self.margins[chosen], self.padding[chosen])

    def losses(self, weights: np.ndarray) -> np.ndarray:
        """Minus the log probability of the right candidate, for each item."""
        return np.logaddexp.reduce(self.margins @ weights + self.padding, axis=1)


def fit_weights(choices: Choices, ridge: float = 1.0) -> np.ndarray:
    """The non-negative weights that make the right candidates most probable.

    The ridge acts on features scaled to unit spread, and keeps the weights finite when no choice is wrong.
    """
    from scipy.optimize import minimize

    spread = np.sqrt((choices.margins**2).sum(axis=(0, 1)) / np.isfinite(choices.padding).sum()) + 1e-12
    margins = choices.margins / spread
    flat = margins.reshape(-1, len(spread))

    def objective(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores = margins @ weights + choices.padding
        totals = np.logaddexp.reduce(scores, axis=1, keepdims=True)
        gradient = np.exp(scores - totals).ravel() @ flat
        return totals.sum() + ridge * weights @ weights / 2, gradient + ridge * weights

    start = np.full(len(spread), 0.5)
    return minimize(objective, start, jac=True, method="L-BFGS-B", bounds=[(0, None)] * len(start)).x / spread
