"""Which of a table's columns are ours, under the names that people give them, and the times in them."""

from __future__ import annotations

import difflib
import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..errors import InritsuError
from .notes import left_out, understood
from .table import Row

_OWN_NAMES = {
    **{name: name for name in ("id", "audio", "text", "speaker")},
    **{part: f"segment_{part}" for part in ("start", "end", "channel")},
}
_OF = "(?:segment|seg|utterance|utt|clip|time|t)?"
# ELAN puts the form of its times after the name, as in "Begin Time - hh:mm:ss.ms".
_UNIT = (
    "(?:time|offset)?(?:in)?(?:(?:(?:hh?)?mm?)?ss(?:ms|msec|s+)?|"
    "(?P<unit>s|secs?|seconds?|ms|msecs?|millis(?:econds?)?|samples?|frames?|(?:ミリ)?秒))?"
)
# Without spaces, hyphens, underscores and brackets.
_ALIASES = {
    "start": re.compile(f"{_OF}(?:start|begin|beg|onset|stime|tmin|xmin|始点|開始(?:時[間刻]|位置)?){_UNIT}"),
    "end": re.compile(f"{_OF}(?:end|stop|finish|etime|tmax|xmax|終点|終了(?:時[間刻]|位置)?){_UNIT}"),
    "offset": re.compile(f"offset{_UNIT}"),
    "duration": re.compile(f"{_OF}(?:duration|dur){_UNIT}"),
    "channel": re.compile(f"{_OF}(?:channel|chan|ch)(?:id|number|no)?"),
    "speaker": re.compile("(?:speaker|spk|spkr|talker|発?話者)(?:id|name|名)?"),
}
# These may well be something else, so they are only named.
_LOOKALIKES = {
    "id": "uttid|utteranceid|utt",
    "audio": "(?:audio|wav|sound|recording)(?:file)?(?:name|path)?|file(?:name|path)?|path|音声",
    "text": "transcript(?:ion)?|sentence|prompt|words?|テキスト|本文",
    "reading": "yomi|kana|furigana|読み|よみ",
    "accent": "accenttype|アクセント型?",
    "segment_start": "from|(?:tc)?in|st|t[01]|time(?:stamp|code)?s?|.*(?:start|begin|onset|開始).*",
    "segment_end": "to|(?:tc)?out|et|t2|(?:end|stop).*|.*(?:end|stop)(?:time|s|sec|ms)?|.*終了.*",
    "speaker": "(?:client|participant|subject|reader|informant)(?:id)?",
    **dict.fromkeys(("symbols", "stress", "split", "total", "group"), "(?!)"),
}
_LENGTH = re.compile(f"(?:len|length|長さ){_UNIT}")
_SIDES = {"l": 0, "left": 0, "a": 0, "r": 1, "right": 1, "b": 1}
_CLOCK = re.compile(r"(?:([0-9]+):)?([0-9]+):([0-9]{1,2}(?:\.[0-9]*)?)")
_SPELT_CLOCK = re.compile(r"(?:([0-9]+) *(?:h|時間) *)?([0-9]+) *(?:m|min|分) *([0-9]{1,2}(?:\.[0-9]*)?) *(?:s|秒)")


@dataclass(frozen=True)
class Columns:
    # From what a column is to its name.
    names: Mapping[str, str]
    # The seconds in a unit of each column of times.
    units: Mapping[str, float] = field(default_factory=dict)
    first_channel: int = 0

    @classmethod
    def of(cls, path: Path, rows: Sequence[Row]) -> Columns:
        header = list(rows[0].cells) if rows else []
        names, units = {role: name for role, name in _OWN_NAMES.items() if name in header}, dict[str, float]()
        for role, pattern in _ALIASES.items():
            found = {name: own for name in header if (own := pattern.fullmatch(_plain(name)))}
            # A table may have any column "start". Only one with times in it is ours.
            usable = [name for name in found if role == "speaker" or _mostly(rows, name, role)]
            if role not in names and len(usable) > 1 and role != "speaker":
                raise InritsuError("bad_table", f"{path}: either of {_quoted(usable)} may be the {role}. Rename one.")
            if role not in names and usable:
                names[role], units[role] = usable[0], _unit(path, usable[0], found[usable[0]].groupdict().get("unit"))
        if "offset" in names and (role := "end" if "start" in names else "start") not in names:
            names[role], units[role] = names["offset"], units["offset"]
        unused = {"offset"} | ({"duration"} if "end" in names or "start" not in names else set())
        columns = cls({role: name for role, name in names.items() if role not in unused}, units)
        return columns._with_channels_counted(rows)

    @property
    def has_guessed_times(self) -> bool:
        return any(self.names.get(role, _OWN_NAMES[role]) != _OWN_NAMES[role] for role in ("start", "end"))

    def without(self, *roles: str) -> Columns:
        return replace(self, names={role: name for role, name in self.names.items() if role not in roles})

    def cell(self, row: Row, role: str) -> str:
        return row.cells.get(self.names.get(role, ""), "")

    def segment(self, row: Row, place: str) -> tuple[float, float | None, int | None]:
        start, end, length = (
            seconds_of(self.cell(row, role) or default, self.units.get(role, 1))
            for role, default in (("start", "0"), ("end", "inf"), ("duration", "inf"))
        )
        end, written = min(end, round(start + length, 6)), self.cell(row, "channel")
        channel = _channel(written, self.first_channel) if written else None
        if not (0 <= start < end and length > 0) or (written and channel is None):
            raise InritsuError(
                "bad_segment",
                f"{place}: the segment cannot be used. Give its start before its end, in seconds or as 0:03.1, "
                "and any channel from 0.",
            )
        return start, None if end == math.inf else end, channel

    def report(self, path: Path, header: Sequence[str]) -> None:
        units = {role: " in ms" for role, unit in self.units.items() if unit != 1}
        units["channel"] = f", from {self.first_channel}"
        taken = [f"'{name}' is the {role}{units.get(role, '')}" for role, name in self.names.items()]
        others = [name for name in header if name not in self.names.values()]
        understood(path, f"of its columns, {', '.join(taken)}." + f" Labels: {_quoted(others)}." * bool(others))
        for name in others:
            if own := self._mistaken_for(name, header):
                left_out(path, f"the column '{name}' is not read as '{own}'. If it is that, give it that very name.")

    def _mistaken_for(self, name: str, header: Sequence[str]) -> str | None:
        plain, taken = _plain(name), {*header, *(_OWN_NAMES.get(role) for role in self.names)}
        if name in _LOOKALIKES:
            return None
        for role in ("start", "end", "channel", "speaker"):
            if _ALIASES[role].fullmatch(plain):
                return _OWN_NAMES[role]
        if "start" in self.names and not self.names.keys() & {"end", "duration"} and _LENGTH.fullmatch(plain):
            return "duration"
        free = [own for own in _LOOKALIKES if own not in taken]
        alike = [own for own in free if re.fullmatch(_LOOKALIKES[own], plain)]
        return next(iter(alike + difflib.get_close_matches(name, free, 1, 0.8)), None)

    def _with_channels_counted(self, rows: Sequence[Row]) -> Columns:
        """Ours counts from 0. Another column shows how it counts only if it has a 0 or a 2."""
        if self.names.get("channel", "segment_channel") == "segment_channel":
            return self
        numbers = {_channel(own, 0) for row in rows if (own := self.cell(row, "channel"))[:1].isdigit()}
        if numbers == {1}:
            return self.without("channel")
        return replace(self, first_channel=int(bool(numbers) and 0 not in numbers))


def seconds_of(written: str, unit: float = 1.0) -> float:
    """Of 3.1, 3,1, 3.1 s, 3100 ms, 0:03.1, 0m3.1s or 00:00:03,100. NaN for anything else."""
    text = unicodedata.normalize("NFKC", written).lower().replace(",", ".").strip()
    if clock := _CLOCK.fullmatch(text) or _SPELT_CLOCK.fullmatch(text):
        return round(3600 * int(clock[1] or 0) + 60 * int(clock[2]) + float(clock[3]), 6)
    number = re.sub(r" *(ms|s|secs?|seconds?|秒)$", "", text)
    try:
        return round(float(number) * (unit if number == text else 0.001 if text.endswith("ms") else 1), 6)
    except ValueError:
        return math.nan


def _channel(written: str, first: int) -> int | None:
    number = re.fullmatch(r"([0-9]{1,3})(?:[.,]0*)?", written)
    return int(number[1]) - first if number else _SIDES.get(written.lower())


def _mostly(rows: Sequence[Row], name: str, role: str) -> bool:
    cells = [row.cells[name] for row in rows if row.cells[name]]
    read = sum(_channel(own, 0) is not None if role == "channel" else seconds_of(own) >= 0 for own in cells)
    return 2 * read >= len(cells)


def _unit(path: Path, name: str, written: str | None) -> float:
    if written and written.startswith(("sample", "frame")):
        raise InritsuError("bad_table", f"{path}: '{name}' does not count seconds. Give seconds, or rename the column.")
    return 0.001 if written and written.startswith(("m", "ミリ")) else 1.0


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name))


def _quoted(names: Sequence[str]) -> str:
    return ", ".join(f"'{name}'" for name in names)
