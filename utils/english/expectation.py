"""The words of a text as a command takes them: with every right form, and the stress that the sentence calls for."""

from __future__ import annotations

from dataclasses import replace

from .grammar import NOUN, VERB, shifts_stress, word_class
from .lexicon import MARK, Entry, Lexicon
from .marks import marked_forms
from .phones import primary_stresses, stressed_on, syllable_count
from .text import WrittenWord, written_words
from .varieties import listed_forms, other_stresses

_STRESSES = {NOUN: (0,), VERB: (1,), "": (0, 1)}


def expected_entries(lexicon: Lexicon, text: str, *, american_only: bool = False) -> list[Entry]:
    written = written_words(text)
    return [_expected(lexicon, word, word_class(written, k), american_only) for k, word in enumerate(written)]


def _expected(lexicon: Lexicon, written: WrittenWord, found_class: str, american_only: bool) -> Entry:
    entry = lexicon.entry(written.word)
    if not american_only:
        entry = lexicon.with_other_accents(entry)
    forms = entry.pronunciations + entry.other_accents
    if written.marks:
        return replace(entry, rightly_stressed=marked_forms(written, forms), settled_by=MARK)
    if lexicon.is_own(entry.word):
        # The grammar may choose among a user's own forms, but adds none.
        chosen = tuple(form for form in forms if found_class and primary_stresses(form) == [*_STRESSES[found_class]])
        return replace(entry, rightly_stressed=chosen, settled_by=found_class if chosen else "")
    if shifts_stress(entry.word):
        return replace(_stressed(entry, _STRESSES[found_class]), settled_by=found_class)
    if american_only:
        return entry
    others = (*listed_forms(entry.word), *_stressed(entry, other_stresses(entry.word)).rightly_stressed)
    return replace(entry, rightly_stressed=entry.pronunciations + others) if others else entry


def _stressed(entry: Entry, syllables: tuple[int, ...]) -> Entry:
    forms = [stressed_on(form, k) for form in entry.pronunciations for k in syllables if k < syllable_count(form)]
    return replace(entry, rightly_stressed=tuple(forms))
