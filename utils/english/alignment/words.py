"""Words with the times of their phones and syllables."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...formats.intervals import Interval
from ...formats.text import JsonObject
from ..lexicon.guess import letter_sounds
from ..phones import Pronunciation, bare, is_vowel
from ..syllables import Syllable, structure, syllabify


@dataclass(frozen=True)
class AlignedWord:
    word: str
    phones: Pronunciation
    # The start of each phone in seconds, then the end of the last.
    times: tuple[float, ...]
    # The syllables, from 0, that the lexicon allows the stress on.
    expected: tuple[int, ...]
    guessed: bool = False
    # For each syllable, what its vowel sounds like (see `vowels.VOWEL_GROUPS`).
    vowel_quality: tuple[tuple[float, ...], ...] = ()

    @cached_property
    def syllables(self) -> list[Syllable]:
        return syllabify(self.phones)

    @property
    def structures(self) -> list[str]:
        return [structure(self.phones, syllable) for syllable in self.syllables]

    @property
    def syllable_intervals(self) -> list[Interval]:
        return [
            Interval(self.times[first], self.times[stop], " ".join(map(bare, self.phones[first:stop])))
            for first, _, stop in self.syllables
        ]

    @property
    def spelt_syllables(self) -> list[str]:
        """Each syllable's letters, or its phones where the spelling cannot be cut."""
        letters, owners, phone = [""] * len(self.syllables), [0], 0
        for letter, sound in zip(self.word, letter_sounds(self.word, self.phones) or (), strict=False):
            if sound:
                # A letter that makes two phones, as x or u can, goes with its vowel, or else with the first.
                anchor, phone = phone + (len(sound) > 1 and is_vowel(sound[1])), phone + len(sound)
                owners.append(sum(syllable.first <= anchor for syllable in self.syllables) - 1)
            if letters:
                letters[owners[-1]] += letter
        if all(letters):
            return letters
        return ["".join(map(bare, self.phones[first:stop])).lower() for first, _, stop in self.syllables]

    @classmethod
    def from_json(cls, record: JsonObject) -> AlignedWord:
        quality = tuple(map(tuple, record["vowel_quality"]))
        sequences = tuple(map(sys.intern, record["phones"])), tuple(record["times"]), tuple(record["expected"])
        return cls(sys.intern(record["word"]), *sequences, record["guessed"], quality)


def tiers(words: Sequence[AlignedWord]) -> dict[str, list[Interval]]:
    return {
        "words": [Interval(word.times[0], word.times[-1], word.word) for word in words],
        "syllables": [interval for word in words for interval in word.syllable_intervals],
        "phones": [
            Interval(*span) for word in words for span in zip(word.times, word.times[1:], word.phones, strict=False)
        ],
    }
