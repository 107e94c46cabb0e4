"""What a corpus knows of an utterance besides its text."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from .text import JsonObject

SPLITS = ("train", "dev", "test")
# The groups of a corpus whose speakers say whether the language is their first.
NATIVE, NON_NATIVE, UNDECLARED = "native", "non-native", "undeclared"

# The recipes keep lists and their own notes under these names. A table's column of the same name is something else.
_RESERVED = frozenset("bunsetsu condition phone_scores phones ratings scores source stress_doubt word_scores".split())
_NO = ("0", "0.0", "no", "false", "n")


@dataclass(frozen=True)
class Labels:
    """None where the corpus does not say."""

    split: str | None = None
    group: str | None = None
    # A file of times to take in place of our own, and what tells that it has changed.
    alignment: str | None = None
    alignment_stamp: object = None

    # A syllable from 1, or 0 for none, for each word, with spaces between.
    stress: str | int | None = None
    # One of the takes of a noun and verb pair.
    homograph: bool | None = None
    # How a copy was altered, and the id of its original.
    condition: str | None = None
    source: str | None = None

    # A sentence's ratings, as a table gives them.
    total: str | float | None = None
    accuracy: str | float | None = None
    fluency: str | float | None = None
    prosodic: str | float | None = None
    # As a rated corpus gives them, by aspect: the sentence's, each rater's, and each word's.
    scores: Mapping[str, float] | None = None
    ratings: Mapping[str, list[float]] | None = None
    word_scores: Mapping[str, Sequence[float]] | None = None
    # For each word: the rated phones, their scores, and the share of the raters who object to its stress.
    phones: Sequence[Sequence[str]] | None = None
    phone_scores: Sequence[Sequence[float]] | None = None
    stress_doubt: Sequence[float] | None = None

    reading: str | None = None
    # A sentence's accent phrases in prosody symbols, and a word's accent type.
    symbols: str | None = None
    accent: str | int | None = None
    # Each one's reading, and the distance to its head.
    bunsetsu: Sequence[tuple[str, int | None]] | None = None
    # Where the speaker declares another than the lexicon's: Tokyo's, or American.
    dialect: str | None = None

    # A user's further columns, which are only carried along.
    other: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def from_json(cls, record: Mapping[str, Any]) -> Labels:
        known = {name: value for name, value in record.items() if name in _NAMES}
        return cls(**known, other={name: value for name, value in record.items() if name not in _NAMES})

    def to_json(self) -> JsonObject:
        named = {name: value for name, value in vars(self).items() if name in _NAMES}
        return {name: value for name, value in {**named, **self.other}.items() if value is not None}

    def in_plain_spelling(self) -> Labels:
        """A user's labels, as the recipes read them."""
        plain: JsonObject = {}
        for name, value in self.to_json().items():
            if name in _RESERVED and not isinstance(value, list | dict):
                plain[f"own_{name}"] = value
            elif name == "homograph":
                plain[name] = True if value and str(value).lower() not in _NO else None
            elif name in ("stress", "accent"):
                plain[name] = _whole_numbers(value)
            elif name == "split":
                plain[name] = str(value).strip().lower()
            elif name in ("symbols", "reading", "group"):
                plain[name] = str(value)
            else:
                plain[name] = value
        return Labels.from_json(plain)


_NAMES = frozenset(item.name for item in fields(Labels)) - {"other"}


def _whole_numbers(value: Any) -> str | int:
    """A spreadsheet or pandas writes 1 as 1.0, once its column has a gap."""
    if isinstance(value, int):
        return value
    text = " ".join(map(str, value)) if isinstance(value, list) else str(value)
    return re.sub(r"(?<!\S)([0-9]+)[.,]0+(?!\S)", r"\1", text)
