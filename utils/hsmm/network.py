"""Viterbi over a network of states with self-loops: alternatives, optional units and loops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numba
import numpy as np

from ..errors import InritsuError
from .chain import IMPOSSIBLE


class Visit(NamedTuple):
    node: int
    start: int
    end: int
    # Output and transition log probabilities of the frames in [start, end).
    score: float


class Decoded(NamedTuple):
    visits: list[Visit]
    densities: np.ndarray  # the density that made each frame


@dataclass
class Network:
    """Nodes are left-to-right units. Decoding fixes the network, so link everything first."""

    _densities: list[int] = field(default_factory=list)
    _nodes: list[int] = field(default_factory=list)
    _arcs: list[tuple[int, int, float]] = field(default_factory=list)
    _ends: list[tuple[int, int, float]] = field(default_factory=list)
    _starts: dict[int, float] = field(default_factory=dict)
    _finals: dict[int, float] = field(default_factory=dict)

    def add(self, densities: Sequence[int], stay: Sequence[float], leave: Sequence[float]) -> int:
        """Add a unit, given each state's density and its log probabilities to stay and to leave."""
        node, first = len(self._ends), len(self._densities)
        for offset, density in enumerate(densities):
            self._densities.append(density)
            self._nodes.append(node)
            self._arcs.append((first + offset, first + offset, stay[offset]))
            if offset:
                self._arcs.append((first + offset - 1, first + offset, leave[offset - 1]))
        self._ends.append((first, len(self._densities) - 1, leave[-1]))
        return node

    def link(self, source: int | None, target: int | None, weight: float = 0.0) -> None:
        """Join two nodes. None is the start of the network as a source, and its end as a target."""
        if source is not None and target is not None:
            _, last, leave = self._ends[source]
            self._arcs.append((last, self._ends[target][0], leave + weight))
        elif target is not None:
            self._starts[self._ends[target][0]] = weight
        elif source is not None:
            _, last, leave = self._ends[source]
            self._finals[last] = leave + weight

    @cached_property
    def densities(self) -> np.ndarray:
        """The densities in use, in the order in which `decode` wants their scores."""
        return np.unique(self._densities)

    @cached_property
    def _compiled(self) -> tuple[np.ndarray, ...]:
        count = len(self._densities)
        arcs = np.array(self._arcs)
        arcs = arcs[np.argsort(arcs[:, 1], kind="stable")]
        starts, finals = np.full((2, count), IMPOSSIBLE)
        starts[list(self._starts)] = list(self._starts.values())
        finals[list(self._finals)] = list(self._finals.values())
        offsets = np.searchsorted(arcs[:, 1], np.arange(count + 1))
        rows = np.searchsorted(self.densities, self._densities)
        return rows, offsets, arcs[:, 0].astype(np.int64), arcs[:, 2].copy(), starts, finals

    def decode(self, scores: np.ndarray) -> Decoded:
        """The exact best path, given log densities of shape (len(densities), frames)."""
        states, entered, totals = _viterbi(np.ascontiguousarray(scores.T, np.float32), *self._compiled)
        if totals[-1] < IMPOSSIBLE / 2:
            raise InritsuError("too_short", "the audio is too short for the text. Check that they match.")
        nodes = np.asarray(self._nodes)[states]
        first_states = np.array([first for first, _, _ in self._ends])
        edges = [*np.flatnonzero(entered & (states == first_states[nodes])).tolist(), len(states)]
        running = np.append(0.0, totals)
        visits = [
            Visit(int(nodes[start]), start, end, float(running[end] - running[start]))
            for start, end in zip(edges, edges[1:], strict=False)
        ]
        return Decoded(visits, np.asarray(self._densities)[states])


@numba.njit(cache=True)
def _viterbi(
    scores: np.ndarray,
    rows: np.ndarray,
    offsets: np.ndarray,
    sources: np.ndarray,
    weights: np.ndarray,
    starts: np.ndarray,
    finals: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    frames, count = len(scores), len(rows)
    choices = np.zeros((frames, count), np.uint16)
    before, now = np.empty(count), np.empty(count)
    for j in range(count):
        now[j] = starts[j] + scores[0, rows[j]]
    for t in range(1, frames):
        before, now = now, before
        for j in range(count):
            top, choice = IMPOSSIBLE, 0
            for arc in range(offsets[j], offsets[j + 1]):
                score = before[sources[arc]] + weights[arc]
                if score > top:
                    top, choice = score, arc - offsets[j]
            now[j] = top + scores[t, rows[j]]
            choices[t, j] = choice
    state = 0
    for j in range(count):
        if now[j] + finals[j] > now[state] + finals[state]:
            state = j
    states, entered, steps = np.empty(frames, np.int64), np.ones(frames, np.bool_), np.zeros(frames)
    steps[-1] = finals[state] if now[state] > IMPOSSIBLE / 2 else IMPOSSIBLE
    for t in range(frames - 1, 0, -1):
        arc = offsets[state] + choices[t, state]
        # A state's self-loop is always its first arc.
        states[t], entered[t] = state, choices[t, state] > 0
        steps[t] += scores[t, rows[state]]
        steps[t - 1] += weights[arc]
        state = sources[arc]
    states[0] = state
    steps[0] += starts[state] + scores[0, rows[state]]
    return states, entered, np.cumsum(steps)
