"""A reading of a text: which of its words were said, where, and what else was."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..phones import Pronunciation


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

    @cached_property
    def phones(self) -> list[str]:
        """Those of the words that were said, with their stress digits."""
        return [phone for word in self.words for phone in word.phones]

    @cached_property
    def word_rows(self) -> list[slice]:
        ends = itertools.accumulate((len(word.phones) for word in self.words), initial=0)
        return list(itertools.starmap(slice, itertools.pairwise(ends)))

    @cached_property
    def word_slots(self) -> list[slice]:
        """A slot is a place where a phone could be added: before each phone of a word, and after its last."""
        return [slice(rows.start + k, rows.stop + k + 1) for k, rows in enumerate(self.word_rows)]
