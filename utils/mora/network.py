"""A time-delay network over a whole utterance's morae, which hears phrase boundaries and accent types.

It is asked in three ways. Without phrases, it gives the odds of a boundary at each gap. Given the phrases, it gives
their types. Given the phrases and no tune, it gives the types that it expects before it listens.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from ..formats.arrays import Arrays
from ..formats.onnx_session import open_session
from ..learn.named import Columns, matrix_of
from .inputs import Inputs

# The outputs for each mora. A nucleus on a phrase's last mora stands for type 0.
NUCLEUS, BOUNDARY = range(2)
# Blank rows around an utterance, as between those of a training batch.
MARGIN = 3
INPUT, OUTPUT = "morae", "scores"


class Member(Protocol):
    @property
    def arrays(self) -> Arrays:
        """Its weights by name, to train on from."""

    def predict(self, inputs: np.ndarray) -> np.ndarray: ...


@dataclass(frozen=True)
class Graph:
    onnx: bytes

    @property
    def arrays(self) -> Arrays:
        from onnx import load_from_string, numpy_helper

        return {own.name: numpy_helper.to_array(own) for own in load_from_string(self.onnx).graph.initializer}

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        return self._session.run(None, {INPUT: inputs})[0]

    @cached_property
    def _session(self) -> Any:
        return open_session(self.onnx)


@dataclass(frozen=True)
class ContourNetwork:
    names: tuple[str, ...]
    # Their outputs are averaged.
    members: tuple[Member, ...]

    def boundary_odds(self, inputs: Inputs) -> np.ndarray:
        """The log odds of a boundary after each mora but the last."""
        return self._outputs(inputs.unphrased())[:-1, BOUNDARY]

    def type_scores(self, inputs: Inputs, edges: Sequence[int]) -> list[np.ndarray]:
        """Each phrase's log probabilities of the types 0 to morae - 1."""
        return _by_phrase(self._outputs(inputs.phrased(edges))[:, NUCLEUS], edges)

    def type_priors(self, inputs: Inputs, edges: Sequence[int]) -> list[np.ndarray]:
        return _by_phrase(self._outputs(inputs.unheard(edges))[:, NUCLEUS], edges)

    def _outputs(self, columns: Columns) -> np.ndarray:
        matrix = np.pad(matrix_of(columns, self.names), ((MARGIN, MARGIN), (0, 0)))
        return np.mean([member.predict(matrix) for member in self.members], axis=0, dtype=float)[MARGIN:-MARGIN]

    def pack(self) -> Arrays:
        arrays = {"names": np.frombuffer("\n".join(self.names).encode(), np.uint8)}
        for number, member in enumerate(self.members):
            assert isinstance(member, Graph)
            arrays[f"member{number}.onnx"] = np.frombuffer(member.onnx, np.uint8)
        return arrays


def _by_phrase(scores: np.ndarray, edges: Sequence[int]) -> list[np.ndarray]:
    return [np.roll(own - np.logaddexp.reduce(own), 1) for own in np.split(scores, edges[1:-1])]
