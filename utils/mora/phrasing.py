"""From each gap's own log odds to a whole phrasing."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

LONGEST = 14


def length_scores(lengths: Sequence[int]) -> np.ndarray:
    """How much likelier each length from 1 to LONGEST is than if boundaries fell independently, in logs."""
    counts = np.bincount(np.minimum(lengths, LONGEST), minlength=LONGEST + 1)[1:] + 1.0
    chance = 1 / max(float(np.mean(lengths)), 1.1)
    independent = chance * (1 - chance) ** np.arange(LONGEST)
    independent[-1] /= chance
    return np.log(counts / counts.sum() / independent)


def boundary_probabilities(odds: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Each gap's probability over all phrasings. A phrasing scores its boundaries' odds and its lengths."""

    def forward(gaps: np.ndarray) -> np.ndarray:
        totals = np.zeros(len(gaps) + 2)
        for end, gain in enumerate([*gaps, 0.0], 1):
            spans = np.minimum(end - np.arange(end), LONGEST) - 1
            totals[end] = np.logaddexp.reduce(totals[:end] + lengths[spans]) + gain
        return totals

    ahead, behind = forward(odds), forward(odds[::-1])[::-1]
    return np.exp(ahead[1:-1] + behind[1:-1] - odds - ahead[-1])
