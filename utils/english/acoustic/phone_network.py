"""The neural acoustic model: time-delay networks over the frozen encoder."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...formats.arrays import Arrays, nest, unnest
from ...learn.tdnn import Tdnn
from .encoder import WIDTH
from .encoding import Encoding, encode_speech
from .model import Heard
from .posteriors import Posteriors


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

    def hear(self, samples: np.ndarray, start: float, end: float) -> Heard:
        encoding = encode_speech(samples, start, end)
        return Heard(self.posteriors(encoding), encoding.states)

    def posteriors(self, encoding: Encoding) -> Posteriors:
        inputs = layer_columns(encoding.states, self.layers).astype(np.float32)
        return Posteriors(np.mean([m.network.predict(inputs) for m in self.members], axis=0), encoding.origin)

    def not_trained_on(self, speaker: str) -> PhoneNetwork:
        """The members that never learnt from a training speaker; all of them for any other."""
        members = tuple(member for member in self.members if speaker in member.held_out)
        return PhoneNetwork(self.layers, members or self.members)

    @classmethod
    def joined(cls, parts: Sequence[PhoneNetwork]) -> PhoneNetwork:
        return cls(parts[0].layers, tuple(member for part in parts for member in part.members))

    def pack(self) -> tuple[dict[str, Any], Arrays]:
        arrays: Arrays = {}
        for number, member in enumerate(self.members):
            arrays |= nest(f"member{number}", {k: v.astype(np.float16) for k, v in member.network.arrays.items()})
        return {"layers": self.layers, "held_out": [member.held_out for member in self.members]}, arrays

    @classmethod
    def unpack(cls, header: dict[str, Any], arrays: Arrays) -> PhoneNetwork:
        members = []
        for number, speakers in enumerate(header["held_out"]):
            own = {name: array.astype(np.float32) for name, array in unnest(f"member{number}", arrays).items()}
            members.append(Member(Tdnn(own), tuple(speakers)))
        return cls(tuple(header["layers"]), tuple(members))


def layer_columns(states: np.ndarray, layers: Sequence[int]) -> np.ndarray:
    return np.hstack([states[:, (layer - 1) * WIDTH : layer * WIDTH] for layer in layers])
