"""The mora recipe's pictures."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...utils.dsp.tracks import Tracks
from ...utils.japanese.timing import Timing
from ...utils.mora.paper.shapes import FIRST_SHAPE, Codebook
from ...utils.report import plots


def shapes_figure(codebook: Codebook) -> Any:
    count = len(codebook.shapes)
    figure, axes = plots.new_figure(1, count, (max(1.15 * count, 5), 2.3), sharey=True)
    for code, (axis, shape) in enumerate(zip(axes, codebook.shapes, strict=True), FIRST_SHAPE):
        axis.plot(shape * 12 / np.log(2), color=plots.BLUE, linewidth=2)
        axis.axhline(0, color=plots.GREY, linewidth=0.5)
        axis.set(xticks=[], title=str(code + 1), xlabel=codebook.names()[code].replace(" ", "\n", 1))
    axes[0].set_ylabel("semitones")
    return figure


def sweep_figure(rows: pd.DataFrame) -> Any:
    """For each window, C under its best number of states."""
    figure, axes = plots.new_figure(1, 2, (10, 3.4), sharey=True)
    rows = rows.assign(window=rows.before.astype(str) + "-" + rows.after.astype(str))
    for axis, condition in zip(axes, ("closed", "dev"), strict=True):
        for models, group in rows.groupby("models"):
            axis.plot(group.groupby("window")[f"{condition}_c"].max(), "o-", markersize=3, label=models)
        axis.set(title=condition, xlabel="codes before and after the gap")
        axis.tick_params(axis="x", labelsize=7)
    axes[0].set_ylabel("C")
    axes[0].legend()
    return figure


def conditions_figure(rows: pd.DataFrame) -> Any:
    figure, axes = plots.new_figure(1, 2, (10, 3.4))
    for axis, measure in zip(axes, ("C", "f"), strict=True):
        rows.pivot(index="condition", columns="system", values=measure).plot.bar(
            ax=axis, rot=0, legend=measure == "f", width=0.8
        )
        axis.set(xlabel="", ylabel=measure.upper(), ylim=(0.5, 1) if measure == "C" else (0, 1.3))
        axis.set_xticklabels([label.get_text().replace(", ", ",\n") for label in axis.get_xticklabels()])
    axes[1].legend(ncols=2, loc="upper center")
    return figure


def sentence_figure(
    tracks: Tracks, timing: Timing, moras: Sequence[str], codes: np.ndarray, marks: dict[str, Collection[int]]
) -> Any:
    """`marks` are rows of boundaries, each given by the mora that follows it."""
    figure, (top, rows) = plots.new_figure(2, 1, (10, 4), sharex=True, height_ratios=[2, 1.3])
    f0 = tracks.clean_f0
    top.plot(np.arange(len(f0)) * tracks.shift_seconds, np.where(f0 > 0, f0, np.nan), color=plots.BLUE, linewidth=2)
    for (start, _, end), mora, code in zip(timing.spans.tolist(), moras, codes, strict=True):
        top.axvline(start, color="#dde1e6", linewidth=0.6, zorder=0)
        for row, text in enumerate((mora, str(code + 1))):
            rows.text((start + end) / 2, row, text, ha="center", va="center", fontsize=8)
    for row, starts in enumerate(marks.values(), 2):
        rows.plot(timing.spans[[mora - 1 for mora in starts], 2], [row] * len(starts), "^")
    rows.set_yticks(range(2 + len(marks)), ["mora", "code", *marks])
    rows.set(
        ylim=(1.6 + len(marks), -0.6), xlim=(timing.spans[0, 0] - 0.05, timing.spans[-1, 2] + 0.05), xlabel="time (s)"
    )
    top.set_ylabel("F0 (Hz)")
    return figure
