"""What `inritsu.say` returns."""

from __future__ import annotations

from dataclasses import dataclass, field

from .common import SoundResult


@dataclass(frozen=True)
class SaidWord:
    word: str
    # ARPAbet, with stress digits.
    phones: list[str]


@dataclass(frozen=True, kw_only=True)
class SayResult(SoundResult):
    """The speech is synthetic."""

    text: str
    language: str
    voice: str
    # What was said: English words, or Japanese accent symbols.
    words: list[SaidWord] = field(default_factory=list)
    symbols: str | None = None
