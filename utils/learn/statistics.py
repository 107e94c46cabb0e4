"""Rates with their counts and 95% intervals."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypedDict

import numpy as np

_Z = 1.959964


class Rate(TypedDict):
    rate: float
    # The ends of its 95% interval.
    low: float
    high: float
    correct: int
    total: int


def rate(outcomes: Iterable[bool]) -> Rate:
    """Table columns for a share of successes, with Wilson's interval."""
    values = [bool(outcome) for outcome in outcomes]
    correct, total = sum(values), len(values)
    if not total:
        return {"rate": math.nan, "low": math.nan, "high": math.nan, "correct": 0, "total": 0}
    centre = (correct + _Z**2 / 2) / (total + _Z**2)
    margin = _Z * math.sqrt(correct * (total - correct) / total + _Z**2 / 4) / (total + _Z**2)
    low, high = max(centre - margin, 0.0), min(centre + margin, 1.0)
    return {"rate": correct / total, "low": low, "high": high, "correct": correct, "total": total}


def mean_rate(groups: Iterable[Iterable[bool]]) -> Rate:
    """The unweighted mean of several groups' rates. Their Wilson intervals combine as in Newcombe's method."""
    rates = [row for row in map(rate, groups) if row["total"]]
    if not rates:
        return rate([])
    mean = sum(row["rate"] for row in rates) / len(rates)
    return Rate(
        rate=mean,
        low=mean - math.hypot(*(row["rate"] - row["low"] for row in rates)) / len(rates),
        high=mean + math.hypot(*(row["high"] - row["rate"] for row in rates)) / len(rates),
        correct=sum(row["correct"] for row in rates),
        total=sum(row["total"] for row in rates),
    )


def bootstrap(
    measure: Callable[[np.ndarray], Any], groups: Sequence[Any], seed: int = 0, draws: int = 1000
) -> np.ndarray:
    """`measure` of the row numbers of each resample. Rows of one group, such as a speaker, are drawn together."""
    _, labels = np.unique(np.asarray(groups), return_inverse=True)
    members = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    picks = np.random.default_rng(seed).integers(len(members), size=(draws, len(members)))
    return np.array([measure(np.concatenate([members[group] for group in pick])) for pick in picks])


def interval(draws: np.ndarray) -> dict[str, float]:
    finite = draws[np.isfinite(draws)]
    low, high = np.percentile(finite, [2.5, 97.5]) if len(finite) else (math.nan, math.nan)
    return {"low": float(low), "high": float(high)}


def correlation(first: np.ndarray, second: np.ndarray) -> float:
    """Pearson's r; NaN where either side is constant."""
    a, b = first - first.mean(), second - second.mean()
    scale = math.sqrt((a @ a) * (b @ b))
    return float(a @ b / scale) if scale > 1e-12 else math.nan


def best_f_threshold(values: np.ndarray, positive: np.ndarray) -> float:
    """The value over which to take items for positive, so that F is greatest. It is 0 if none is positive."""
    if not positive.any():
        return 0.0
    order = np.argsort(-values, kind="stable")
    ranked = np.append(values[order], values.min() - 1)
    f_scores = 2 * np.cumsum(positive[order]) / (np.arange(1, len(order) + 1) + positive.sum())
    # A threshold cannot part equal values.
    last = int(np.argmax(f_scores * (ranked[:-1] > ranked[1:])))
    return float(ranked[last : last + 2].mean())
