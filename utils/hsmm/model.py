"""A set of left-to-right units with mixture streams and explicit state durations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..formats.arrays import Arrays
from ..formats.text import JsonObject
from .chain import BestPath, viterbi
from .streams import Stream

LONGEST_STATE = 400


@dataclass(frozen=True)
class UnitSet:
    """Unit u owns the states u × states_per_unit onward."""

    units: tuple[str, ...]
    states_per_unit: int
    streams: tuple[Stream, ...]
    duration_means: np.ndarray  # frames, per state
    duration_variances: np.ndarray

    @cached_property
    def _unit_states(self) -> dict[str, range]:
        size = self.states_per_unit
        return {unit: range(index * size, (index + 1) * size) for index, unit in enumerate(self.units)}

    @cached_property
    def log_durations(self) -> np.ndarray:
        """A gamma density over 1..LONGEST_STATE frames for each state."""
        lengths = np.arange(1, LONGEST_STATE + 1)
        rate = (self.duration_means / self.duration_variances)[:, None]
        density = (self.duration_means[:, None] * rate - 1) * np.log(lengths) - rate * lengths
        return density - np.logaddexp.reduce(density, axis=1, keepdims=True)

    def chain(self, units: Sequence[str]) -> np.ndarray:
        """The states of these units, one after another."""
        return np.array([state for unit in units for state in self._unit_states[unit]])

    def stream_scores(self, frames: np.ndarray, states: np.ndarray) -> np.ndarray:
        """Log densities, shape (streams, len(states), frames)."""
        return np.array([stream.scores(frames, states) for stream in self.streams])

    def align(
        self, frames: np.ndarray, units: Sequence[str], rho: Sequence[float] | None = None, phi: float = 1.0
    ) -> BestPath:
        """Viterbi under stream weights ρ (equation 2) and duration weight φ (equation 1)."""
        states = self.chain(units)
        weights = np.ones(len(self.streams)) if rho is None else np.asarray(rho, float)
        scores = np.tensordot(weights, self.stream_scores(frames, states), 1)
        return viterbi(scores, phi * self.log_durations[states, : len(frames)])

    def pack(self) -> tuple[JsonObject, Arrays]:
        arrays = {"duration_means": self.duration_means, "duration_variances": self.duration_variances}
        for index, stream in enumerate(self.streams):
            arrays |= {f"stream{index}.{name}": getattr(stream, name) for name in ("weights", "means", "variances")}
        starts = [stream.first for stream in self.streams]
        return {"units": self.units, "states_per_unit": self.states_per_unit, "stream_starts": starts}, arrays

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> UnitSet:
        streams = tuple(
            Stream(first, *(arrays[f"stream{index}.{name}"] for name in ("weights", "means", "variances")))
            for index, first in enumerate(header["stream_starts"])
        )
        durations = arrays["duration_means"], arrays["duration_variances"]
        return cls(tuple(header["units"]), header["states_per_unit"], streams, *durations)


def pooled(parts: Sequence[tuple[UnitSet, Sequence[str]]]) -> UnitSet:
    """One set of the named units of several sets, which must be alike in streams, states and mixtures."""
    chosen = [(model, model.chain(units)) for model, units in parts if units]
    streams = tuple(
        Stream(
            stream.first,
            np.concatenate([model.streams[index].weights[states] for model, states in chosen]),
            np.concatenate([model.streams[index].means[states] for model, states in chosen]),
            np.concatenate([model.streams[index].variances[states] for model, states in chosen]),
        )
        for index, stream in enumerate(parts[0][0].streams)
    )
    return UnitSet(
        tuple(unit for _, units in parts for unit in units),
        parts[0][0].states_per_unit,
        streams,
        np.concatenate([model.duration_means[states] for model, states in chosen]),
        np.concatenate([model.duration_variances[states] for model, states in chosen]),
    )
