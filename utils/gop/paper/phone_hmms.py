"""Monophone HMMs trained from a flat start, as an HTK recipe would train them."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...english.acoustic.sphinx.model import Unit
from ...english.alignment.transcript import Transcript
from ...english.lexicon.lookup import Entry
from ...english.phones import SILENCE, bare
from ...formats.arrays import read_arrays, write_arrays
from ...hsmm.model import UnitSet
from ...hsmm.train import Example, Statistics, TrainSettings, mixture_sizes, train
from .phone_set import PAPER_PHONES

_KIND = "phone model"
_STATES, _VARIANCE_FLOOR = 3, 0.01
_PASSES_PER_ALIGNMENT = 2
_log = logging.getLogger(__name__)


class Transcribed(NamedTuple):
    features: np.ndarray
    entries: Sequence[Entry]


@dataclass(frozen=True)
class PhoneHmms:
    units: UnitSet

    @cached_property
    def _transitions(self) -> tuple[np.ndarray, np.ndarray]:
        """The self-loop that gives each state its mean duration."""
        leave = np.clip(1 / self.units.duration_means, 0.01, 0.9)
        return np.log1p(-leave), np.log(leave)

    def unit(self, phone: str, left: str | None = None, right: str | None = None, position: str = "inside") -> Unit:
        states = self.units.chain([phone])
        return states.tolist(), self._transitions[0][states].tolist(), self._transitions[1][states].tolist()

    def scores(self, features: np.ndarray, states: np.ndarray) -> np.ndarray:
        return self.units.streams[0].scores(features, states)

    def save(self, path: Path) -> None:
        write_arrays(path, _KIND, *self.units.pack())

    @classmethod
    def load(cls, path: Path) -> PhoneHmms:
        return cls(UnitSet.unpack(*read_arrays(path, _KIND)))


def train_phone_hmms(data: Sequence[Transcribed], mixtures: int, flat_utterances: int, flat_passes: int) -> PhoneHmms:
    """Embedded re-estimation on the shortest utterances, then Viterbi training with pauses as the mixtures grow."""
    examples = [
        Example(features, [SILENCE, *(bare(phone) for entry in entries for phone in entry.pronunciations[0]), SILENCE])
        for features, entries in sorted(data, key=lambda item: len(item.features))[:flat_utterances]
    ]
    settings = TrainSettings(_STATES, 1, flat_passes, _VARIANCE_FLOOR)
    model = PhoneHmms(train([SILENCE, *PAPER_PHONES], [data[0].features.shape[1]], examples, settings))
    for size in mixture_sizes(mixtures):
        model = _viterbi_pass(model, data, size, prior_frames=0.0)
    return model


def adapt(model: PhoneHmms, data: Sequence[Transcribed], prior_frames: float) -> PhoneHmms:
    """MAP adaptation, twice, the second time on the adapted model's own alignment."""
    size = model.units.streams[0].weights.shape[1]
    return _viterbi_pass(_viterbi_pass(model, data, size, prior_frames), data, size, prior_frames)


def _viterbi_pass(model: PhoneHmms, data: Sequence[Transcribed], mixtures: int, prior_frames: float) -> PhoneHmms:
    paths, score = [], 0.0
    for features, entries in data:
        network = Transcript(model, entries).network
        decoded = network.decode(model.scores(features, network.densities))
        paths.append(decoded.densities)
        score += sum(visit.score for visit in decoded.visits)
    frames, path = np.concatenate([item.features for item in data]), np.concatenate(paths)
    _log.info("%d components: %.3f per frame", model.units.streams[0].weights.shape[1], score / len(frames))
    starts = np.flatnonzero(np.diff(path, prepend=-1))
    floor = _VARIANCE_FLOOR * frames.var(axis=0, dtype=np.float64)
    units = replace(model.units, streams=(model.units.streams[0].split(mixtures),))
    for _ in range(_PASSES_PER_ALIGNMENT):
        statistics = Statistics(units)
        statistics.add_prior(prior_frames)
        statistics.add_hard(frames, path[starts], np.diff(starts, append=len(path)))
        units = statistics.reestimated(floor, 1.0)
    return PhoneHmms(units)
