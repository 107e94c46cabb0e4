"""A second accent dictionary beside Open JTalk's, such as kanjium."""

from __future__ import annotations

import re
from collections import ChainMap, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..japanese.kana import sounds, split_moras
from ..japanese.sentence import Word

Types = tuple[int, ...]
# The types of each spelling and reading in katakana, the usual one first.
Listing = Mapping[tuple[str, str], Sequence[int]]

_KANA = re.compile("[ぁ-んァ-ヶー]+")
_MAY_CONJUGATE = tuple("うくぐすつぬぶむるい")


@dataclass(frozen=True)
class Dictionary:
    # Keys are a spelling and its sounds. A word that may conjugate is also under its first sound, which never changes.
    entries: Mapping[str, Types] = field(default_factory=dict)
    # Spellings to treat as unlisted, so that a model also learns to do without.
    hidden: Collection[str] = ()

    @classmethod
    def of(cls, listing: Listing) -> Dictionary:
        entries: dict[str, Types] = {}
        for (spelling, reading), types in listing.items():
            if moras := listed_moras(reading):
                entries.setdefault(cls.key(spelling, moras), tuple(types))
                if spelling.endswith(_MAY_CONJUGATE):
                    entries.setdefault(cls.key(spelling, moras[:1]), tuple(types))
        return cls(entries)

    def word_types(self, word: Word) -> Types:
        """For a conjugated word, those of its plain form."""
        if word.pos in ("助詞", "助動詞"):
            return ()
        return self.types(
            word.lemma, word.moras if word.surface == word.lemma or word.conjugation == "*" else word.moras[:1]
        )

    def types(self, spelling: str, moras: Sequence[str]) -> Types:
        return () if spelling in self.hidden else self.entries.get(self.key(spelling, moras), ())

    def homophone_types(self, word: Word) -> Types:
        """For a word written in kana: the usual types of all the words that sound like it, the commonest first."""
        if word.pos in ("助詞", "助動詞") or word.lemma in self.hidden or not _KANA.fullmatch(word.lemma):
            return ()
        usual = self._by_sound.get("".join(sounds(split_moras(word.lemma))), [])
        return tuple(sorted(set(usual), key=lambda accent: (-usual.count(accent), accent)))

    @cached_property
    def _by_sound(self) -> dict[str, list[int]]:
        usual = defaultdict(list)
        for key, types in self.entries.items():
            usual[key.rpartition(" ")[2]].append(types[0])
        return usual

    def without(self, spellings: Collection[str]) -> Dictionary:
        return self._sharing_index(replace(self, hidden=spellings))

    def with_entry(self, word: Word, types: Types) -> Dictionary:
        entries = ChainMap({self.key(word.lemma, word.moras): types}, self.entries)  # type: ignore[arg-type]
        return self._sharing_index(replace(self, entries=entries))

    def _sharing_index(self, other: Dictionary) -> Dictionary:
        vars(other)["_by_sound"] = self._by_sound
        return other

    @staticmethod
    def key(spelling: str, moras: Sequence[str]) -> str:
        return f"{spelling} {''.join(sounds(moras))}"

    def pack(self) -> np.ndarray:
        lines = (f"{key}\t{' '.join(map(str, types))}" for key, types in sorted(self.entries.items()))
        return np.frombuffer("\n".join(lines).encode(), np.uint8)

    @classmethod
    def unpack(cls, array: np.ndarray) -> Dictionary:
        lines = [line.split("\t") for line in array.tobytes().decode().splitlines()]
        parsed = {types: tuple(map(int, types.split())) for types in {types for _, types in lines}}
        return cls({key: parsed[types] for key, types in lines})


def listed_moras(reading: str) -> list[str]:
    return split_moras(re.sub("[^ァ-ヶー]", "", reading))
