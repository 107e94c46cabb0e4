"""A time-delay network over a whole utterance's morae, which hears phrase boundaries and accent types.

It is asked in three ways. Without phrases, it gives the odds of a boundary at each gap. Given the phrases, it gives
their types. Given the phrases and no tune, it gives the types that it expects before it listens.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..formats.arrays import Arrays, nest, unnest
from ..learn.named import Columns, matrix_of
from ..learn.tdnn import Tdnn
from .inputs import Inputs

# The outputs for each mora. A nucleus on a phrase's last mora stands for type 0.
NUCLEUS, BOUNDARY = range(2)
# Blank rows around an utterance, as between those of a training batch.
MARGIN = 3


@dataclass(frozen=True)
class ContourNetwork:
    names: tuple[str, ...]
    # Their outputs are averaged.
    members: tuple[Tdnn, ...]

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
            arrays |= nest(f"member{number}", member.arrays)
        return arrays

    @classmethod
    def unpack(cls, arrays: Arrays) -> ContourNetwork:
        count = sum(name.endswith(".input.weights") for name in arrays)
        members = tuple(Tdnn(unnest(f"member{number}", arrays)) for number in range(count))
        return cls(tuple(arrays["names"].tobytes().decode().split("\n")), members)


def _by_phrase(scores: np.ndarray, edges: Sequence[int]) -> list[np.ndarray]:
    return [np.roll(own - np.logaddexp.reduce(own), 1) for own in np.split(scores, edges[1:-1])]
