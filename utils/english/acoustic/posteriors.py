"""What the phone network says of each frame."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ...hsmm.network import Network
from ..phones import PHONES, VOWELS
from .front_end import FRAME_SECONDS

PHONE_NUMBERS = {phone: number for number, phone in enumerate(PHONES)}
IS_VOWEL = np.array([phone in VOWELS for phone in PHONES])
# Phone k has the states 2k and 2k + 1, and the CTC label k. The last of each is silence, or the blank.
SILENT_STATE, BLANK = 2 * len(PHONES), len(PHONES)

# The network's outputs.
STATE_OUTPUTS = slice(0, SILENT_STATE + 1)
CTC_OUTPUTS = slice(STATE_OUTPUTS.stop, STATE_OUTPUTS.stop + BLANK + 1)

_MUTED_LOGIT, _LOOP_WEIGHT = 12.0, -2.0


@dataclass(frozen=True)
class Posteriors:
    # Shape (frames, outputs).
    logits: np.ndarray
    # The time in the recording of the middle of frame 0.
    origin: float

    def __len__(self) -> int:
        return len(self.logits)

    @cached_property
    def states(self) -> np.ndarray:
        """Log probabilities of each phone's first and second half, and of silence."""
        return log_softmax(self.logits[:, STATE_OUTPUTS])

    @cached_property
    def ctc(self) -> np.ndarray:
        return log_softmax(self.logits[:, CTC_OUTPUTS])

    @cached_property
    def speaking(self) -> np.ndarray:
        """The probability that a frame is not silent."""
        return 1 - np.exp(self.states[:, SILENT_STATE])

    def phones_heard(self, start: int, stop: int) -> list[str]:
        """The best path through some frames, with no text to follow."""
        visits = _phone_loop().decode(self.states[start:stop].T).visits
        return [PHONES[visit.node] for visit in visits if visit.node < len(PHONES)]

    def seconds(self, edge: int) -> float:
        """When a frame begins."""
        return round(max(self.origin + (edge - 0.5) * FRAME_SECONDS, 0.0), 3)

    def frames(self, start: float, end: float) -> slice:
        """Those between two times; never none."""
        first, stop = (round((time - self.origin) / FRAME_SECONDS + 0.5) for time in (start, end))
        first = min(max(first, 0), len(self) - 1)
        return slice(first, max(stop, first + 1))

    def muted(self, spans: Iterable[tuple[int, int]]) -> Posteriors:
        """With silence in place of some spans of frames."""
        logits = self.logits.copy()
        for start, stop in spans:
            logits[start:stop, : CTC_OUTPUTS.stop] = 0
            logits[start:stop, [STATE_OUTPUTS.stop - 1, CTC_OUTPUTS.stop - 1]] = _MUTED_LOGIT
        return replace(self, logits=logits)


def log_softmax(logits: np.ndarray) -> np.ndarray:
    shifted = np.maximum(logits - logits.max(axis=1, keepdims=True), -40)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))


@cache
def _phone_loop() -> Network:
    """Node k is phone k, and the last is silence."""
    network = Network()
    nodes = [network.add([2 * number, 2 * number + 1], [0, 0], [0, 0]) for number in range(len(PHONES))]
    nodes.append(network.add([SILENT_STATE], [0], [0]))
    for source, target in itertools.product([None, *nodes], repeat=2):
        network.link(source, target, _LOOP_WEIGHT)
    return network
