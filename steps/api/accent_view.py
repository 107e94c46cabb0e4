"""A labelled Japanese recording as tiers, with the expected tune over its pitch."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...utils.accent.acoustic_model import Speech
from ...utils.accent.verdict import high_moras
from ...utils.dsp.tracks import Tracks
from ...utils.report.view import Span, View
from ...utils.verdicts import RIGHT, UNSURE, WRONG
from .accent_phrase import AccentPhrase

# The least ratio of the high line to the low one: two and a half semitones.
_LEAST_RATIO = 1.155


def accent_view(title: str, samples: np.ndarray, speech: Speech, phrases: Sequence[AccentPhrase]) -> View:
    whole, moras, guides, first = [], [], [], 0
    for phrase in phrases:
        spans, first = speech.alignment.timing.spans[first : first + len(phrase.moras)], first + len(phrase.moras)
        if phrase.start is None or phrase.end is None:
            continue
        whole.append(Span(phrase.start, phrase.end, phrase.symbols, *_judged(phrase)))
        nucleus = phrase.accent if phrase.verdict is None else phrase.heard
        for number, (mora, (start, _, end)) in enumerate(zip(phrase.moras, spans.tolist(), strict=True), 1):
            colour = "bad" if phrase.verdict == WRONG else "doubtful" if phrase.verdict == UNSURE else "good"
            moras.append(Span(start, end, mora, *((colour, "nucleus") if number == nucleus else ("", ""))))
        if phrase.expected:
            guides.append(
                guide(speech.tracks, spans, phrase.expected[0] if phrase.verdict != RIGHT else phrase.heard or 0)
            )
    if not whole:
        whole = [Span(*speech.tracks.speech_seconds, "not heard", "bad")]
    return View(title, samples, speech.tracks, {"phrases": whole, "moras": moras}, guides)


def _judged(phrase: AccentPhrase) -> tuple[str, str]:
    if not phrase.expected:
        return ("doubtful" if phrase.doubtful else ""), f"type {phrase.accent} ({phrase.confidence:.2f})"
    colour = {RIGHT: "good", WRONG: "bad"}.get(phrase.verdict or "", "doubtful")
    heard = "nothing" if phrase.heard is None else phrase.heard
    return colour, f"{phrase.verdict}: expected {' or '.join(map(str, phrase.expected))}, heard {heard}"


def guide(tracks: Tracks, spans: np.ndarray, accent: int) -> np.ndarray:
    """A step for each mora, at the top or the bottom of the phrase's own range."""
    own = tracks.clean_f0[tracks.frames(spans[0, 0], spans[-1, 2])]
    low, high = np.percentile(own[own > 0], [10, 90]) if own.any() else (tracks.median_f0,) * 2
    widening = np.sqrt(max(_LEAST_RATIO * low / high, 1))
    levels = np.where(high_moras(len(spans), accent), high * widening, low / widening)
    return np.column_stack([spans[:, [0, 2]].ravel(), np.repeat(levels, 2)])
