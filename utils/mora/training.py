"""What the contour network is trained on, and with which settings."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..learn.named import Columns, matrix_of
from .examples import TrainingExample
from .inputs import Inputs
from .network import MARGIN

# The share of the examples that are also asked without their tune.
_UNHEARD_SHARE = 0.08
# The columns of the targets: a phrase starts here; the label's likelihood of a nucleus here; the phrase's weight; the
# probability of a boundary after this mora; its weight.
_TARGETS = _OPENS, _LIKELIHOOD, _WEIGHT, _CUT, _CUT_WEIGHT = range(5)


@dataclass(frozen=True)
class NetworkSettings:
    width: int = 64
    blocks: int = 4
    dropout: float = 0.1
    epochs: int = 4
    batch_morae: int = 600
    learning_rate: float = 0.004
    weight_decay: float = 0.1


class Sample(NamedTuple):
    """One way of asking about one example, ready for a batch. Each array has a row for each mora, and a margin."""

    inputs: np.ndarray
    targets: np.ndarray
    speaker: str


def samples_of(
    examples: Iterable[TrainingExample], rng: np.random.Generator, names: tuple[str, ...] = (), unphrased: float = 1.0
) -> tuple[tuple[str, ...], list[Sample]]:
    """The names of the inputs, which default to all of them, and the samples.

    The share `unphrased` of the examples is also asked for its boundaries.
    """
    samples = []
    for example in examples:
        inputs, edges = Inputs(example.prosody), example.edges
        asked: list[tuple[Columns, np.ndarray]] = []
        if any(example.weights):
            targets = _type_targets(example)
            asked.append((inputs.phrased(edges), targets))
            if rng.random() < _UNHEARD_SHARE:
                asked.append((inputs.unheard(edges), targets))
        if example.boundaries and rng.random() < unphrased:
            asked.append((inputs.unphrased(), _boundary_targets(example)))
        for columns, targets in asked:
            names = names or tuple(columns)
            matrix = np.zeros((len(targets), len(names)), np.float16)
            matrix[:-MARGIN] = matrix_of(columns, names)
            samples.append(Sample(matrix, targets, example.speaker))
    return names, samples


def _blank_targets(moras: int) -> np.ndarray:
    targets = np.zeros((moras + MARGIN, len(_TARGETS)), np.float16)
    targets[[0, moras], _OPENS] = targets[:, _LIKELIHOOD] = 1
    return targets


def _type_targets(example: TrainingExample) -> np.ndarray:
    targets = _blank_targets(example.edges[-1])
    targets[list(example.edges), _OPENS] = 1
    targets[:-MARGIN, _LIKELIHOOD] = np.concatenate([np.roll(types, -1) for types in example.types])
    targets[:-MARGIN, _WEIGHT] = np.repeat(example.weights, np.diff(example.edges))
    return targets


def _boundary_targets(example: TrainingExample) -> np.ndarray:
    targets, before = _blank_targets(example.edges[-1]), np.array(list(example.boundaries)) - 1
    targets[before, _CUT], targets[before, _CUT_WEIGHT] = list(example.boundaries.values()), 1
    return targets
