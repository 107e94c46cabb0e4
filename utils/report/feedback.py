"""A result as a learner reads it. `--html` and the practice page both draw it from here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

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


class Tip(NamedTuple):
    subject: str
    text: str
    start: float | None = None
    end: float | None = None


@dataclass(frozen=True)
class Feedback:
    headline: str = ""
    marks: Sequence[Mark] = ()
    # Most worth mending first.
    tips: Sequence[Tip] = ()
    figures: dict[str, str] = field(default_factory=dict)
    # Marks and tips play the last one.
    views: Sequence[View] = ()
    language: str = "en"
    notice: str = ""
    # About the recording itself.
    warnings: Sequence[str] = ()


class Entry(NamedTuple):
    heading: str
    feedback: Feedback
    # What the terminal showed.
    details: str


def feedback_html(feedback: Feedback) -> str:
    return render("feedback.html", **_values(feedback))


def drawing_html(view: View) -> str:
    return render("drawing.html", drawing=draw(view))


def write_feedback_page(path: Path, title: str, entries: Sequence[Entry]) -> None:
    write_page(path, "results.html", title=title, entries=[(entry, _values(entry.feedback)) for entry in entries])


def _values(feedback: Feedback) -> dict[str, object]:
    takes = [(draw(view), data_url("audio/wav", playable(view.samples))) for view in feedback.views]
    return {"feedback": feedback, "takes": takes}
