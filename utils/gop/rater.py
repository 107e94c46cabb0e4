"""The rater network as the commands run it: an ONNX graph from evidence to scores and log odds."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..english.acoustic.posteriors import PHONE_NUMBERS
from ..english.phones import bare
from ..formats.onnx_session import open_session
from ..learn.named import matrix_of
from .evidence import Evidence


class Inputs(NamedTuple):
    """One reading. The first seven have a row for each phone."""

    phones: np.ndarray
    # The number of the phone's word among those that were said.
    words: np.ndarray
    gains: np.ndarray
    # The gains of the slots before and after it, and the log lengths of their best phones.
    added: np.ndarray
    added_lengths: np.ndarray
    measures: np.ndarray
    states: np.ndarray
    background: np.ndarray
    overall: np.ndarray


class Outputs(NamedTuple):
    """Ratings are shares of full marks, and all else is log odds. In training these are targets, or NaN for none."""

    phone: np.ndarray
    wrong: np.ndarray
    # Shape (phones, RIVALS): what was said, if the phone is wrong.
    said: np.ndarray
    # Shape (phones, PHONES): what it sounds like by the lowest layer's states alone.
    sound: np.ndarray
    # Shape (phones, 2): whether a phone was added before it, and after it.
    added: np.ndarray
    word: np.ndarray
    unsaid: np.ndarray
    # By ASPECTS.
    sentence: np.ndarray
    mismatch: np.ndarray
    # Whether it is everyday speech, by a home microphone or with an accent, and not a practised American reader's.
    everyday: np.ndarray
    # By the LEARNT_CAUSES of a warning.
    troubles: np.ndarray


@dataclass(frozen=True)
class Features:
    """The encoder's layers and the named measures that a rater reads."""

    layers: tuple[int, ...]
    phones: tuple[str, ...]
    overall: tuple[str, ...]

    def inputs(self, evidence: Evidence) -> Inputs:
        slots = evidence.slots_around
        return Inputs(
            np.array([PHONE_NUMBERS[bare(phone)] for phone in evidence.reading.phones], np.int64),
            evidence.word_numbers.astype(np.int64),
            evidence.gains,
            evidence.added[slots],
            np.log(np.maximum(np.diff(evidence.added_spans)[slots, 0], 1), dtype=np.float32),
            matrix_of(evidence.phones, self.phones),
            evidence.states[:-1],
            evidence.states[-1],
            matrix_of({name: np.array(value) for name, value in evidence.overall.items()}, self.overall),
        )


@dataclass(frozen=True)
class Rater:
    graph: bytes
    features: Features

    def rate(self, evidence: Evidence) -> Outputs:
        given = {
            name: (array if array.dtype == np.int64 else array.astype(np.float32))[None]
            for name, array in self.features.inputs(evidence)._asdict().items()
        }
        return Outputs(*(output[0] for output in self.session.run(None, given)))

    @cached_property
    def session(self) -> Any:
        return open_session(self.graph)


def by_slot(evidence: Evidence, around: np.ndarray) -> np.ndarray:
    """From a value before and after each phone. Inside a word, a slot is the one after its phone."""
    values = np.empty(len(evidence.added), around.dtype)
    for side in (0, 1):
        values[evidence.slots_around[:, side]] = around[:, side]
    return values
