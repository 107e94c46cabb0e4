"""A time-delay network: a projection of each frame, residual dilated convolutions over time, and linear outputs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..formats.arrays import Arrays


@dataclass(frozen=True)
class Tdnn:
    # "input", "block0"… and "output", each with ".weights" and ".biases". Block k looks 2^k frames each way.
    arrays: Arrays

    @property
    def blocks(self) -> int:
        return len(self.arrays) // 2 - 2

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """From shape (frames, inputs) to (frames, outputs). Beyond its ends, a sequence is taken to stay as it is."""
        reach = 2**self.blocks
        hidden = np.pad(np.maximum(self.affine("input", inputs), 0), ((reach, reach), (0, 0)), mode="edge")
        for block in range(self.blocks):
            hidden += np.maximum(self.convolved(block, hidden), 0)
        return self.affine("output", hidden[reach:-reach])

    def affine(self, layer: str, inputs: np.ndarray) -> np.ndarray:
        return inputs @ self.arrays[f"{layer}.weights"] + self.arrays[f"{layer}.biases"]

    def convolved(self, block: int, hidden: np.ndarray) -> np.ndarray:
        step = 2**block
        from_before, from_here, from_after = np.hsplit(hidden @ self.arrays[f"block{block}.weights"], 3)
        total = from_here + self.arrays[f"block{block}.biases"]
        total[step:] += from_before[:-step]
        total[:-step] += from_after[step:]
        return total
