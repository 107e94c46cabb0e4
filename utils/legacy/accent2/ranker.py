"""Format 2's ranker: the sum of its features' weights, and a hidden layer over the sum of their embeddings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...formats.arrays import Arrays
from ...learn.ranker import Candidates


@dataclass(frozen=True)
class Ranker:
    # Those with embeddings come first. The members of the ensemble lie side by side in the hidden layer.
    features: Sequence[str]
    weights: np.ndarray  # (features,)
    embeddings: np.ndarray  # (embedded features, hidden units)
    outputs: np.ndarray  # (hidden units,)

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.features)}

    @cached_property
    def _single_precision(self) -> tuple[np.ndarray, np.ndarray]:
        """Half precision is for the file: sums of it are slow."""
        return self.weights.astype(np.float32), self.embeddings.astype(np.float32)

    def scores(self, candidates: Candidates) -> np.ndarray:
        rows, scores = self._rows, np.zeros(len(candidates))
        weights, embeddings = self._single_precision
        for index, names in enumerate(candidates):
            found = np.array([rows[name] for name in names if name in rows], int)
            hidden = embeddings[found[found < len(embeddings)]].sum(axis=0)
            scores[index] = weights[found].sum() + np.maximum(hidden, 0) @ self.outputs
        return scores

    @classmethod
    def unpack(cls, arrays: Arrays) -> Ranker:
        names = arrays["features"].tobytes().decode().split("\n")[: len(arrays["weights"])]
        return cls(names, arrays["weights"], arrays["embeddings"], arrays["outputs"])
