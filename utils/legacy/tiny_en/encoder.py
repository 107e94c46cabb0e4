"""Whisper tiny.en's encoder, frozen, in numpy. CTranslate2 is its oracle, but gives the last layer only."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numba
import numpy as np

from ...english.acoustic.front_end import log_mels
from ...formats.arrays import Arrays
from .encoder_weights import read_weights, weights_path

WIDTH, LAYERS = 384, 4

_HEADS = 6
# The encoder takes 30 s at most, and attention costs the square of the length. So a recording of more frames than
# the first figure is heard in pieces of the second, each with the third as context on both sides.
_LONGEST_WHOLE, _PIECE, _CONTEXT = 900, 600, 100


class Encoder:
    def __init__(self, weights: Arrays) -> None:
        # A product with a short utterance is a quarter faster when the weights lie as their transpose does.
        self._weights = {name: np.asfortranarray(w) if "/linear_" in name else w for name, w in weights.items()}

    def encode(self, samples: np.ndarray, layers: Sequence[int]) -> np.ndarray:
        """The outputs of `layers`, from 1, each normalised, side by side. Frame i is centred on i × 20 ms."""
        mels = log_mels(samples)
        frames = len(mels) // 2
        if frames <= _LONGEST_WHOLE:
            return self._side_by_side(mels, layers)
        pieces = []
        for start in range(0, frames, _PIECE):
            first = max(start - _CONTEXT, 0)
            states = self._side_by_side(mels[2 * first : 2 * (start + _PIECE + _CONTEXT)], layers)
            pieces.append(states[start - first :][:_PIECE])
        return np.vstack(pieces)

    def layer_outputs(self, mels: np.ndarray, depth: int = LAYERS) -> list[np.ndarray]:
        hidden = self._convolved("conv2", self._convolved("conv1", mels, stride=1), stride=2)
        hidden += self._weights["position_encodings/encodings"][: len(hidden)]
        outputs = []
        for layer in range(depth):
            hidden = hidden + self._attention(f"layer_{layer}/self_attention", hidden)
            hidden += self._feed_forward(f"layer_{layer}/ffn", hidden)
            outputs.append(hidden)
        return outputs

    def layer_norm(self, name: str, hidden: np.ndarray) -> np.ndarray:
        return _standardised(hidden) * self._weights[f"{name}/gamma"] + self._weights[f"{name}/beta"]

    def _side_by_side(self, mels: np.ndarray, layers: Sequence[int]) -> np.ndarray:
        outputs = self.layer_outputs(mels, max(layers))
        return np.hstack([_standardised(outputs[layer - 1]) for layer in layers])

    def _convolved(self, name: str, frames: np.ndarray, stride: int) -> np.ndarray:
        kernel = self._weights[f"{name}/weight"]
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(frames, ((1, 1), (0, 0))), 3, axis=0)[::stride]
        products = windows.reshape(len(windows), -1) @ kernel.reshape(len(kernel), -1).T
        return _gelu(products + self._weights[f"{name}/bias"])

    def _linear(self, name: str, inputs: np.ndarray) -> np.ndarray:
        outputs = inputs @ self._weights[f"{name}/weight"].T
        outputs += self._weights[f"{name}/bias"]
        return outputs

    def _attention(self, name: str, hidden: np.ndarray) -> np.ndarray:
        projected = self._linear(f"{name}/linear_0", self.layer_norm(f"{name}/layer_norm", hidden))
        queries, keys, values = projected.reshape(len(hidden), 3, _HEADS, -1).transpose(1, 2, 0, 3)
        mixed = []
        for query, key, value in zip(queries, keys, values, strict=True):
            shares = (query * query.shape[1] ** -0.5) @ key.T
            shares -= shares.max(axis=1, keepdims=True)
            # Lower values would turn into subnormal numbers, which slow a matrix product manyfold.
            np.exp(np.maximum(shares, -50, out=shares), out=shares)
            mixed.append(shares @ value / shares.sum(axis=1, keepdims=True))
        return self._linear(f"{name}/linear_1", np.hstack(mixed))

    def _feed_forward(self, name: str, hidden: np.ndarray) -> np.ndarray:
        inner = self._linear(f"{name}/linear_0", self.layer_norm(f"{name}/layer_norm", hidden))
        return self._linear(f"{name}/linear_1", _gelu(inner))


def encoder() -> Encoder:
    return _encoder_at(weights_path())


@cache
def _encoder_at(path: Path) -> Encoder:
    return Encoder(read_weights(path))


def _standardised(hidden: np.ndarray) -> np.ndarray:
    centred = hidden - hidden.mean(axis=1, keepdims=True)
    centred /= np.sqrt(np.einsum("ij,ij->i", centred, centred) / hidden.shape[1] + 1e-5)[:, None]
    return centred


@numba.njit(cache=True, fastmath=True, error_model="numpy")
def _gelu(values: np.ndarray) -> np.ndarray:
    """In place. The error function is Abramowitz and Stegun's 7.1.28: within 3e-7, and with no exponential."""
    real = np.float32
    flat = values.reshape(-1)
    for index in range(len(flat)):
        x = flat[index]
        z = min(abs(x), real(8.0)) * real(0.70710678)
        series = real(0.0001520143) + z * (real(0.0002765672) + z * real(0.0000430638))
        base = real(1.0) + z * (real(0.0705230784) + z * (real(0.0422820123) + z * (real(0.0092705272) + z * series)))
        for _ in range(4):
            base *= base
        flat[index] = max(x, real(0.0)) - real(0.5) * abs(x) / base
    return values
