"""Figures in one style, drawn without a display."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure

from ..errors import InritsuError
from ..formats.atomic import atomic_path
from .fonts import japanese_font

BLUE, ORANGE, GREEN, RED, GREY = "#1f6fb2", "#e08214", "#2c8c5a", "#c8372d", "#7a7f87"


@cache
def _style() -> dict[Any, Any]:
    families = ["DejaVu Sans"]
    if path := japanese_font():
        font_manager.fontManager.addfont(path)
        families.append(font_manager.FontProperties(fname=path).get_name())
    return {
        "font.family": families,
        "font.size": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        # Users' words may hold dollar signs.
        "text.parse_math": False,
    }


def styled() -> Any:
    """A context or decorator. It leaves a calling program's own matplotlib settings alone."""
    return matplotlib.rc_context(_style())


def new_figure(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (7, 3.5), **shared: Any
) -> tuple[Figure, Any]:
    """The figure and a flat array of its axes."""
    figure = Figure(figsize=size, layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared).ravel()


def save_figure(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf", ".jpg", ".jpeg"):
        raise InritsuError("bad_call", f"{path}: not a picture's name. End it in .png, .svg or .pdf.")
    with atomic_path(path) as scratch:
        figure.savefig(scratch, dpi=110)
