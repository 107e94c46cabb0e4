"""Bunsetsu and their dependencies from KNP files."""

from __future__ import annotations

import re
from pathlib import Path

from ..errors import InritsuError
from ..formats.text import numbered_lines
from .kana import katakana


def read_knp(path: Path) -> list[tuple[str, int]]:
    """Each bunsetsu's reading, and how many bunsetsu ahead its head lies; 0 for the last."""
    readings: list[str] = []
    distances: list[int] = []
    for number, line in numbered_lines(path):
        if head := re.match(r"\* (-?\d+)[DPAI]", line):
            distances.append(max(int(head[1]) - len(readings), 0))
            readings.append("")
        elif not re.match(r"#|\+ -?\d|EOS$", line):
            if not readings or len(line.split()) < 2:
                raise InritsuError(
                    "bad_label", f"{path}:{number}: a word outside any bunsetsu. Give KNP's -tab output."
                )
            said = found[1] if (found := re.search(r'発音:([^\s"]+)', line)) else line.split()[1]
            readings[-1] += re.sub("[^ァ-ヶー]", "", katakana(said))
    return list(zip(readings, distances, strict=True))
