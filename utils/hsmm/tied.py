"""Context-dependent units whose states are tied by trees, with multi-space streams and explicit durations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numba
import numpy as np

from ..formats.arrays import Arrays, nest, unnest
from ..formats.text import JsonObject
from .chain import BestPath, check_fit, viterbi_in_band
from .tree import Gaussians, Layout, Questions, descend

# How far, in frames, a unit may stray from where the first alignment put it.
BAND = 16


class StreamShape(NamedTuple):
    first: int
    stop: int
    multi_space: bool = False


class Utterance(NamedTuple):
    frames: np.ndarray
    contexts: np.ndarray  # one row for each unit
    # Roughly where each unit starts, then where the last one ends.
    edges: np.ndarray


@dataclass(frozen=True)
class Tied:
    """One stream's trees, and the Gaussians of their leaves laid end to end."""

    trees: tuple[np.ndarray, ...]
    gaussians: Gaussians

    def leaves(self, contexts: np.ndarray, questions: Questions) -> np.ndarray:
        """Shape (contexts, trees)."""
        offsets = np.cumsum([0, *((len(nodes) + 1) // 2 for nodes in self.trees)])
        return np.column_stack(
            [descend(nodes, contexts, questions) + offset for nodes, offset in zip(self.trees, offsets, strict=False)]
        )

    def coefficients(self, multi_space: bool) -> np.ndarray:
        """A log density is this times a row of `Layout` statistics, for one frame or for the sum of many."""
        means, variances, weights = self.gaussians
        constant = -0.5 * (np.log(2 * np.pi * variances) + means**2 / variances)
        if not multi_space:
            return np.hstack([constant.sum(axis=1, keepdims=True), means / variances, -0.5 / variances])
        absent = np.log1p(-weights)
        return np.hstack(
            [
                absent.sum(axis=1, keepdims=True),
                means / variances,
                -0.5 / variances,
                constant + np.log(weights) - absent,
            ]
        )


@dataclass(frozen=True)
class TiedModel:
    shapes: tuple[StreamShape, ...]
    questions: Questions
    streams: tuple[Tied, ...]
    # One tree, whose Gaussians have a dimension for each state.
    durations: Tied

    @property
    def states(self) -> int:
        return len(self.streams[0].trees)

    @cached_property
    def coefficients(self) -> list[np.ndarray]:
        return [tied.coefficients(shape.multi_space) for tied, shape in zip(self.streams, self.shapes, strict=True)]

    def statistics(self, frames: np.ndarray) -> list[np.ndarray]:
        """Each stream's rows of statistics, which all the searches of one utterance can share."""
        return [
            Layout(np.empty(0), s.multi_space).of_frames(frames[:, s.first : s.stop].astype(float)) for s in self.shapes
        ]

    def align(self, statistics: Sequence[np.ndarray], contexts: np.ndarray, edges: np.ndarray) -> BestPath:
        """Viterbi with each unit kept within BAND frames of `edges`."""
        return Realigner(self, statistics, edges).align(contexts)

    def scores_along(
        self, statistics: Sequence[np.ndarray], spent: np.ndarray, units: np.ndarray, contexts: np.ndarray
    ) -> np.ndarray:
        """What unit `units[k]` would score under `contexts[k]`, if every state kept the frames of one alignment."""
        spent = spent.reshape(-1, self.states)
        scores = self.log_durations(contexts, spent[units][:, :, None]).sum(axis=(1, 2))
        for tied, coefficients, frames in zip(self.streams, self.coefficients, statistics, strict=True):
            sums = np.add.reduceat(frames, np.cumsum(spent) - spent.ravel())
            # Most contexts of one unit reach the same leaf, which is then scored once.
            pairs = (
                tied.leaves(contexts, self.questions) * len(sums)
                + units[:, None] * self.states
                + np.arange(self.states)
            )
            distinct, back = np.unique(pairs, return_inverse=True)
            leaf, state = np.divmod(distinct, len(sums))
            scores += np.einsum("ij,ij->i", coefficients[leaf], sums[state])[back.reshape(pairs.shape)].sum(axis=1)
        return scores

    def log_durations(self, contexts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
        leaves = self.durations.leaves(contexts, self.questions)[:, 0]
        means, variances = (values[leaves][:, :, None] for values in self.durations.gaussians[:2])
        return -0.5 * (np.log(2 * np.pi * variances) + (lengths - means) ** 2 / variances)

    def pack(self) -> tuple[JsonObject, Arrays]:
        arrays = {"columns": self.questions.columns, "answers": self.questions.answers}
        for index, tied in enumerate((*self.streams, self.durations)):
            arrays |= nest(
                f"stream{index}", {**tied.gaussians._asdict(), **{f"tree{k}": t for k, t in enumerate(tied.trees)}}
            )
        return {"shapes": self.shapes, "questions": self.questions.names}, arrays

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> TiedModel:
        parts = [unnest(f"stream{index}", arrays) for index in range(len(header["shapes"]) + 1)]
        *streams, durations = (
            Tied(
                tuple(part[f"tree{k}"] for k in range(len(part) - 3)),
                Gaussians(*(part[name] for name in Gaussians._fields)),
            )
            for part in parts
        )
        questions = Questions(header["questions"], arrays["columns"], arrays["answers"])
        return cls(tuple(StreamShape(*shape) for shape in header["shapes"]), questions, tuple(streams), durations)


class Realigner:
    """Aligns one utterance under many contexts. A state is scored again only when its leaves change."""

    def __init__(self, model: TiedModel, statistics: Sequence[np.ndarray], edges: np.ndarray) -> None:
        self._model, self._statistics = model, [np.ascontiguousarray(rows, float) for rows in statistics]
        self._firsts, self._stops = bands(edges, len(statistics[0]), model.states)
        self._leaves = np.full((len(statistics), len(self._firsts)), -1)
        # Shape (streams, states, frames from the state's first).
        self._banded = np.zeros((*self._leaves.shape, (self._stops - self._firsts).max()))

    def align(self, contexts: np.ndarray) -> BestPath:
        model, band = self._model, (self._firsts, self._stops)
        for k, tied in enumerate(model.streams):
            leaves = tied.leaves(contexts, model.questions).ravel()
            _score_changed(self._banded[k], self._leaves[k], leaves, model.coefficients[k], self._statistics[k], *band)
        scores = _unbanded(self._banded, len(self._statistics[0]), *band)
        lengths = np.arange(1, self._banded.shape[2] + 1)
        durations = model.log_durations(contexts, lengths[None, None]).reshape(len(scores), -1)
        return viterbi_in_band(scores, durations, *band)


@numba.njit(cache=True, fastmath=True)
def _score_changed(
    banded: np.ndarray,
    held: np.ndarray,
    leaves: np.ndarray,
    coefficients: np.ndarray,
    statistics: np.ndarray,
    firsts: np.ndarray,
    stops: np.ndarray,
) -> None:
    for state in np.flatnonzero(held != leaves):
        held[state], own = leaves[state], coefficients[leaves[state]]
        for t in range(firsts[state], stops[state]):
            frame, total = statistics[t], 0.0
            for k in range(len(own)):
                total += own[k] * frame[k]
            banded[state, t - firsts[state]] = total


@numba.njit(cache=True)
def _unbanded(banded: np.ndarray, frames: int, firsts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    """The sum of the streams, shape (states, frames). What lies outside a state's band is never read."""
    scores = np.empty((len(firsts), frames))
    for state in range(len(firsts)):
        for t in range(firsts[state], stops[state]):
            total = 0.0
            for stream in range(len(banded)):
                total += banded[stream, state, t - firsts[state]]
            scores[state, t] = total
    return scores


def bands(edges: np.ndarray, frames: int, states: int) -> tuple[np.ndarray, np.ndarray]:
    """The frames [first, stop) that each state may use. They always leave room for one frame a state."""
    inner = np.cumsum(even_durations(edges, frames, states))[states - 1 : -1 : states]
    firsts, stops = np.append(0, inner - BAND), np.append(inner + BAND, frames)
    return np.repeat(firsts.clip(0), states), np.repeat(stops.clip(max=frames), states)


def even_durations(edges: np.ndarray, frames: int, states: int) -> np.ndarray:
    count = (len(edges) - 1) * states
    check_fit((count, frames), frames)
    ends = np.interp(np.arange(1, count + 1) / states, np.arange(len(edges)), edges).round().astype(int)
    spare = np.maximum.accumulate((ends - np.arange(1, count + 1)).clip(0, frames - count))
    spare[-1] = frames - count
    return np.diff(spare, prepend=0) + 1
