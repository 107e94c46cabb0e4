"""A result as a learner reads it. `--html` and the practice page both draw it from here."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..formats.audio import RATE, wav_bytes
from .drawing import draw, playable
from .pages import data_url, render, write_page
from .view import View

GOOD, DOUBTFUL, BAD, UNSAID = "good", "doubtful", "bad", "unsaid"


class Mora(NamedTuple):
    kana: str
    high: bool
    # The pitch falls after it.
    nucleus: bool


class Mark(NamedTuple):
    """A word or a phrase of the sentence."""

    text: str
    # One of the four above, or "" where nothing is judged.
    verdict: str
    # None for one that was not said.
    start: float | None
    end: float | None
    note: str = ""
    moras: Sequence[Mora] = ()


class Listen(NamedTuple):
    """A button of the practice page, for the model voice."""

    label: str
    # What to say: an English word's phones, or a Japanese phrase's accent symbols.
    sounds: str


class Tip(NamedTuple):
    subject: str
    text: str
    start: float | None = None
    end: float | None = None
    listens: Sequence[Listen] = ()


class Pair(NamedTuple):
    """A word or a phrase as it was said, and corrected."""

    yours: np.ndarray
    corrected: np.ndarray


@dataclass(frozen=True)
class Feedback:
    headline: str = ""
    marks: Sequence[Mark] = ()
    # Most worth fixing first.
    tips: Sequence[Tip] = ()
    figures: dict[str, str] = field(default_factory=dict)
    # Marks and tips play the last one.
    views: Sequence[View] = ()
    language: str = "en"
    notice: str = ""
    # About the recording itself.
    warnings: Sequence[str] = ()
    # By the start of their tips.
    pairs: Mapping[float, Pair] = field(default_factory=dict)
    # What a recogniser heard, where no text was given.
    transcript: str | None = None


class Entry(NamedTuple):
    heading: str
    feedback: Feedback
    # What the terminal showed.
    details: str


def feedback_html(feedback: Feedback) -> str:
    """For the practice page, which has a server to speak."""
    return render("feedback.html", **_values(feedback), served=True)


def drawing_html(view: View) -> str:
    return render("drawing.html", drawing=draw(view))


def write_feedback_page(path: Path, title: str, entries: Sequence[Entry]) -> None:
    write_page(path, "results.html", title=title, entries=[(entry, _values(entry.feedback)) for entry in entries])


def _values(feedback: Feedback) -> dict[str, object]:
    takes = [(draw(view), data_url("audio/wav", playable(view.samples))) for view in feedback.views]
    pairs = {start: list(_pair_urls(pair)) for start, pair in feedback.pairs.items()}
    return {"feedback": feedback, "takes": takes, "pairs": pairs}


def _pair_urls(pair: Pair) -> Iterator[str]:
    """At one level, so that a change of loudness can be heard, and faded so that neither end clicks."""
    gain = 0.9 / max(np.abs(np.concatenate(pair)).max(), 1e-9)
    for own in pair:
        fade = np.minimum(np.minimum(np.arange(len(own)), np.arange(len(own))[::-1]) / (0.01 * RATE), 1)
        yield data_url("audio/wav", wav_bytes(own * fade * gain))
