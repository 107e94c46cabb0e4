"""Accent types of phrases of any length, from one local classifier that asks of each mora whether it is the nucleus."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..errors import InritsuError
from ..learn.ensemble import EnsembleSettings
from ..learn.named import Columns, NamedEnsemble, fit_named, stacked
from .contour import contour_of
from .cues import nucleus_features
from .examples import TrainingExample
from .prosody import Prosody

# What it counts for beside the network.
LOCAL_SHARE = 0.35

# It learns one type for a phrase, so the label must favour one by this much.
_LEAST_LIKELIHOOD = 0.7


def phrase_cues(prosody: Prosody, edges: Sequence[int]) -> list[Columns]:
    contour = contour_of(prosody)
    return [nucleus_features(contour, a, b, prosody.kinds) for a, b in zip(edges, edges[1:], strict=False)]


def train_nucleus_model(examples: Iterable[TrainingExample], settings: EnsembleSettings, seed: int) -> NamedEnsemble:
    phrases, targets, weights = [], [], []
    for example in examples:
        for cues, types, weight in zip(
            phrase_cues(example.prosody, example.edges), example.types, example.weights, strict=True
        ):
            if weight and types.max() >= _LEAST_LIKELIHOOD:
                phrases.append(cues)
                targets += [accent == types.argmax() for accent in range(1, len(types))]
                weights += [weight] * (len(types) - 1)
    if not targets:
        raise InritsuError("no_training_data", "no phrase has an accent label to learn from. Add labelled recordings.")
    return fit_named(stacked(phrases), np.array(targets), settings, seed, np.array(weights) / np.mean(weights))


def type_scores(models: Sequence[NamedEnsemble], phrases: Sequence[Columns]) -> list[np.ndarray]:
    """Each phrase's log probabilities of types 0 to morae - 1, by the models' mean log odds.

    If morae answered independently, the odds of one nucleus against none would be that mora's own odds.
    """
    rows, ends = stacked(phrases), np.cumsum([len(cues["fall"]) for cues in phrases])
    odds = np.split(np.mean([model.predict(rows) for model in models], axis=0), ends[:-1])
    return [scores - np.logaddexp.reduce(scores) for scores in (np.append(0.0, row) for row in odds)]
