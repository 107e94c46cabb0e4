"""Output densities: one diagonal Gaussian mixture per state and stream."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numba
import numpy as np

_LEAST_OCCUPANCY = 1e-5
_LEAST_COMPONENT_FRAMES = 2.0
_LEAST_WEIGHT = 1e-4


@dataclass(frozen=True)
class Stream:
    """The densities of the feature columns from `first` on."""

    first: int
    weights: np.ndarray  # (states, components)
    means: np.ndarray  # (states, components, dimensions)
    variances: np.ndarray  # like means

    @property
    def columns(self) -> slice:
        return slice(self.first, self.first + self.means.shape[2])

    @cached_property
    def _coefficients(self) -> np.ndarray:
        """A weighted log density is linear in (x², x, 1), so one matrix product scores every component."""
        precision = 1 / self.variances
        constant = np.log(self.weights) - 0.5 * (np.log(2 * np.pi * self.variances) + self.means**2 * precision).sum(2)
        return np.concatenate([-0.5 * precision, self.means * precision, constant[:, :, None]], axis=2)

    def moments(self, frames: np.ndarray) -> np.ndarray:
        return _moments(frames, self.first, self.means.shape[2])

    def component_scores(self, moments: np.ndarray, states: np.ndarray) -> np.ndarray:
        """Shape (len(states), components, frames)."""
        coefficients = self._coefficients[states]
        return (coefficients.reshape(-1, moments.shape[1]) @ moments.T).reshape(len(states), -1, len(moments))

    def scores(self, frames: np.ndarray, states: np.ndarray) -> np.ndarray:
        """Log densities, shape (len(states), frames)."""
        return mix(self.component_scores(self.moments(frames), states))

    def empty_statistics(self) -> np.ndarray:
        """Sums of (x², x, 1) for each state and component."""
        return np.zeros((*self.weights.shape, 2 * self.means.shape[2] + 1))

    def reestimated(self, statistics: np.ndarray, variance_floor: np.ndarray) -> Stream:
        """A component that saw too few frames keeps its old shape, so no class can turn into NaN."""
        size = self.means.shape[2]
        counts = statistics[:, :, -1]
        seen = (counts >= _LEAST_COMPONENT_FRAMES)[:, :, None]
        averages = statistics / np.maximum(counts, 1e-10)[:, :, None]
        means = np.where(seen, averages[:, :, size:-1], self.means)
        variances = np.where(seen, averages[:, :, :size] - means**2, self.variances)
        totals = counts.sum(axis=1, keepdims=True)
        weights = np.where(totals > 0, np.maximum(counts / np.maximum(totals, 1e-10), _LEAST_WEIGHT), self.weights)
        weights /= weights.sum(axis=1, keepdims=True)
        return Stream(self.first, weights, means, np.maximum(variances, variance_floor[self.columns]))

    def split(self, components: int) -> Stream:
        """Grow each mixture as HTK does: halve the heaviest component, and move the halves apart."""
        weights, means, variances = self.weights.copy(), self.means.copy(), self.variances
        states = np.arange(len(weights))
        while weights.shape[1] < components:
            heaviest = states, weights.argmax(axis=1)
            step = 0.2 * np.sqrt(variances[heaviest])
            weights[heaviest] /= 2
            means[heaviest] -= step
            weights = np.column_stack([weights, weights[heaviest]])
            means = np.concatenate([means, (means[heaviest] + 2 * step)[:, None]], axis=1)
            variances = np.concatenate([variances, variances[heaviest][:, None]], axis=1)
        return Stream(self.first, weights, means, variances)


def mix(component_scores: np.ndarray) -> np.ndarray:
    """Log-sum over the components."""
    if component_scores.shape[1] == 1:
        return component_scores[:, 0]
    best = component_scores.max(axis=1)
    # Single precision is ample for shares of the best component, and has a vectorised exp.
    shares = np.exp(np.maximum((component_scores - best[:, None]).astype(np.float32), -60))
    return best + np.log(shares.sum(axis=1))


@numba.njit(cache=True)
def _moments(frames: np.ndarray, first: int, size: int) -> np.ndarray:
    moments = np.ones((len(frames), 2 * size + 1))
    for t in range(len(frames)):
        for d in range(size):
            value = np.float64(frames[t, first + d])
            moments[t, d] = value * value
            moments[t, size + d] = value
    return moments


@numba.njit(cache=True, fastmath=True)
def accumulate(
    statistics: np.ndarray,
    moments: np.ndarray,
    states: np.ndarray,
    occupancy: np.ndarray,
    component_scores: np.ndarray,
    scores: np.ndarray,
) -> None:
    """Add each frame to each component by its share of the state's occupancy, shape (len(states), frames)."""
    for j in range(len(states)):
        for t in range(len(moments)):
            if occupancy[j, t] > _LEAST_OCCUPANCY:
                for m in range(component_scores.shape[1]):
                    share = occupancy[j, t] * np.exp(component_scores[j, m, t] - scores[j, t])
                    for d in range(moments.shape[1]):
                        statistics[states[j], m, d] += share * moments[t, d]
