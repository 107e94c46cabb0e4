"""One phrase of `inritsu.accent`'s result."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...utils.accent.variants import Homophone


@dataclass(frozen=True)
class DoubtfulReading:
    word: str
    reading: str
    other: str


@dataclass(frozen=True)
class AccentPhrase:
    moras: list[str]
    # The mora after which the pitch falls, from 1; 0 for none.
    accent: int
    confidence: float
    symbols: str
    pause_after: bool
    # None without audio, and for a phrase that is not in it.
    start: float | None
    end: float | None
    doubtful: bool = False
    doubtful_readings: list[DoubtfulReading] = field(default_factory=list)
    unsaid: bool = False
    # None unless checked.
    expected: list[int] | None = None
    heard: int | None = None
    verdict: str | None = None
    advice: str | None = None
    # When checked: the words that its kana were accepted as.
    accepted_words: list[Homophone] = field(default_factory=list)
