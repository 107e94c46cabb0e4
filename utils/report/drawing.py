"""A view laid out for a page: short pieces that wrap like words, so that it fits any width with no script."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..dsp.frames import runs
from ..formats.audio import wav_bytes
from .view import RANGE_DB, Span, View

# In pixels. A piece fits a phone's width beside the axes.
_WIDEST_PIECE, _USUAL_WIDTH, _PER_SECOND = 230, 700, (240, 480)
_TIER, _PITCH, _POWER, _GAP, _TIME_AXIS = 26, 96, 40, 14, 34
_PITCH_TICKS = (50, 60, 70, 80, 100, 120, 150, 175, 200, 250, 300, 350, 400, 500, 600, 800, 1000)
_LEAST_TICK_GAP = 20
_POWER_TICKS = (0, -40)


class Tick(NamedTuple):
    at: float
    label: str


class Box(NamedTuple):
    span: Span
    x: float
    y: float
    width: float
    # A span that is cut in two has its label in the part with its middle.
    labelled: bool


class Piece(NamedTuple):
    start: float
    end: float
    width: float
    boxes: list[Box]
    # SVG paths.
    pitch: str
    power: str
    guides: str
    # Where words or phrases start.
    edges: list[float]
    times: list[Tick]


@dataclass(frozen=True)
class Drawing:
    title: str
    window: tuple[float, float]
    # For those who cannot see it.
    description: str
    tiers: list[Tick]
    pitch_ticks: list[Tick]
    power_ticks: list[Tick]
    # The top and the height of each panel.
    pitch_panel: tuple[int, int]
    power_panel: tuple[int, int]
    height: int
    pieces: list[Piece]
    box_height: int = _TIER - 3


def polyline(x: np.ndarray, y: np.ndarray) -> str:
    """An SVG path through the points, broken where y is NaN."""
    pieces = (zip(x[start:stop], y[start:stop], strict=True) for start, stop in runs(np.isfinite(y)))
    return " ".join("M" + " ".join(f"{a:.0f},{b:.0f}" for a, b in piece) for piece in pieces)


def playable(samples: np.ndarray) -> bytes:
    """A WAV of the very samples that the times refer to, at a level that can be heard."""
    return wav_bytes(samples / max(np.abs(samples).max() / 0.9, 1e-9))


def draw(view: View) -> Drawing:
    layout = _Layout(view)
    return Drawing(
        title=view.title,
        window=view.window,
        description=f"Pitch from {layout.voiced.min():.0f} to {layout.voiced.max():.0f} Hz, and power, over time",
        tiers=[Tick(row * _TIER + 16, name) for row, name in enumerate(view.tiers)],
        pitch_ticks=list(layout.pitch_ticks()),
        power_ticks=[Tick(round(float(layout.power_y(np.array(level)))), str(level)) for level in _POWER_TICKS],
        pitch_panel=(layout.pitch_top, _PITCH),
        power_panel=(layout.power_top, _POWER),
        height=layout.power_top + _POWER + _TIME_AXIS,
        pieces=[layout.piece(start, end) for start, end in itertools.pairwise(layout.cuts())],
    )


class _Layout:
    def __init__(self, view: View) -> None:
        self._view, (self._times, self._level, self._f0) = view, view.curves()
        start, end = view.window
        self._scale = float(np.clip(_USUAL_WIDTH / (end - start), *_PER_SECOND))
        self.voiced = self._f0[np.isfinite(self._f0)] if np.isfinite(self._f0).any() else np.array([100.0])
        # A few frames of creak must not flatten the rest.
        drawn = np.concatenate([np.percentile(self.voiced, [2, 99]), *(guide[:, 1] for guide in view.guides)])
        middle, ratio = math.sqrt(drawn.min() * drawn.max()), max(1.12 * math.sqrt(drawn.max() / drawn.min()), 1.3)
        self._lowest, self._highest = middle / ratio, middle * ratio
        self._large = view.tiers.get("words") or next(iter(view.tiers.values()))
        self.pitch_top = _TIER * len(view.tiers) + 6
        self.power_top = self.pitch_top + _PITCH + _GAP

    def pitch_y(self, hertz: np.ndarray) -> np.ndarray:
        inside = (self._lowest <= hertz) & (hertz <= self._highest)
        share = np.log(hertz / self._lowest) / np.log(self._highest / self._lowest)
        return np.where(inside, self.pitch_top + _PITCH * (1 - share), np.nan)

    def power_y(self, level: np.ndarray) -> np.ndarray:
        return self.power_top - level / RANGE_DB * _POWER

    def pitch_ticks(self) -> Iterator[Tick]:
        last = math.inf
        for hertz, y in zip(_PITCH_TICKS, self.pitch_y(np.array(_PITCH_TICKS, float)).tolist(), strict=True):
            if last - y >= _LEAST_TICK_GAP:
                last = y
                yield Tick(round(y), str(hertz))

    def cuts(self) -> list[float]:
        """Between words or phrases, and inside long ones where a smaller span ends."""
        start, end = self._view.window
        tiers = list(self._view.tiers.values())
        small = np.array([edge for span in tiers[-1] for edge in (span.start, span.end)])
        longest, cuts = _WIDEST_PIECE / self._scale, [start]
        for edge in [*sorted({span.start for span in self._large[1:] if start < span.start < end}), end]:
            while edge - cuts[-1] > longest:
                fitting = small[(cuts[-1] + longest / 3 < small) & (small <= cuts[-1] + longest)]
                cuts.append(float(fitting.max()) if len(fitting) else cuts[-1] + longest)
            cuts.append(edge)
        return cuts

    def piece(self, start: float, end: float) -> Piece:
        margin = 2 * self._view.tracks.shift_seconds
        own = (start - margin <= self._times) & (self._times <= end + margin)
        x = (self._times[own] - start) * self._scale
        floor = f" V{self.power_top + _POWER} H{x[0]:.0f} Z" if own.any() else ""
        guides = (guide for guide in self._view.guides if guide[0, 0] < end and start < guide[-1, 0])
        step = 0.5 if self._scale < 400 else 0.2
        ticks = (step * k for k in range(math.ceil(start / step), math.ceil(end / step)))
        return Piece(
            round(start, 3),
            round(end, 3),
            round(self._x(end, 0) - self._x(start, 0)),
            list(self._boxes(list(self._view.tiers.values()), start, end)),
            polyline(x, self.pitch_y(self._f0[own])),
            polyline(x, self.power_y(self._level[own])) + floor,
            " ".join(polyline((guide[:, 0] - start) * self._scale, self.pitch_y(guide[:, 1])) for guide in guides),
            [self._x(span.start, start) for span in self._large if start <= span.start < end],
            [Tick(self._x(time, start), f"{time:.1f} s") for time in ticks],
        )

    def _boxes(self, tiers: Sequence[Sequence[Span]], start: float, end: float) -> Iterator[Box]:
        for row, spans in enumerate(tiers):
            for span in spans:
                first, last = max(span.start, start), min(span.end, end)
                if last > first:
                    labelled = start <= (span.start + span.end) / 2 < end
                    # Boxes stand a little apart, and the parts of one do not.
                    left, right = (
                        self._x(first, start) + (first == span.start),
                        self._x(last, start) - (last == span.end),
                    )
                    yield Box(span, round(left, 1), row * _TIER, round(max(right - left, 1), 1), labelled)

    def _x(self, seconds: float, origin: float) -> float:
        return round((seconds - origin) * self._scale, 1)
