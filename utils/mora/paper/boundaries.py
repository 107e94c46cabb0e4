"""The paper's boundary detector: the codes around each gap, matched against HMMs of boundaries and non-boundaries."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .discrete import DiscreteHmm, train_discrete_hmm
from .shapes import PAUSE, Coded

COMBINATIONS = ("B N", "B N1 N2 N3", "B1 B2 B3 N", "B1 B2 B3 N1 N2 N3")
UNKNOWN_DISTANCE = -1


class Window(NamedTuple):
    before: int
    after: int


@dataclass(frozen=True)
class Gaps:
    """The gaps between one utterance's codes. As in the paper's counts, those between pause codes are gaps too."""

    coded: Coded
    # For each mora that starts a bunsetsu, how far ahead the head of the bunsetsu before it lies.
    boundaries: Mapping[int, int]

    @property
    def distances(self) -> np.ndarray:
        """0 at a non-boundary. A boundary at a pause lies before the first pause code."""
        distances = np.zeros(len(self.coded.codes) - 1, int)
        distances[self.coded.moras[[mora - 1 for mora in self.boundaries]]] = list(self.boundaries.values())
        return distances

    def windows(self, window: Window) -> np.ndarray:
        padded = np.pad(self.coded.codes, (window.before - 1, window.after - 1), constant_values=PAUSE)
        return padded[np.arange(len(self.coded.codes) - 1)[:, None] + np.arange(sum(window))]

    def classes(self, window: Window) -> dict[str, np.ndarray]:
        """Which gaps each model learns from."""
        distances = self.distances
        boundary, margin = distances != 0, max(window)
        padded = np.pad(boundary, margin)

        def shifted(by: int) -> np.ndarray:
            return padded[margin + by : margin + by + len(boundary)]

        inside = np.any([shifted(by) for by in range(1 - window.before, window.after)], axis=0)
        return {
            "B": boundary,
            **{f"B{distance}": np.minimum(distances, 3) == distance for distance in (1, 2, 3)},
            "N": ~boundary,
            "N1": ~boundary & shifted(-1),
            "N2": ~boundary & shifted(1),
            "N3": ~inside,
        }


@dataclass(frozen=True)
class BoundaryModels:
    window: Window
    models: dict[str, DiscreteHmm]
    counts: dict[str, int]

    def combinations(self) -> list[str]:
        return [names for names in COMBINATIONS if set(names.split()) <= set(self.models)]

    def scores(self, utterances: Sequence[Gaps]) -> dict[str, np.ndarray]:
        windows = np.vstack([gaps.windows(self.window) for gaps in utterances])
        return {name: model.log_likelihoods(windows) for name, model in self.models.items()}

    def detect(self, scores: Mapping[str, np.ndarray], combination: str, *, priors: bool = False) -> np.ndarray:
        """Whether a B model fits each gap best. The paper names no priors, so by default there are none."""
        names = combination.split()
        winners = np.argmax([scores[name] + priors * np.log(self.counts[name]) for name in names], axis=0)
        return np.array([name.startswith("B") for name in names])[winners]


def train_boundary_models(
    utterances: Sequence[Gaps], window: Window, states: int, codes: int, iterations: int
) -> BoundaryModels:
    windows, classes = (
        np.vstack([gaps.windows(window) for gaps in utterances]),
        [gaps.classes(window) for gaps in utterances],
    )
    members = {name: windows[np.concatenate([masks[name] for masks in classes])] for name in classes[0]}
    models = {name: train_discrete_hmm(rows, states, codes, iterations) for name, rows in members.items() if len(rows)}
    return BoundaryModels(window, models, {name: len(members[name]) for name in models})
