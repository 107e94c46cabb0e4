"""A speaker's continuous optimum of the weights, with bootstrap intervals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..learn.choice import Choices, fit_weights
from ..learn.statistics import bootstrap


class ScoredWord(NamedTuple):
    # Shape (hypotheses, cues).
    cue_scores: np.ndarray
    stress: int


@dataclass(frozen=True)
class Estimate:
    """One value for each cue, and the same for each resample."""

    value: np.ndarray
    draws: np.ndarray

    @property
    def low(self) -> np.ndarray:
        return np.percentile(self.draws, 2.5, axis=0)

    @property
    def high(self) -> np.ndarray:
        return np.percentile(self.draws, 97.5, axis=0)


@dataclass(frozen=True)
class Profile:
    words: int
    # (ρ, ρ, ρ, φ), scaled so that the ρ sum to 3 as in equation 2.
    weights: Estimate
    # Each cue's part in the decision: its weight times the spread of its scores, summing to 1.
    shares: Estimate
    # How reliably each cue alone favours the stressed syllable: its mean margin over the margin's spread.
    strengths: Estimate
    detected: int


def speaker_profile(words: Sequence[ScoredWord], draws: int, groups: Sequence[str] | None = None) -> Profile:
    """The weights that make the intended stresses most probable.

    The paper maximises the detection rate, which is flat between errors and so full of ties. The
    log probability is its smooth counterpart, and is concave. Words are resampled, or whole `groups`.
    """
    choices = Choices.of([word.cue_scores for word in words], [word.stress for word in words])
    rivals = np.isfinite(choices.padding).sum(axis=1, keepdims=True) - 1
    margins = -choices.margins.sum(axis=1) / rivals

    def measure(rows: np.ndarray) -> np.ndarray:
        weights = fit_weights(choices.rows(rows))
        parts = weights * np.sqrt((margins[rows] ** 2).mean(axis=0)) + 1e-12
        # A speaker who uses duration alone has no ρ to scale by; the floor keeps φ finite.
        rho = weights[:-1] + 1e-3 * weights.max() + 1e-12
        strengths = margins[rows].mean(axis=0) / (margins[rows].std(axis=0) + 1e-9)
        return np.array([3 * np.append(rho, weights[-1]) / rho.sum(), parts / parts.sum(), strengths])

    whole = measure(np.arange(len(words)))
    resampled = bootstrap(measure, range(len(words)) if groups is None else groups, draws=draws)
    detected = int(((choices.margins @ whole[0] + choices.padding).max(axis=1) <= 0).sum())
    weights, shares, strengths = (Estimate(whole[kind], resampled[:, kind]) for kind in range(3))
    return Profile(len(words), weights, shares, strengths, detected)
