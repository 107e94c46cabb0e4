"""The items behind a headline figure, kept so that two experiments can be compared item by item."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from .statistics import bootstrap, interval, mean_rate


@dataclass(frozen=True)
class Outcome:
    id: str
    # For "rate", the figure is the mean over groups. Otherwise a group, such as a speaker, is resampled as a whole.
    group: str
    # Labels for "rate", numbers for "correlation", and positions parted by spaces for "f".
    reference: Any
    predicted: Any


def item_sums(measure: str, outcomes: list[Outcome]) -> np.ndarray:
    """One row per item, such that the figure is a function of the column sums."""
    if measure == "correlation":
        x, y = np.array([(float(o.reference), float(o.predicted)) for o in outcomes]).reshape(-1, 2).T
        return np.column_stack([np.ones(len(x)), x, y, x * x, y * y, x * y])
    if measure == "f":
        sets = [(set(str(o.reference).split()), set(str(o.predicted).split())) for o in outcomes]
        return np.array([(len(a & b), len(a), len(b)) for a, b in sets], float).reshape(-1, 3)
    names, groups = np.unique([o.group for o in outcomes], return_inverse=True)
    member = np.eye(len(names))[groups]
    return np.hstack([member, member * np.array([str(o.reference) == str(o.predicted) for o in outcomes])[:, None]])


def figure_of(measure: str, sums: np.ndarray) -> float:
    if measure == "correlation":
        n, x, y, xx, yy, xy = sums
        scale = (n * xx - x * x) * (n * yy - y * y)
        return float((n * xy - x * y) / math.sqrt(scale)) if scale > 1e-9 else math.nan
    if measure == "f":
        return float(2 * sums[0] / (sums[1] + sums[2])) if sums[1] + sums[2] else math.nan
    totals, right = np.split(sums, 2)
    return float(np.mean(right[totals > 0] / totals[totals > 0])) if totals.any() else math.nan


def summary(measure: str, outcomes: list[Outcome]) -> dict[str, float]:
    """Table columns: the figure under the measure's name, its 95% interval, and the counts."""
    if measure == "rate":
        names = dict.fromkeys(outcome.group for outcome in outcomes)
        found = mean_rate([str(o.reference) == str(o.predicted) for o in outcomes if o.group == g] for g in names)
        return cast(dict[str, float], found)
    if not outcomes:
        return {measure: math.nan, "low": math.nan, "high": math.nan, "total": 0}
    rows = item_sums(measure, outcomes)
    _, groups = np.unique([outcome.group for outcome in outcomes], return_inverse=True)
    sums = np.zeros((groups.max() + 1, rows.shape[1]))
    np.add.at(sums, groups, rows)
    draws = bootstrap(lambda chosen: figure_of(measure, sums[chosen].sum(axis=0)), range(len(sums)))
    counts = {"total": len(outcomes)}
    if measure == "f":
        counts = dict(zip(("correct", "total", "found"), map(int, sums.sum(axis=0)), strict=True))
    return {measure: figure_of(measure, sums.sum(axis=0)), **interval(draws), **counts}


def paired_p_value(measure: str, first: list[Outcome], second: list[Outcome], draws: int = 2000) -> float:
    """How often the figures differ this much when the two systems' answers are swapped at random.

    The lists hold the same items in the same order. Where a group is a speaker or sentence, it is swapped whole.
    """
    ours, theirs = item_sums(measure, first), item_sums(measure, second)
    _, units = np.unique([o.id if measure == "rate" else o.group for o in first], return_inverse=True)
    changes = np.zeros((units.max() + 1, ours.shape[1]))
    np.add.at(changes, units, theirs - ours)
    changes, a, b = changes[changes.any(axis=1)], ours.sum(axis=0), theirs.sum(axis=0)
    observed = abs(figure_of(measure, a) - figure_of(measure, b))
    if math.isnan(observed):
        return math.nan
    swapped = np.random.default_rng(0).integers(2, size=(draws, len(changes))) @ changes
    as_large = sum(
        abs(figure_of(measure, a + moved) - figure_of(measure, b - moved)) >= observed - 1e-12 for moved in swapped
    )
    return (1 + as_large) / (1 + draws)
