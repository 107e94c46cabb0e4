"""True senone log-likelihoods under the Sphinx model.

pocketsphinx itself reports scores relative to each frame's best active state, from the top four
Gaussians only, so two of its searches cannot be compared. Here every Gaussian counts.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numba
import numpy as np

from . import files
from .frontend import CEPSTRA

# A few Gaussians of the model collapsed in training, and would spike on digital silence.
_VARIANCE_FLOOR = 4.0
_STREAMS = 3
_POSITIONS = {"inside": 0, "first": 1, "last": 2, "only": 3}

Unit = tuple[list[int], list[float], list[float]]


class SphinxModel:
    def __init__(self) -> None:
        directory = files.model_directory()
        self._definition = files.read_definition(directory / "mdef")
        self._index = {phone: index for index, phone in enumerate(self._definition.phones)}
        self._means = files.read_gaussians(directory / "means")
        variances = np.maximum(files.read_gaussians(directory / "variances"), _VARIANCE_FLOOR)
        self._precisions = 1 / variances
        constant = -0.5 * (np.log(2 * np.pi * variances) + self._means**2 * self._precisions).sum(3, keepdims=True)
        self._coefficients = np.concatenate(
            [-0.5 * self._precisions, self._means * self._precisions, constant], axis=3, dtype=np.float32
        )
        self._weights = files.read_mixture_weights(
            directory / "sendump", _STREAMS, self._means.shape[2], len(self._definition.codebooks)
        )
        transitions = files.read_transitions(directory / "transition_matrices")
        self._stay = np.log(np.diagonal(transitions, 0, 1, 2)).tolist()
        self._leave = np.log(np.diagonal(transitions, 1, 1, 2)).tolist()

    def unit(self, phone: str, left: str | None = None, right: str | None = None, position: str = "inside") -> Unit:
        """A phone's senones and its log probabilities to stay and to leave; context-free with no neighbours."""
        base = entry = self._index[phone]
        if left and right:
            found = self._definition.triphones[:, base, self._index[left], self._index[right]].tolist()
            entry = next((e for e in (found[_POSITIONS[position]], *found) if e >= 0), base)
        return self._definition.senones[entry].tolist(), self._stay[base], self._leave[base]

    def scores(self, features: np.ndarray, senones: np.ndarray) -> np.ndarray:
        """Log densities, shape (len(senones), frames)."""
        moments = _stream_moments(features)
        scores = np.empty((len(senones), len(features)), np.float32)
        for codebook, rows in self._by_codebook(senones):
            densities, levels = self._densities(codebook, moments)
            scores[rows] = np.log(self._weights[:, senones[rows]] @ densities).sum(axis=0) + levels
        return scores

    def fit_offset(self, features: np.ndarray, path: np.ndarray, prior_frames: float) -> tuple[np.ndarray, float]:
        """The offset to take from the statics so that they fit one senone per frame, and the score with it.

        This is one EM step. The prior pulls the offset to zero with the weight of so many frames.
        """
        moments = _stream_moments(features)
        pull, precision, score = np.zeros(CEPSTRA), np.full(CEPSTRA, 1e-9), 0.0
        for codebook, frames in self._by_codebook(path):
            densities, levels = self._densities(codebook, moments[:, :, frames])
            densities *= self._weights[:, path[frames]].transpose(0, 2, 1)
            totals = densities.sum(axis=1)
            score += float(np.log(totals).sum() + levels.sum())
            expected = (densities[0] / totals[0]).T @ self._coefficients[codebook, 0]
            pull -= (2 * expected[:, :CEPSTRA] * features[frames, :CEPSTRA] + expected[:, CEPSTRA:-1]).sum(axis=0)
            precision -= 2 * expected[:, :CEPSTRA].sum(axis=0)
        offset = pull / (precision * (1 + prior_frames / max(len(path), 1)))
        return offset, score + 0.5 * float(offset @ pull)

    def _by_codebook(self, senones: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
        codebooks = self._definition.codebooks[senones]
        for codebook in np.unique(codebooks).tolist():
            yield codebook, np.flatnonzero(codebooks == codebook)

    def _densities(self, codebook: int, moments: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each Gaussian's density over the frame's best, (streams, Gaussians, frames), and the log of the best."""
        densities = self._coefficients[codebook] @ moments
        levels = _subtract_best(densities)
        return np.exp(densities, out=densities), levels


@cache
def sphinx_model() -> SphinxModel:
    return SphinxModel()


def _stream_moments(features: np.ndarray) -> np.ndarray:
    streams = features.T.reshape(_STREAMS, CEPSTRA, -1)
    return np.concatenate([streams**2, streams, np.ones_like(streams[:, :1])], axis=1, dtype=np.float32)


@numba.njit(cache=True, fastmath=True)
def _subtract_best(scores: np.ndarray) -> np.ndarray:
    streams, gaussians, frames = scores.shape
    levels = np.zeros(frames, np.float32)
    # Lower values would turn into subnormal numbers, which slow a matrix product manyfold.
    lowest = np.float32(-50.0)
    for s in range(streams):
        best = scores[s, 0].copy()
        for g in range(1, gaussians):
            for t in range(frames):
                best[t] = max(best[t], scores[s, g, t])
        for g in range(gaussians):
            for t in range(frames):
                scores[s, g, t] = max(scores[s, g, t] - best[t], lowest)
        levels += best
    return levels
