"""Networks that choose a word's stressed syllable from its prosody and the encoder's states over each vowel."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...english.acoustic.front_end import FRAME_SECONDS
from ...english.alignment.words import AlignedWord
from ...formats.arrays import Arrays
from ...formats.text import JsonObject
from ...learn.named import matrix_of
from ..tiny_en.encoding import Encoding
from ..tiny_en.phone_network import PhoneNetwork, layer_columns

_CLIP = 5.0


def vowel_states(encoding: Encoding, word: AlignedWord, layers: Sequence[int]) -> np.ndarray:
    """The mean state over each vowel, where a frame counts as far as it lies inside. Shape (syllables, states)."""
    means = []
    for syllable in word.syllables:
        start, end = (np.array(word.times[syllable.vowel : syllable.vowel + 2]) - encoding.origin) / FRAME_SECONDS + 0.5
        frames = np.arange(int(start), int(end) + 1)
        inside = np.maximum(np.minimum(frames + 1, end) - np.maximum(frames, start), 1e-6)
        means.append(inside @ encoding.states[frames.clip(0, len(encoding.states) - 1)] / inside.sum())
    return layer_columns(np.array(means, np.float32), layers)


@dataclass(frozen=True)
class StressNetwork:
    # The named inputs, which stand before the states.
    names: tuple[str, ...]
    mean: np.ndarray
    scale: np.ndarray
    committee: PhoneNetwork

    def scores(self, columns: Mapping[str, np.ndarray], encoding: Encoding, word: AlignedWord) -> np.ndarray:
        """A log score for each syllable."""
        inputs = np.hstack([matrix_of(columns, self.names), vowel_states(encoding, word, self.committee.layers)])
        inputs = np.clip((inputs - self.mean) / self.scale, -_CLIP, _CLIP)
        return np.mean([m.network.predict(inputs)[:, 0] for m in self.committee.members], axis=0)

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> StressNetwork:
        return cls(tuple(header["inputs"]), arrays["mean"], arrays["scale"], PhoneNetwork.unpack(header, arrays))
