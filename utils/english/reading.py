"""A reading of a text: which of its words were said, where, and what else was."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from .phones import Pronunciation


class SaidWord(NamedTuple):
    # Its place in the text, from 0.
    position: int
    phones: Pronunciation
    # The first frame of each phone, then the stop of the last.
    edges: tuple[int, ...]


class Addition(NamedTuple):
    """Speech that the text lacks: an added, repeated or restarted word, or anything before or after."""

    before_word: int
    start: int
    stop: int


@dataclass(frozen=True)
class Reading:
    words: list[SaidWord]
    additions: list[Addition]
    text_length: int

    @property
    def skipped(self) -> list[bool]:
        said = {word.position for word in self.words}
        return [position not in said for position in range(self.text_length)]
