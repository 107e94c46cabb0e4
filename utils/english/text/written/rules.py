"""What a rule is, and what it may ask of its surroundings."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from .numbers import Readings

Match = re.Match[str]

# No letter follows.
END = r"(?![A-Za-zˈ]|'[A-Za-z])"
_LOOK_BACK = 30


class Rule(NamedTuple):
    pattern: re.Pattern[str]
    # No readings means that the rule does not apply after all.
    readings: Callable[[Match], Readings]


def rule(pattern: str, readings: Callable[[Match], Readings], *, match_case: bool = False) -> Rule:
    return Rule(re.compile(pattern, 0 if match_case else re.IGNORECASE), readings)


def before(match: Match, pattern: str) -> Match | None:
    """The text that ends where the match starts, if it fits the pattern."""
    return re.compile(f"(?:{pattern})$").search(match.string, max(match.start() - _LOOK_BACK, 0), match.start())


def after(match: Match, pattern: str) -> Match | None:
    return re.compile(pattern).match(match.string, match.end())


def letters(word: str) -> str:
    return " ".join(re.findall("[a-z]", word.lower()))


def table(listed: str) -> dict[str, Readings]:
    """From entries such as "st: saint, street", with semicolons or line ends between them. "a b: …" has two keys."""
    entries = (entry.split(":") for entry in re.split("[;\n]", listed) if entry.strip())
    return {key: [part.strip() for part in readings.split(",")] for keys, readings in entries for key in keys.split()}


def any_of(keys: dict[str, Readings]) -> str:
    return "|".join(map(re.escape, sorted(keys, key=len, reverse=True)))
