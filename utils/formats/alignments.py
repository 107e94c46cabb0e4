"""The one reader of users' alignments: TextGrids, and HTS, HTK, Julius or TIMIT label files."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ..errors import InritsuError
from .intervals import Interval
from .locate import composed
from .text import numbered_lines, read_text
from .utterance import Item, Rejected, Utterance

ALIGNMENT_SUFFIXES = (".textgrid", ".lab", ".phn")

_HTK_UNITS_PER_SECOND, _TIMIT_UNITS_PER_SECOND = 1e7, 16000
# No recording that we take is this many seconds long, so larger times are in HTK's units.
_LARGEST_SECONDS = 10000
# Praat's own reader takes the strings and the free-standing numbers, and passes over all else.
_TEXTGRID_TOKEN = re.compile(
    r'"((?:[^"]|"")*)"|![^\n]*|(?<![^\s=])([-+]?[0-9]+(?:[.,][0-9]*)?(?:[eE][-+]?[0-9]+)?)(?!\S)'
)
_PHONE_TIER = re.compile(r"phon|segment|音素", re.IGNORECASE)
_MORA_TIER = re.compile(r"mora|モーラ", re.IGNORECASE)


def read_phone_intervals(path: Path) -> list[Interval]:
    """The phones of an alignment, in time order. In a TextGrid, a tier of morae will do in their place."""
    text = read_text(path)
    intervals = _phone_tier(path, read_textgrid(path)) if "ooTextFile" in text[:100] else _read_lab(path)
    for before, interval in zip([Interval(0, 0, ""), *intervals], intervals, strict=False):
        if not before.end - 1e-4 <= interval.start <= interval.end < math.inf:
            raise InritsuError(
                "bad_label",
                f"{path}: '{interval.label[:20]}' at {interval.start:g} s is out of order. Correct its times.",
            )
    return intervals


def with_alignments(items: Iterable[Item], folder: str | None) -> list[Item]:
    """Give each utterance the label `alignment`: the file under `folder` that is named for its id or its audio."""
    if folder is None:
        return list(items)
    if not Path(folder).is_dir():
        raise InritsuError("missing_file", f"{folder}: no such folder of alignments. Check the path.")
    files = defaultdict(list)
    for path in sorted(Path(folder).absolute().rglob("*")):
        if path.suffix.lower() in ALIGNMENT_SUFFIXES:
            for name in {path.stem, path.relative_to(Path(folder).absolute()).with_suffix("").as_posix()}:
                files[composed(name)].append(path)
    aligned: list[Item] = []
    for item in items:
        if isinstance(item, Utterance):
            found = files.get(item.id) or files.get(composed(Path(item.audio).stem), [])
            # Beside a TextGrid, a .lab is its transcript, as the Montreal Forced Aligner has it.
            found = [path for path in found if path.suffix.lower() == ".textgrid"] or found
            if len(found) == 1:
                stamp = found[0].stat().st_mtime_ns
                item = replace(item, labels={**item.labels, "alignment": str(found[0]), "alignment_stamp": stamp})
            else:
                message = (
                    f"{folder}: {len(found)} alignments for '{item.id}'. Give it one, named {item.id}.TextGrid or .lab."
                )
                item = Rejected(item.id, "missing_entry", message)
        aligned.append(item)
    return aligned


def read_textgrid(path: Path) -> list[tuple[str, list[Interval]]]:
    """The interval tiers of a long or short TextGrid. Names may repeat, which praatio's reader does not allow."""
    tokens = (
        token[1].replace('""', '"') if token[1] is not None else token[2].replace(",", ".")
        for token in _TEXTGRID_TOKEN.finditer(read_text(path))
        if token.lastindex
    )
    tiers = []
    try:
        *_, count = (next(tokens) for _ in range(5))
        for _ in range(int(count)):
            kind, name, _, _, size = [next(tokens) for _ in range(5)]
            rows = [[next(tokens) for _ in range(3 if kind == "IntervalTier" else 2)] for _ in range(int(size))]
            if kind == "IntervalTier":
                tiers.append((name, [Interval(float(start), float(end), label.strip()) for start, end, label in rows]))
    except (StopIteration, RuntimeError, ValueError):
        raise InritsuError(
            "bad_label", f"{path}: cut short, or not a TextGrid. Save it from Praat as a text file."
        ) from None
    return tiers


def _phone_tier(path: Path, tiers: list[tuple[str, list[Interval]]]) -> list[Interval]:
    filled = [(name, intervals) for name, intervals in tiers if any(interval.label for interval in intervals)]
    named = (
        [tier for tier in filled if pattern.search(tier[0]) and "verdict" not in tier[0]]
        for pattern in (_PHONE_TIER, _MORA_TIER)
    )
    candidates = next(filter(None, named), filled)
    if not candidates or any(intervals != candidates[0][1] for _, intervals in candidates):
        names = ", ".join(f"'{name}'" for name, _ in candidates) or "none"
        raise InritsuError(
            "bad_label", f"{path}: it is unclear which tier holds the phones ({names}). Name just one 'phones'."
        )
    return candidates[0][1]


def _read_lab(path: Path) -> list[Interval]:
    rows = []
    for number, line in numbered_lines(path):
        try:
            start, end, *label = line.split()
            rows.append((float(start.replace(",", ".")), float(end.replace(",", ".")), "".join(label[:1])))
        except ValueError:
            raise InritsuError(
                "bad_label", f"{path}:{number}: '{line[:30]}'. Write each line as 'start end label'."
            ) from None
    if not rows:
        raise InritsuError("bad_label", f"{path}: empty. Write a line of 'start end label' for each phone.")
    unit = _HTK_UNITS_PER_SECOND if rows[-1][1] > _LARGEST_SECONDS else 1.0
    unit = _TIMIT_UNITS_PER_SECOND if path.suffix.lower() == ".phn" else unit
    return [Interval(start / unit, end / unit, label) for start, end, label in rows]
