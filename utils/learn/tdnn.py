"""A time-delay network: a projection of each frame, residual dilated convolutions over time, and linear outputs.

scikit-learn's networks see one row at a time and have one loss, and a deep learning framework would outweigh all the
other dependencies together. So the gradient is written out here, and a test holds it to finite differences.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numba
import numpy as np

from ..formats.arrays import Arrays

# From a sequence's outputs to its loss and the loss's gradient by them.
Loss = Callable[[np.ndarray], tuple[float, np.ndarray]]

_MASK_VALUES = 1 << 22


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


class TdnnTrainer:
    """Adam with decoupled weight decay, and dropout on the inputs and on each block's contribution."""

    def __init__(self, inputs: int, width: int, blocks: int, outputs: int, dropout: float, seed: int) -> None:
        self._rng = np.random.default_rng(seed)
        shapes = {
            "input": (inputs, width),
            **{f"block{block}": (width, 3 * width) for block in range(blocks)},
            "output": (width, outputs),
        }
        arrays = {}
        for layer, shape in shapes.items():
            is_block = layer.startswith("block")
            deviation = (0.3 if is_block else 1.0) / np.sqrt(shape[0])
            arrays[f"{layer}.weights"] = self._rng.normal(0, deviation, shape).astype(np.float32)
            arrays[f"{layer}.biases"] = np.zeros(width if is_block else shape[1], np.float32)
        self.network = Tdnn(arrays)
        self._moments = {name: np.zeros((2, array.size), np.float32) for name, array in arrays.items()}
        self._steps = 0
        # Drawing a fresh mask would cost as much as the layer, so each is a random stretch of this one.
        self._masks = ((self._rng.random(_MASK_VALUES) >= dropout) / (1 - dropout)).astype(np.float32)

    def step(self, inputs: np.ndarray, loss: Loss, learning_rate: float, weight_decay: float) -> float:
        value, gradients = self.gradients(inputs, loss)
        self._steps += 1
        for name, array in self.network.arrays.items():
            decay = weight_decay if name.endswith("weights") else 0.0
            _adam(array.reshape(-1), gradients[name].ravel(), self._moments[name], self._steps, learning_rate, decay)
        return value

    def gradients(self, inputs: np.ndarray, loss: Loss) -> tuple[float, Arrays]:
        network = self.network
        inputs = inputs * self._mask(inputs.shape)
        hiddens, gates = [np.maximum(network.affine("input", inputs), 0)], []
        for block in range(network.blocks):
            total = network.convolved(block, hiddens[-1])
            gates.append((total > 0) * self._mask(total.shape))
            hiddens.append(hiddens[-1] + total * gates[-1])
        value, by_output = loss(network.affine("output", hiddens[-1]))
        gradients = {"output.weights": hiddens[-1].T @ by_output, "output.biases": by_output.sum(axis=0)}
        by_hidden = by_output @ network.arrays["output.weights"].T
        for block in reversed(range(network.blocks)):
            by_total, step = by_hidden * gates[block], 2**block
            by_taps = np.zeros((len(by_total), 3 * by_total.shape[1]), by_total.dtype)
            from_before, from_here, from_after = np.hsplit(by_taps, 3)
            from_before[:-step], from_here[:], from_after[step:] = by_total[step:], by_total, by_total[:-step]
            gradients[f"block{block}.weights"] = hiddens[block].T @ by_taps
            gradients[f"block{block}.biases"] = by_total.sum(axis=0)
            by_hidden += by_taps @ network.arrays[f"block{block}.weights"].T
        by_hidden *= hiddens[0] > 0
        return value, gradients | {"input.weights": inputs.T @ by_hidden, "input.biases": by_hidden.sum(axis=0)}

    def _mask(self, shape: tuple[int, ...]) -> np.ndarray:
        size = shape[0] * shape[1]
        if size >= _MASK_VALUES:
            return np.resize(self._masks, shape)
        return self._masks[self._rng.integers(_MASK_VALUES - size) :][:size].reshape(shape)


@numba.njit(cache=True, fastmath=True, error_model="numpy")
def _adam(values: np.ndarray, gradient: np.ndarray, moments: np.ndarray, step: int, rate: float, decay: float) -> None:
    real = np.float32
    size, kept = real(rate * np.sqrt(1 - 0.99**step) / (1 - 0.9**step)), real(1 - rate * decay)
    means, squares = moments[0], moments[1]
    for k in range(len(values)):
        # The small constants keep the moments of a dead unit from becoming subnormal, which is slow.
        means[k] += real(0.1) * (gradient[k] - means[k]) + real(1e-20)
        squares[k] += real(0.01) * (gradient[k] * gradient[k] - squares[k]) + real(1e-16)
        values[k] = kept * values[k] - size * means[k] / np.sqrt(squares[k])
