"""Embedded re-estimation over concatenated units."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InritsuError
from .chain import check_fit, forward_backward
from .model import LONGEST_STATE, UnitSet
from .streams import Stream, accumulate, mix

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Example:
    frames: np.ndarray
    units: Sequence[str]
    # The frame at which each unit ends, to seed the training; None for a flat start.
    ends: Sequence[int] | None = None


@dataclass(frozen=True)
class TrainSettings:
    states: int = 4
    mixtures: int = 1
    # Passes at each mixture size; the size doubles until it reaches `mixtures`.
    iterations: int = 4
    # As a share of the variance of all frames.
    variance_floor: float = 0.01
    duration_variance_floor: float = 1.0


class Statistics:
    """What one pass gathers for a model, and the model that follows from it."""

    def __init__(self, model: UnitSet) -> None:
        self.model = model
        self.streams = [stream.empty_statistics() for stream in model.streams]
        self.durations = np.zeros((len(model.duration_means), 3))
        self.log_likelihood = 0.0
        self.frames = 0

    def add_soft(self, frames: np.ndarray, states: np.ndarray) -> None:
        """Add the expectations over every segmentation of the chain."""
        moments = [stream.moments(frames) for stream in self.model.streams]
        components = [s.component_scores(m, states) for s, m in zip(self.model.streams, moments, strict=True)]
        scores = [mix(component) for component in components]
        found = forward_backward(np.sum(scores, axis=0), self.model.log_durations[states, : len(frames)])
        for index, statistics in enumerate(self.streams):
            accumulate(statistics, moments[index], states, found.occupancy, components[index], scores[index])
        np.add.at(self.durations, states, np.column_stack([np.ones(len(states)), found.duration_moments]))
        self.log_likelihood += found.score
        self.frames += len(frames)

    def add_hard(self, frames: np.ndarray, states: np.ndarray, durations: np.ndarray) -> None:
        """Add a segmentation, in which `states[j]` lasts `durations[j]` frames. Join utterances for speed."""
        self.add_frames(frames, np.repeat(states, durations))
        self.add_durations(states, durations)

    def add_frames(self, frames: np.ndarray, owners: np.ndarray) -> None:
        order = np.argsort(owners, kind="stable")
        distinct, starts = np.unique(owners[order], return_index=True)
        for state, rows in zip(distinct[:, None], np.split(order, starts[1:]), strict=True):
            for stream, statistics in zip(self.model.streams, self.streams, strict=True):
                moments = stream.moments(frames[rows])
                components = stream.component_scores(moments, state)
                accumulate(statistics, moments, state, np.ones((1, len(rows))), components, mix(components))

    def add_durations(self, states: np.ndarray, durations: np.ndarray) -> None:
        np.add.at(self.durations, states, np.column_stack([np.ones(len(states)), durations, durations**2]))

    def add_prior(self, frames: float) -> None:
        """Make the next model a MAP estimate: each component of this one counts as so many frames."""
        for stream, statistics in zip(self.model.streams, self.streams, strict=True):
            ones = np.ones((*stream.weights.shape, 1))
            statistics += frames * np.concatenate([stream.variances + stream.means**2, stream.means, ones], axis=2)

    def reestimated(self, variance_floor: np.ndarray, duration_variance_floor: float) -> UnitSet:
        model = self.model
        streams = tuple(
            s.reestimated(sums, variance_floor) for s, sums in zip(model.streams, self.streams, strict=True)
        )
        visits, total, squares = self.durations.T
        means = np.where(visits > 0, np.maximum(total / np.maximum(visits, 1), 1.0), model.duration_means)
        variances = np.where(visits > 1, squares / np.maximum(visits, 1) - means**2, model.duration_variances)
        variances = np.maximum(variances, duration_variance_floor)
        return replace(model, streams=streams, duration_means=means, duration_variances=variances)


def flat_start(units: Sequence[str], stream_sizes: Sequence[int], examples: Sequence[Example], states: int) -> UnitSet:
    """Every state gets the mean and variance of all frames, and the mean duration."""
    frames = sum(len(example.frames) for example in examples)
    mean = np.sum([example.frames.sum(axis=0, dtype=np.float64) for example in examples], axis=0) / frames
    variance = np.sum([((example.frames - mean) ** 2).sum(axis=0) for example in examples], axis=0) / frames
    count = len(units) * states
    starts = np.cumsum([0, *stream_sizes]).tolist()
    streams = tuple(
        Stream(
            first,
            np.ones((count, 1)),
            np.tile(mean[first:stop], (count, 1, 1)),
            np.tile(np.maximum(variance[first:stop], 1e-10), (count, 1, 1)),
        )
        for first, stop in zip(starts, starts[1:], strict=False)
    )
    duration = frames / (states * sum(len(example.units) for example in examples))
    return UnitSet(tuple(units), states, streams, np.full(count, duration), np.full(count, duration**2))


def variance_floor(flat: UnitSet, share: float) -> np.ndarray:
    return share * np.concatenate([stream.variances[0, 0] for stream in flat.streams])


def train(
    units: Sequence[str], stream_sizes: Sequence[int], examples: Sequence[Example], settings: TrainSettings
) -> UnitSet:
    """Seed from the examples' unit boundaries where they have any, then re-estimate."""
    usable = [example for example in examples if _fits(example, settings.states)]
    if not usable:
        raise InritsuError("no_training_data", "no example is long enough to train on. Add recordings.")
    if len(usable) < len(examples):
        _log.info("%d of %d examples are too short or too long to train on", len(examples) - len(usable), len(examples))
    model = flat_start(units, stream_sizes, usable, settings.states)
    floors = variance_floor(model, settings.variance_floor), settings.duration_variance_floor
    seeds = Statistics(model)
    if seeded := [(e.frames, model.chain(e.units), _even_durations(e.ends, settings.states)) for e in usable if e.ends]:
        seeds.add_hard(*(np.concatenate(parts) for parts in zip(*seeded, strict=True)))
    model = seeds.reestimated(*floors)
    for size in mixture_sizes(settings.mixtures):
        model = replace(model, streams=tuple(stream.split(size) for stream in model.streams))
        for iteration in range(settings.iterations):
            statistics = Statistics(model)
            for example in usable:
                statistics.add_soft(example.frames, model.chain(example.units))
            model = statistics.reestimated(*floors)
            fit = statistics.log_likelihood / statistics.frames
            _log.info("%d units, %d components, pass %d: %.3f per frame", len(units), size, iteration + 1, fit)
    return model


def mixture_sizes(largest: int) -> list[int]:
    return [*(2**power for power in range((largest - 1).bit_length())), largest]


def _fits(example: Example, states: int) -> bool:
    try:
        check_fit((states * len(example.units), len(example.frames)), LONGEST_STATE)
    except InritsuError:
        return False
    return True


def _even_durations(ends: Sequence[int], states: int) -> np.ndarray:
    edges = np.interp(np.arange(len(ends) * states + 1) / states, np.arange(len(ends) + 1), [0, *ends])
    return np.diff(np.round(edges).astype(np.int64))
