"""The neural acoustic model: time-delay networks over the frozen encoder."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...english.acoustic.model import Heard
from ...english.acoustic.posteriors import Posteriors
from ...formats.arrays import Arrays, unnest
from ...formats.text import JsonObject
from ..tdnn import Tdnn
from .encoder import WIDTH
from .encoding import Encoding, encode_speech


@dataclass(frozen=True)
class Member:
    network: Tdnn
    # The speakers that were kept from it, so that it can hear them as a user's voice will be heard.
    held_out: tuple[str, ...]


@dataclass(frozen=True)
class PhoneNetwork:
    """A committee, whose members' logits are averaged."""

    # The encoder's layers that it reads, from 1.
    layers: tuple[int, ...]
    members: tuple[Member, ...]
    digest = "format 2"

    def hear(self, samples: np.ndarray, start: float, end: float) -> Heard:
        encoding = encode_speech(samples, start, end)
        return Heard(self.posteriors(encoding), encoding.states)

    encode = staticmethod(encode_speech)

    def posteriors(self, encoding: Encoding) -> Posteriors:
        inputs = layer_columns(encoding.states, self.layers).astype(np.float32)
        return Posteriors(np.mean([m.network.predict(inputs) for m in self.members], axis=0), encoding.origin)

    def not_trained_on(self, speaker: str) -> PhoneNetwork:
        """The members that never learnt from a training speaker; all of them for any other."""
        members = tuple(member for member in self.members if speaker in member.held_out)
        return PhoneNetwork(self.layers, members or self.members)

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> PhoneNetwork:
        members = []
        for number, speakers in enumerate(header["held_out"]):
            own = {name: array.astype(np.float32) for name, array in unnest(f"member{number}", arrays).items()}
            members.append(Member(Tdnn(own), tuple(speakers)))
        return cls(tuple(header["layers"]), tuple(members))


def layer_columns(states: np.ndarray, layers: Sequence[int]) -> np.ndarray:
    return np.hstack([states[:, (layer - 1) * WIDTH : layer * WIDTH] for layer in layers])
