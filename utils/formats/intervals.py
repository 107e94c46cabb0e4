"""Labelled time spans, written as CTM, HTK labels and TextGrid."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from .atomic import atomic_path, write_lines

# Kaldi's and Montreal Forced Aligner's phones for what is not speech, or is a word that their dictionary lacks.
NOISE_LABELS = frozenset("spn nsn lau unk <unk> oov noise <noise> brth".split())

_LONGEST_STEM_BYTES = 200


class Cue(NamedTuple):
    """An utterance of a long recording."""

    start: float
    end: float
    text: str
    # Empty where the file does not say.
    speaker: str
    # The line or the time, for messages.
    place: str
    # Of a stereo recording, from 0.
    channel: int | None = None


class Interval(NamedTuple):
    start: float
    end: float
    label: str


def label_phone(label: str) -> str:
    """The phone of a full-context, triphone or plain label."""
    return found[1] if (found := re.match(r"(?:[^-]*-)?([^+/]+)", label)) else label


def ctm_lines(identifier: str, intervals: Iterable[Interval]) -> Iterator[str]:
    for start, end, label in intervals:
        yield f"{identifier} 1 {start:.3f} {end - start:.3f} {label.replace(' ', '_')}"


def lab_lines(intervals: Iterable[Interval]) -> list[str]:
    """HTK's label format, in units of 100 ns."""
    return [f"{round(start * 1e7)} {round(end * 1e7)} {label}" for start, end, label in intervals]


def write_lab(path: Path, intervals: Iterable[Interval]) -> None:
    write_lines(path, lab_lines(intervals))


def file_stem(identifier: str) -> str:
    """An id as a file name that stays inside its folder, and that no other id gets."""
    safe = "".join(quote(char, safe="") if char in '%/\\:*?"<>|' or char < " " else char for char in identifier)
    if len(safe.encode(errors="replace")) > _LONGEST_STEM_BYTES:
        safe = safe[: _LONGEST_STEM_BYTES // 4] + hashlib.sha256(safe.encode(errors="replace")).hexdigest()[:12]
    return "%2E" + safe[1:] if safe.startswith(".") else safe


def write_textgrid(path: Path, tiers: Mapping[str, Sequence[Interval]], duration: float) -> None:
    from praatio import textgrid

    end = max([duration, *(interval.end for intervals in tiers.values() for interval in intervals)])
    grid = textgrid.Textgrid(0.0, end)
    for name, intervals in tiers.items():
        spans = [interval for interval in intervals if interval.end > interval.start]
        grid.addTier(textgrid.IntervalTier(name, spans, 0.0, end))
    with atomic_path(path) as scratch:
        grid.save(str(scratch), format="long_textgrid", includeBlankSpaces=True)
