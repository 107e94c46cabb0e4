"""Words by the kana that they are written in, with how common each is. Kana text is read with these."""

from __future__ import annotations

import bisect
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .kana import katakana
from .lattice import LONGEST_WORD, Node
from .nodes import word_of_entry
from .sentence import Word

# On the Zipf scale: log10 of a word's uses in a billion. A common word has the first, and is within the second of
# the commonest word that sounds like it.
_COMMON, _RARER = 2.8, 2.5
# MeCab's cost of a word that is never used; what each step of the scale and each kana take off; what a verb adds.
# They were fitted to give back the words of jsut-label's sentences from their kana.
_RAREST_COST, _COST_A_STEP, _COST_A_KANA, _VERB_COST = 13000, 1500, 400, 2000


class ListedWord(NamedTuple):
    kana: str
    frequency: float
    # The usual one first.
    types: tuple[int, ...]
    # MeCab's classes, and its line after the surface. The lemma there is the usual spelling.
    left: int
    right: int
    fields: str

    @property
    def word(self) -> Word:
        word = word_of_entry(f"{self.kana},{self.fields}")
        assert word
        return word


@dataclass(frozen=True)
class CommonWords:
    # One sorted line for each word. They are parsed when asked for, since most texts need none.
    table: bytes = b""

    @classmethod
    def of(cls, words: Iterable[ListedWord]) -> CommonWords:
        lines = {
            f"{w.kana}\t{w.frequency:.1f}\t{' '.join(map(str, w.types))}\t{w.left}\t{w.right}\t{w.fields}"
            for w in words
        }
        return cls(b"\n".join(sorted(line.encode() for line in lines)))

    @cached_property
    def _lines(self) -> list[bytes]:
        return self.table.splitlines()

    def written_as(self, kana: str) -> list[ListedWord]:
        """The commonest first."""
        key = katakana(kana).encode()
        first, stop = (bisect.bisect_left(self._lines, key + end) for end in (b"\t", b"\n"))
        rows = (line.decode().split("\t") for line in self._lines[first:stop])
        words = (
            ListedWord(own, float(frequency), tuple(map(int, types.split())), int(left), int(right), fields)
            for own, frequency, types, left, right, fields in rows
        )
        return sorted(words, key=lambda word: -word.frequency)

    def common(self, kana: str) -> list[ListedWord]:
        """Where no word of this reading is common, a writer who uses it means one of the rare ones."""
        words = self.written_as(kana)
        return [w for w in words if w.frequency >= max(_COMMON, words[0].frequency - _RARER)] or words

    def nodes(self, text: str) -> Iterator[Node]:
        """The words that the text's hiragana may spell."""
        for run in re.finditer("[ぁ-ゖー]+", text):
            for start in range(*run.span()):
                for stop in range(start + 1, min(start + LONGEST_WORD, run.end()) + 1):
                    for word in self.written_as(text[start:stop]):
                        cost = _RAREST_COST - round(_COST_A_STEP * word.frequency) - _COST_A_KANA * (stop - start)
                        cost += _VERB_COST * word.fields.startswith("動詞")
                        yield Node(start, stop, f"{text[start:stop]},{word.fields}", word.left, word.right, cost)

    def pack(self) -> np.ndarray:
        return np.frombuffer(self.table, np.uint8)
