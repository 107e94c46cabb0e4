"""Left-to-right discrete HMMs over short code sequences, trained by hmmlearn."""

from __future__ import annotations

import logging
from dataclasses import dataclass

import numpy as np

# Counts added to every code and transition, so that nothing unseen in training is impossible.
_SMOOTHING = 0.3


@dataclass(frozen=True)
class DiscreteHmm:
    """As in HTK, a path starts in the first state, skips none, and leaves from the last."""

    stay: np.ndarray  # (states,)
    emissions: np.ndarray  # (states, codes)

    def log_likelihoods(self, sequences: np.ndarray) -> np.ndarray:
        """The forward algorithm on all rows of `sequences` at once; hmmlearn takes them one call at a time."""
        forward = np.zeros((len(sequences), len(self.stay)))
        forward[:, 0] = self.emissions[0, sequences[:, 0]]
        for column in sequences.T[1:]:
            moved = forward[:, :-1] * (1 - self.stay[:-1])
            forward *= self.stay
            forward[:, 1:] += moved
            forward *= self.emissions[:, column].T
        return np.log(forward[:, -1] * (1 - self.stay[-1]))


def train_discrete_hmm(sequences: np.ndarray, states: int, codes: int, iterations: int) -> DiscreteHmm:
    """Baum-Welch from an even segmentation. `sequences` has shape (count, length), with length ≥ states.

    hmmlearn has no final state, and is slow on many short sequences. One extra state that emits an
    end mark solves both: the sequences become a single one, and each must end in the last real state.
    """
    from hmmlearn.hmm import CategoricalHMM

    length = sequences.shape[1]
    allowed_moves = np.eye(states + 1) + np.roll(np.eye(states + 1), 1, axis=1)
    allowed_moves[-1, -1] = 0
    allowed_codes = np.zeros((states + 1, codes + 1))
    allowed_codes[:-1, :-1] = allowed_codes[-1, -1] = 1
    counts = _SMOOTHING * allowed_codes
    np.add.at(counts, (np.arange(length) * states // length, sequences), 1)
    model = CategoricalHMM(
        states + 1,
        n_features=codes + 1,
        transmat_prior=1 + _SMOOTHING * allowed_moves,
        emissionprob_prior=1 + _SMOOTHING * allowed_codes,
        params="te",
        init_params="",
        n_iter=1,
        implementation="scaling",
    )
    model.startprob_ = np.eye(states + 1)[0]
    model.transmat_ = allowed_moves / allowed_moves.sum(axis=1, keepdims=True)
    model.emissionprob_ = counts / counts.sum(axis=1, keepdims=True)
    joined = np.column_stack([sequences, np.full(len(sequences), codes)]).reshape(-1, 1)
    # It would warn of every class with fewer codes than parameters, which the smoothing is there for.
    logging.getLogger("hmmlearn.base").setLevel(logging.ERROR)
    # One pass per call: smoothing can lower the likelihood a little, which hmmlearn would warn of.
    for _ in range(1 if states == length else iterations):
        model.fit(joined)
    return DiscreteHmm(np.diag(model.transmat_)[:-1].copy(), model.emissionprob_[:-1, :-1])
