"""Context-dependent units whose states are tied by trees, with multi-space streams and explicit durations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..formats.arrays import Arrays, nest, unnest
from .chain import BestPath, check_fit, viterbi_in_band
from .tree import Gaussians, Layout, Questions, TreeSettings, descend, grow_tree

# How far, in frames, a unit may stray from where the first alignment put it.
BAND = 16
_FRAME_BLOCK = 64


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
    def _coefficients(self) -> list[np.ndarray]:
        return [tied.coefficients(shape.multi_space) for tied, shape in zip(self.streams, self.shapes, strict=True)]

    def statistics(self, frames: np.ndarray) -> list[np.ndarray]:
        """Each stream's rows of statistics, which all the searches of one utterance can share."""
        return [
            Layout(np.empty(0), s.multi_space).of_frames(frames[:, s.first : s.stop].astype(float)) for s in self.shapes
        ]

    def align(self, statistics: Sequence[np.ndarray], contexts: np.ndarray, edges: np.ndarray) -> BestPath:
        """Viterbi with each unit kept within BAND frames of `edges`."""
        count = len(statistics[0])
        firsts, stops = bands(edges, count, self.states)
        leaves = [tied.leaves(contexts, self.questions).ravel() for tied in self.streams]
        scores = np.zeros((len(firsts), count))
        for start in range(0, count, _FRAME_BLOCK):
            block = slice(start, start + _FRAME_BLOCK)
            active = slice(np.searchsorted(stops, start, side="right"), np.searchsorted(firsts, block.stop))
            for rows, coefficients, frames in zip(leaves, self._coefficients, statistics, strict=True):
                scores[active, block] += coefficients[rows[active]] @ frames[block].T
        lengths = np.arange(1, (stops - firsts).max() + 1)
        return viterbi_in_band(
            scores, self._log_durations(contexts, lengths[None, None]).reshape(len(firsts), -1), firsts, stops
        )

    def scores_along(
        self, statistics: Sequence[np.ndarray], spent: np.ndarray, units: np.ndarray, contexts: np.ndarray
    ) -> np.ndarray:
        """What unit `units[k]` would score under `contexts[k]`, if every state kept the frames of one alignment."""
        spent = spent.reshape(-1, self.states)
        scores = self._log_durations(contexts, spent[units][:, :, None]).sum(axis=(1, 2))
        for tied, coefficients, frames in zip(self.streams, self._coefficients, statistics, strict=True):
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

    def _log_durations(self, contexts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
        leaves = self.durations.leaves(contexts, self.questions)[:, 0]
        means, variances = (values[leaves][:, :, None] for values in self.durations.gaussians[:2])
        return -0.5 * (np.log(2 * np.pi * variances) + (lengths - means) ** 2 / variances)

    def pack(self) -> tuple[dict[str, Any], Arrays]:
        arrays = {"columns": self.questions.columns, "answers": self.questions.answers}
        for index, tied in enumerate((*self.streams, self.durations)):
            arrays |= nest(
                f"stream{index}", {**tied.gaussians._asdict(), **{f"tree{k}": t for k, t in enumerate(tied.trees)}}
            )
        return {"shapes": self.shapes, "questions": self.questions.names}, arrays

    @classmethod
    def unpack(cls, header: dict[str, Any], arrays: Arrays) -> TiedModel:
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


class Gathered:
    """The statistics of every unit of aligned utterances, from which trees are grown."""

    def __init__(self, shapes: Sequence[StreamShape], states: int) -> None:
        self.shapes, self.states = tuple(shapes), states
        self._contexts: list[np.ndarray] = []
        self._speakers: list[np.ndarray] = []
        self._sums: list[list[np.ndarray]] = [[] for _ in range(len(shapes) + 1)]

    def add(self, statistics: Sequence[np.ndarray], contexts: np.ndarray, spent: np.ndarray, speaker: int) -> None:
        self._contexts.append(contexts)
        self._speakers.append(np.full(len(contexts), speaker))
        for sums, frames in zip(self._sums, statistics, strict=False):
            sums.append(
                np.add.reduceat(frames, np.cumsum(spent) - spent)
                .reshape(len(contexts), self.states, -1)
                .astype(np.float32)
            )
        self._sums[-1].append(Layout(np.empty(0)).of_frames(spent.reshape(-1, self.states).astype(np.float32))[:, None])

    def model(self, questions: Questions, settings: TreeSettings, variance_floor: float) -> TiedModel:
        contexts, speakers, tied = np.vstack(self._contexts), np.concatenate(self._speakers), []
        for sums, multi_space in zip(self._sums, [*(shape.multi_space for shape in self.shapes), False], strict=True):
            size = (sums[0].shape[2] - 1) // (3 if multi_space else 2)
            total = np.sum([part.sum(axis=(0, 1), dtype=float) for part in sums], axis=0)
            floor = variance_floor * Layout(np.full(size, 1e-10), multi_space).gaussians(total).variances
            # A duration is a whole number of frames, so its variance cannot usefully be less than one.
            layout = Layout(np.maximum(floor, 1.0) if sums is self._sums[-1] else floor, multi_space)
            trees, leaves = [], []
            for state in range(sums[0].shape[1]):
                rows = np.vstack([part[:, state] for part in sums])
                trees.append(grow_tree(contexts, rows, speakers, questions, layout, settings))
                reached = descend(trees[-1], contexts, questions)
                order = np.argsort(reached, kind="stable")
                leaves.append(
                    np.add.reduceat(rows[order], np.flatnonzero(np.diff(reached[order], prepend=-1)), dtype=float)
                )
            tied.append(Tied(tuple(trees), layout.gaussians(np.vstack(leaves))))
        return TiedModel(self.shapes, questions, tuple(tied[:-1]), tied[-1])
