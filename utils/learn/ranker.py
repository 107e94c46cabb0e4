"""A choice among candidates that are described by named, sparse features, as an ONNX graph runs it.

It scores each candidate once for every head. Head 0 has learnt from all the examples, and each other from one source.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..formats.arrays import Arrays
from ..formats.onnx_session import open_session

# For each candidate, its features, each written "template=value".
Candidates = Sequence[Sequence[str]]

INPUT, OUTPUT = "features", "scores"


class Example(NamedTuple):
    candidates: Candidates
    # Any one of these is right.
    right: Collection[int]
    weight: float = 1.0
    # The head of its source; 0 for one that every source would agree with.
    head: int = 0


@dataclass(frozen=True)
class RankerSettings:
    # Hidden layers of this width lie side by side, each with its own loss.
    members: int = 3
    width: int = 32
    epochs: int = 5
    learning_rate: float = 0.05
    # The share of the templates that is hidden from each example.
    dropout: float = 0.3
    # The share of the examples that is taken to be mislabelled, so that those do not drag the weights far.
    noise: float = 0.0
    # A feature needs so many examples for a weight, and so many for an embedding and a weight for each source.
    least_count: int = 2
    least_embedded: int = 12


@dataclass(frozen=True)
class Ranker:
    # The graph numbers them from 1, and takes 0 for none.
    features: Sequence[str]
    graph: bytes

    def scores(self, candidates: Candidates) -> np.ndarray:
        """Shape (candidates, heads)."""
        known = self._numbers
        numbers = np.zeros((max(len(candidates), 1), max(map(len, candidates), default=0) + 1), np.int64)
        for row, names in zip(numbers, candidates, strict=False):
            row[: len(names)] = [known.get(name, 0) for name in names]
        return self._session.run(None, {INPUT: numbers})[0][: len(candidates)].astype(float)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return dict(zip(self.features, range(1, len(self.features) + 1), strict=True))

    @cached_property
    def _session(self) -> Any:
        return open_session(self.graph)

    def pack(self) -> Arrays:
        return {
            "features": np.frombuffer("\n".join(self.features).encode(), np.uint8),
            "onnx": np.frombuffer(self.graph, np.uint8),
        }

    @classmethod
    def unpack(cls, arrays: Arrays) -> Ranker:
        return cls(arrays["features"].tobytes().decode().split("\n"), arrays["onnx"].tobytes())
