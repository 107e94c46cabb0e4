"""CMUdict, a user's own entries over it, and guesses for the rest."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ..phones import Pronunciation, inflection, primary_stresses, syllable_count
from ..text.tokens import Token, WrittenWord, tokens_of_text, usual_words
from .cmudict import cmudict_pronunciations, plain_headwords
from .guess import Guesser
from .marks import marked_forms, with_ipa_marks
from .spelling import american_candidates, listed_american
from .user_file import OwnEntries, read_lexicon
from .varieties import other_accents

MARK = "mark"
# A server hears new words for ever.
_KEPT_GUESSES = 20000
_PREFIXES = ("un", "re", "non", "mis", "dis", "pre", "over", "under", "out", "anti")
_SUFFIXES = {"ness": "N AH0 S", "less": "L AH0 S", "ly": "L IY0", "ing": "IH0 NG", "er": "ER0", "ish": "IH0 SH"}
_SUFFIXES |= dict.fromkeys(("ise", "ize"), "AY2 Z")
_MULTIPLES = {"kilo": "K IH1 L AH0", "mega": "M EH1 G AH0", "giga": "G IH1 G AH0"}


@dataclass(frozen=True)
class Entry:
    word: str
    pronunciations: tuple[Pronunciation, ...]
    guessed: bool = False
    # British and Australian forms, where the caller accepts them.
    other_accents: tuple[Pronunciation, ...] = ()
    # The forms whose stress is right, where the text or the accepted accents make them differ from `pronunciations`.
    rightly_stressed: tuple[Pronunciation, ...] = ()
    # What narrowed them: MARK, or the word class that the sentence calls for.
    settled_by: str = ""
    # What the text has for it.
    written: str = ""
    # For a guessed word, less likely guesses that the audio may prefer.
    other_guesses: tuple[Pronunciation, ...] = ()
    # What stands between it and the word before.
    punctuation: str = ""
    # It has a capital, and starts no sentence.
    is_name: bool = False

    @property
    def forms(self) -> tuple[Pronunciation, ...]:
        """All that may be said for it."""
        return (*self.pronunciations, *self.other_accents, *self.other_guesses)

    def expected(self, syllables: int) -> list[int]:
        """The syllables, from 0, on which a form of this length is rightly stressed."""
        for forms in (self.rightly_stressed, self.pronunciations):
            if fitting := [phones for phones in forms if syllable_count(phones) == syllables]:
                return sorted({index for phones in fitting for index in primary_stresses(phones)})
        return []

    def as_written(self, written: WrittenWord) -> Entry:
        entry = replace(self, written=written.written, punctuation=written.punctuation)
        if not written.marks:
            return entry
        forms = marked_forms(written, self.pronunciations + self.other_accents)
        return replace(entry, rightly_stressed=forms, settled_by=MARK)

    def of_length(self, syllables: int) -> Entry:
        """With only its forms of so many syllables, if it has any."""
        own, accents, guesses = (
            tuple(phones for phones in forms if syllable_count(phones) == syllables)
            for forms in (self.pronunciations, self.other_accents, self.other_guesses)
        )
        if not (usual := own or accents or guesses):
            return self
        return replace(self, pronunciations=usual, other_accents=accents, other_guesses=guesses)

    def with_syllables(self, count: int) -> Entry:
        """The dictionary's forms of this length, or else those of other accents."""
        own, others = (
            tuple(phones for phones in forms if syllable_count(phones) == count)
            for forms in (self.pronunciations, self.other_accents)
        )
        return replace(self, pronunciations=own or others, other_accents=())


class Lexicon:
    def __init__(self, override: Path | None = None) -> None:
        self._own, self._guessed_stress = read_lexicon(override) if override else OwnEntries({})
        self._guesses: dict[str, Entry] = {}

    def tokens(self, text: str) -> list[Token]:
        return tokens_of_text(with_ipa_marks(text, self._known), self._own)

    def entries(self, text: str) -> list[Entry]:
        """For the usual reading of a text."""
        return self.entries_of(usual_words(self.tokens(text)))

    def entries_of(self, words: Iterable[WrittenWord]) -> list[Entry]:
        return [self.entry(written.word).as_written(written) for written in words]

    def pronunciations(self, word: str) -> tuple[Pronunciation, ...]:
        """In every accent."""
        entry = self.with_other_accents(self.entry(word))
        return entry.pronunciations + entry.other_accents

    def is_own(self, word: str) -> bool:
        return word in self._own

    def entry(self, word: str) -> Entry:
        if known := self._known(word):
            return Entry(word, known, guessed=word in self._guessed_stress)
        if word not in self._guesses:
            if len(self._guesses) >= _KEPT_GUESSES:
                self._guesses.clear()
            american = listed_american(word)
            self._guesses[word] = Entry(word, (self._derived(american) or self._by_analogy(american),), guessed=True)
        return self._guesses[word]

    def with_other_accents(self, entry: Entry) -> Entry:
        """A user's own entry stands as it is."""
        if self.is_own(entry.word):
            return entry
        return replace(entry, other_accents=other_accents(entry.word, entry.pronunciations))

    def with_other_guesses(self, entry: Entry) -> Entry:
        if not entry.guessed or self.is_own(entry.word):
            return entry
        found = [*self._compounds(entry.word), *self._guesser.guesses(listed_american(entry.word))]
        others = (phones for phones in dict.fromkeys(found) if syllable_count(phones) and phones not in entry.forms)
        return replace(entry, other_guesses=tuple(others))

    def _compounds(self, word: str) -> Iterator[Pronunciation]:
        for split in range(3, len(word) - 2):
            for first, second in itertools.product(self._known(word[:split])[:1], self._known(word[split:])[:1]):
                yield first + tuple(phone.replace("1", "2") for phone in second)

    def _known(self, word: str) -> tuple[Pronunciation, ...]:
        spellings = itertools.chain([word], american_candidates(word))
        return next(filter(None, (self._own.get(name) or cmudict_pronunciations(name) for name in spellings)), ())

    def _derived(self, word: str) -> Pronunciation | None:
        """A known word with a regular ending or a prefix."""
        for ending in ("'s", "s", "ed", *_SUFFIXES):
            stem = word.removesuffix(ending)
            stems = (stem + "e", stem) if ending[0] in "ei" else (stem,)
            if stem != word and len(stem) >= 3 and (known := next(filter(None, map(self._known, stems)), None)):
                return known[0] + tuple((_SUFFIXES.get(ending) or inflection(ending, known[0][-1])).split())
        if (multiple := _MULTIPLES.get(word[:4])) and len(word) > 6 and (known := self._known(word[4:])):
            return (*multiple.split(), *(phone.replace("1", "2") for phone in known[0]))
        for prefix in _PREFIXES:
            if word.startswith(prefix) and len(word) >= len(prefix) + 4 and (known := self._known(word[len(prefix) :])):
                return tuple(phone.replace("1", "2") for phone in cmudict_pronunciations(prefix)[0]) + known[0]
        return None

    def _by_analogy(self, word: str) -> Pronunciation:
        guessed = self._guesser.guess(word) if re.search("[aeiouy]", word) else ()
        if syllable_count(guessed):
            return guessed
        # With no vowel to say, readers spell a word out, and stress the last letter.
        *leading, last = (cmudict_pronunciations(letter)[-1] for letter in word if letter != "'")
        return tuple(phone.replace("1", "2") for letter in leading for phone in letter) + last

    @cached_property
    def _guesser(self) -> Guesser:
        return Guesser(plain_headwords(), lambda word: cmudict_pronunciations(word)[0])


def dictionary_words() -> Iterator[tuple[str, Pronunciation]]:
    """Each plain word of CMUdict, with its first pronunciation."""
    return ((word, cmudict_pronunciations(word)[0]) for word in plain_headwords())
