"""Linear-chain CRFs: trained by crfsuite, searched here, since crfsuite has no N-best and no constraints."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InritsuError
from ..formats.arrays import Arrays

Features = Sequence[Sequence[str]]


@dataclass(frozen=True)
class CrfSettings:
    l1: float = 0.05
    l2: float = 0.5
    iterations: int = 100


@dataclass(frozen=True)
class Crf:
    """Labels are the numbers from 0. A label that training never saw has no weights."""

    features: Sequence[str]
    weights: np.ndarray  # (features, labels)
    transitions: np.ndarray  # (labels, labels)

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.features)}

    def unary(self, items: Features) -> np.ndarray:
        """Shape (items, labels)."""
        rows = self._rows
        return np.array([self.weights[[rows[f] for f in item if f in rows]].sum(axis=0, dtype=float) for item in items])

    def pack(self) -> Arrays:
        names = np.frombuffer("\n".join(self.features).encode(), np.uint8)
        return {"features": names, "weights": self.weights, "transitions": self.transitions}

    @classmethod
    def unpack(cls, arrays: Arrays) -> Crf:
        return cls(arrays["features"].tobytes().decode().split("\n"), arrays["weights"], arrays["transitions"])


def fit_crfsuite(sequences: Sequence[Features], labels: Sequence[Sequence[int]], settings: CrfSettings) -> Any:
    from sklearn_crfsuite import CRF

    if not sequences:
        raise InritsuError(
            "no_training_data", "no labelled sentence is in the training split. Add some with `symbols`."
        )
    tagger = CRF(c1=settings.l1, c2=settings.l2, max_iterations=settings.iterations, all_possible_transitions=True)
    return tagger.fit(sequences, [list(map(str, row)) for row in labels])


def export_crf(tagger: Any, size: int) -> Crf:
    features = sorted({name for name, _ in tagger.state_features_})
    rows, size = (
        {name: row for row, name in enumerate(features)},
        max(size, *(int(label) + 1 for label in tagger.classes_)),
    )
    weights, transitions = np.zeros((len(features), size), np.float32), np.zeros((size, size))
    for (name, label), weight in tagger.state_features_.items():
        weights[rows[name], int(label)] = weight
    for (before, after), weight in tagger.transition_features_.items():
        transitions[int(before), int(after)] = weight
    return Crf(features, weights, transitions)


def train_crf(sequences: Sequence[Features], labels: Sequence[Sequence[int]], size: int, settings: CrfSettings) -> Crf:
    return export_crf(fit_crfsuite(sequences, labels, settings), size)


def n_best(unary: Sequence[np.ndarray], transitions: np.ndarray | None, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The `count` most probable label sequences, shape (count, positions), and their log probabilities.

    Position t may take the labels below len(unary[t]), less any whose score is -inf. The search is
    exact, and the probabilities sum to one over all the sequences that are allowed.
    """
    widest = max(map(len, unary))
    moves = (
        np.zeros((widest, widest))
        if transitions is None
        else np.pad(transitions, (0, max(widest - len(transitions), 0)))
    )
    # scores[label, rank]: the best partial sequences that end in each label.
    scores, totals, pointers = unary[0][:, None], unary[0], []
    for step in unary[1:]:
        move = moves[: len(scores), : len(step)].T
        extended = (scores[None] + move[:, :, None]).reshape(len(step), -1)
        order = np.argsort(-extended, axis=1, kind="stable")[:, :count]
        pointers.append((order, scores.shape[1]))
        scores = np.take_along_axis(extended, order, axis=1) + step[:, None]
        totals = np.logaddexp.reduce(totals + move, axis=1) + step
    best = np.argsort(-scores.ravel(), kind="stable")[:count]
    best = best[np.isfinite(scores.ravel()[best])]
    label, rank = np.divmod(best, scores.shape[1])
    path = [label]
    for order, width in reversed(pointers):
        label, rank = np.divmod(order[label, rank], width)
        path.append(label)
    return np.column_stack(path[::-1]), scores.ravel()[best] - np.logaddexp.reduce(totals)
