"""Accent types of phrases of any length, from one classifier that asks of each mora whether it is the nucleus."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..errors import InritsuError
from ..learn.ensemble import Ensemble, EnsembleSettings, fit_ensemble

# Rare types are weighted up, but not so far that a handful of words steers the model.
_HEAVIEST = 8.0


def train_nucleus_model(
    phrases: Sequence[np.ndarray],
    accents: Sequence[int],
    groups: Sequence[object],
    settings: EnsembleSettings,
    seed: int,
    importance: Sequence[float] | float = 1.0,
) -> Ensemble:
    """`phrases` are their `nucleus_features`. In each group but None, rare types are weighted up."""
    if not phrases:
        raise InritsuError("no_training_data", "no phrase has an accent label to learn from. Add labelled recordings.")
    counts = Counter(zip(groups, accents, strict=True))
    largest = {group: max(n for (g, _), n in counts.items() if g == group) for group in set(groups)}
    weights = [
        1.0 if g is None else min(largest[g] / counts[g, a], _HEAVIEST) for g, a in zip(groups, accents, strict=True)
    ]
    targets = np.concatenate(
        [np.arange(1, len(rows) + 1) == accent for rows, accent in zip(phrases, accents, strict=True)]
    )
    row_weights = np.repeat(np.multiply(weights, importance), [len(rows) for rows in phrases])
    return fit_ensemble(np.vstack(phrases), targets, settings, seed, row_weights / row_weights.mean())


def type_scores(model: Ensemble, phrases: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Each phrase's log probabilities of types 0 to morae - 1.

    If morae answered independently, the odds of one nucleus against none would be that mora's own odds.
    """
    if not phrases:
        return []
    odds = np.split(model.predict(np.vstack(phrases)), np.cumsum([len(rows) for rows in phrases])[:-1])
    return [scores - np.logaddexp.reduce(scores) for scores in (np.append(0.0, row) for row in odds)]
