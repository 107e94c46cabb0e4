"""The paper's two-step search for a speaker's quasi-optimal weights."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...stress.paper.weights import PHIS, RHOS

# The paper's φ first, and then larger ones, to see whether its grid holds the optimum.
WIDE_PHIS = (*PHIS, 30, 50, 100)


class Optimum(NamedTuple):
    training: str
    scheme: str
    rho: tuple[float, float, float]
    phi: int


def two_step_search(
    correct: Mapping[tuple[str, str], np.ndarray], phis: Sequence[int] = PHIS
) -> tuple[int, list[Optimum]]:
    """The best count and every combination that reaches it.

    `correct[training speaker, scheme]` counts the words found under each row of a grid that begins with `phis`.
    Step 1 keeps each model and φ that has the best or second-best count at equal ρ. Step 2 tries
    the 16 ρ on those.
    """
    models = list(correct)
    counts = np.array([correct[model] for model in models]).reshape(len(models), -1, len(RHOS))[:, : len(phis)]
    at_equal_rho = counts[:, :, 0]
    kept = at_equal_rho >= np.unique(at_equal_rho)[-2:][0]
    searched = np.where(kept[:, :, None], counts, -1)
    best = int(searched.max())
    return best, [Optimum(models[m][0], models[m][1], RHOS[r], phis[p]) for m, p, r in np.argwhere(searched == best)]


def ranges(phis: list[int]) -> str:
    """Tied values of φ as the paper writes them: 1~4/9/10."""
    groups: list[list[int]] = []
    for phi in sorted(phis):
        if groups and phi == groups[-1][-1] + 1:
            groups[-1].append(phi)
        else:
            groups.append([phi])
    return "/".join(f"{group[0]}~{group[-1]}" if len(group) > 2 else "/".join(map(str, group)) for group in groups)
