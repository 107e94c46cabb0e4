"""Praat's TextGrids, and what the names of their tiers mean."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from ..errors import InritsuError
from .intervals import Interval
from .text import read_bytes, read_text

PHONE_TIER = re.compile(r"phon|segment|音素", re.IGNORECASE)
MORA_TIER = re.compile(r"mora|モーラ", re.IGNORECASE)
WORD_TIER = re.compile(r"(?:^|[\s_-])words?$|^ort-mau$|単語", re.IGNORECASE)

# Praat's own reader takes the strings and the free-standing numbers, and passes over all else.
_TOKEN = re.compile(r'"((?:[^"]|"")*)"|![^\n]*|(?<![^\s=])([-+]?[0-9]+(?:[.,][0-9]*)?(?:[eE][-+]?[0-9]+)?)(?!\S)')


class Tier(NamedTuple):
    name: str
    intervals: list[Interval]

    @property
    def labelled(self) -> list[Interval]:
        return [interval for interval in self.intervals if interval.label]

    @property
    def speaker(self) -> str:
        """Montreal Forced Aligner writes "ann - words" where a recording has several speakers."""
        return self.name.rpartition(" - ")[0]


def is_textgrid(path: Path) -> bool:
    return path.suffix.lower() == ".textgrid" or "ooTextFile" in read_text(path)[:100]


def read_textgrid(path: Path) -> list[Tier]:
    return tiers_and_points(path)[0]


def tiers_and_points(path: Path) -> tuple[list[Tier], list[str]]:
    """The interval tiers of a long or short TextGrid, and the names of its point tiers that have a label.

    Names may repeat, which praatio's reader does not allow.
    """
    text = "" if read_bytes(path).startswith(b"ooBinaryFile") else read_text(path)
    tokens = (
        token[1].replace('""', '"') if token[1] is not None else token[2].replace(",", ".")
        for token in _TOKEN.finditer(text)
        if token.lastindex
    )
    tiers, points = [], []
    try:
        *_, count = (next(tokens) for _ in range(5))
        for _ in range(int(count)):
            kind, name, _, _, size = [next(tokens) for _ in range(5)]
            rows = [[next(tokens) for _ in range(3 if kind == "IntervalTier" else 2)] for _ in range(int(size))]
            if kind == "IntervalTier":
                intervals = [Interval(float(start), float(end), label.strip()) for start, end, label in rows]
                tiers.append(Tier(name.strip(), intervals))
            elif any(label.strip() for _, label in rows):
                points.append(name.strip())
    except (StopIteration, RuntimeError, ValueError):
        raise InritsuError(
            "bad_label", f"{path}: cut short, or not a TextGrid. Save it from Praat as a text file."
        ) from None
    return tiers, points
