"""One recording as people look at it: pitch and power under labelled spans, as a plot, a page or a TextGrid."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import soundfile

from ..dsp.frames import runs
from ..dsp.power import DECIBEL
from ..dsp.tracks import Tracks
from ..formats.audio import RATE
from ..formats.intervals import Interval, write_textgrid

_COLOURS = {"": "#eef0f3", "good": "#bfe3cd", "doubtful": "#fbe3b0", "bad": "#f4bdb8"}
_GUIDE_COLOUR = "#c2571a"
_RANGE_DB = 50
_CURVE_HEIGHT, _TIER_HEIGHT = 130, 26


class Span(NamedTuple):
    start: float
    end: float
    label: str
    # "good", "doubtful", "bad" or "" colours the span, and the note says why.
    verdict: str = ""
    note: str = ""


@dataclass(frozen=True)
class View:
    title: str
    samples: np.ndarray
    tracks: Tracks
    tiers: dict[str, list[Span]]
    # Lines to draw over the pitch, each of points (seconds, Hz): the tune that was expected.
    guides: Sequence[np.ndarray] = ()

    @property
    def window(self) -> tuple[float, float]:
        spans = [span for tier in self.tiers.values() for span in tier]
        start, end = min(span.start for span in spans), max(span.end for span in spans)
        return max(start - 0.1, 0.0), min(end + 0.1, max(len(self.samples) / RATE, end))

    def curves(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Times, level in dB below the peak, and F0 in Hz with NaN where unvoiced."""
        span = self.tracks.frames(*self.window)
        level = np.maximum((self.tracks.power[span] - self.tracks.power.max()) / DECIBEL, -_RANGE_DB)
        f0 = self.tracks.clean_f0[span]
        return np.arange(span.start, span.stop) * self.tracks.shift_seconds, level, np.where(f0 > 0, f0, np.nan)


def write_view_textgrid(path: Path, view: View) -> None:
    tiers = {}
    for name, spans in view.tiers.items():
        tiers[name] = [Interval(span.start, span.end, span.label) for span in spans]
        if notes := [Interval(span.start, span.end, span.note) for span in spans if span.note]:
            tiers[f"{name}-verdict"] = notes
    write_textgrid(path, tiers, len(view.samples) / RATE)


def write_view_plot(path: Path, view: View) -> None:
    from . import plots

    with plots.styled():
        plots.save_figure(view_figure(view), path)


def view_figure(view: View) -> Any:
    from . import plots

    (start, end), (times, level, f0) = view.window, view.curves()
    size = (float(np.clip(4 * (end - start), 6.5, 40)), 2.4 + 0.35 * len(view.tiers))
    figure, (labels, curves) = plots.new_figure(2, 1, size, sharex=True, height_ratios=[0.2 * len(view.tiers), 1])
    for row, spans in enumerate(view.tiers.values()):
        for span in spans:
            labels.barh(row, span.end - span.start, 0.92, span.start, color=_COLOURS[span.verdict], edgecolor="white")
            labels.text((span.start + span.end) / 2, row, span.label, ha="center", va="center")
    labels.set_yticks(range(len(view.tiers)), list(view.tiers))
    labels.set(title=view.title[:100], xlim=(start, end), ylim=(len(view.tiers) - 0.5, -0.5), frame_on=False)
    labels.tick_params(length=0)
    for edge in {edge for span in list(view.tiers.values())[-1] for edge in span[:2]}:
        curves.axvline(edge, color="#dde1e6", linewidth=0.6, zorder=0)
    curves.fill_between(times, -_RANGE_DB, level, color=plots.GREY, alpha=0.3, linewidth=0)
    curves.set(xlabel="time (s)", ylabel="power (dB)", ylim=(-_RANGE_DB, 2))
    pitch = curves.twinx()
    pitch.plot(times, f0, color=plots.BLUE, linewidth=2)
    for number, guide in enumerate(view.guides):
        pitch.plot(*guide.T, color=_GUIDE_COLOUR, linestyle="--", label=None if number else "expected high and low")
    if view.guides:
        pitch.legend(loc="lower left", fontsize=8)
    pitch.set_ylabel("pitch (Hz)", color=plots.BLUE)
    return figure


def write_view_page(path: Path, title: str, entries: Sequence[tuple[str, str, Sequence[View]]]) -> None:
    """Each entry is a heading, a summary, and the recordings that go with it."""
    from .pages import write_page

    items = [
        {"heading": heading, "summary": text, "views": list(map(_drawing, views))} for heading, text, views in entries
    ]
    write_page(path, "views.html", title=title, items=items)


def polyline(x: np.ndarray, y: np.ndarray) -> str:
    """An SVG path through the points, broken where y is NaN."""
    pieces = (zip(x[start:stop], y[start:stop], strict=True) for start, stop in runs(np.isfinite(y)))
    return " ".join("M" + " ".join(f"{a:.0f},{b:.0f}" for a, b in piece) for piece in pieces)


def _drawing(view: View) -> dict[str, Any]:
    from .pages import data_url

    (start, end), (times, level, f0) = view.window, view.curves()
    width, top = max(640, round(380 * (end - start))), _TIER_HEIGHT * len(view.tiers) + 6
    scale, bottom = width / (end - start), top + _CURVE_HEIGHT
    x = (times - start) * scale
    voiced = f0[np.isfinite(f0)] if np.isfinite(f0).any() else np.array([100.0])
    drawn = np.concatenate([voiced, *(guide[:, 1] for guide in view.guides)])
    low, high = drawn.min() / 1.1, drawn.max() * 1.1

    def height(hertz: np.ndarray) -> np.ndarray:
        return bottom - np.log(hertz / low) / np.log(high / low) * _CURVE_HEIGHT

    sound = io.BytesIO()
    soundfile.write(sound, view.samples / max(np.abs(view.samples).max() / 0.9, 1e-9), RATE, "PCM_16", format="WAV")
    return {
        "title": view.title,
        "audio": data_url("audio/wav", sound.getvalue()),
        "width": width,
        "top": top,
        "height": bottom,
        "window": (start, end),
        "power": f"{polyline(x, top - level / _RANGE_DB * _CURVE_HEIGHT)} V{bottom} H{x[0]:.0f} Z",
        "pitch": polyline(x, height(f0)),
        "guides": " ".join(polyline((guide[:, 0] - start) * scale, height(guide[:, 1])) for guide in view.guides),
        "guide_colour": _GUIDE_COLOUR,
        "pitch_range": f"{voiced.min():.0f}–{voiced.max():.0f} Hz",
        "spans": [
            {**span._asdict(), "x": (span.start - start) * scale, "width": (span.end - span.start) * scale,
             "y": row * _TIER_HEIGHT, "height": _TIER_HEIGHT - 2, "colour": _COLOURS[span.verdict]}
            for row, spans in enumerate(view.tiers.values())
            for span in spans
        ],
    }  # fmt: skip
