"""Speakers as points on the triangle of stream weights."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...utils.habits.model import Native
from ...utils.report import plots
from ...utils.stress.paper.features import STREAMS

_CORNERS = np.array([[0.5, np.sqrt(0.75)], [0.0, 0.0], [1.0, 0.0]])
_COLOURS = (plots.ORANGE, plots.GREEN, plots.RED, "#7b52ab", plots.GREY)


def simplex_figure(natives: Sequence[Native], groups: Mapping[str, tuple[np.ndarray, np.ndarray]]) -> Any:
    """Each group is a cloud of weights (speakers, or one speaker's resamples) and the weights to mark in it."""
    figure, (axis,) = plots.new_figure(size=(6.4, 5.6))
    axis.fill(*_CORNERS.T, color="#f6f7f9", edgecolor=plots.GREY)
    for corner, name, side in zip(_CORNERS, STREAMS, (1, -1, -1), strict=True):
        axis.text(corner[0], corner[1] + 0.035 * side, f"{name} only", ha="center", va="center")
    axis.plot(*_CORNERS.mean(axis=0), "+", color=plots.GREY, label="equal weights")
    for index, (name, (cloud, centre)) in enumerate(groups.items()):
        colour = _COLOURS[index % len(_COLOURS)]
        axis.scatter(*_points(cloud).T, s=12, color=colour, alpha=0.3, linewidths=0)
        axis.scatter(*_points(centre).T, s=150, marker="*", color=colour, edgecolor="black", label=name, zorder=4)
    for isolated, marker, label in ((True, "s", "natives, isolated words"), (False, "o", "natives, in sentences")):
        if chosen := [native.weights for native in natives if native.isolated == isolated]:
            size, alpha = (45, 1.0) if len(chosen) < 10 else (12, 0.45)
            axis.scatter(
                *_points(np.array(chosen)).T,
                s=size,
                marker=marker,
                color=plots.BLUE,
                alpha=alpha,
                linewidths=0,
                label=label,
            )
    axis.set(aspect="equal", xlim=(-0.12, 1.12), ylim=(-0.08, 0.95))
    axis.axis("off")
    axis.legend(loc="upper left")
    return figure


def _points(weights: np.ndarray) -> np.ndarray:
    rho = np.atleast_2d(weights)[:, :3]
    return rho / rho.sum(axis=1, keepdims=True) @ _CORNERS
