"""The words of a text as a command takes them: with every right form, and the stress that the sentence calls for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..phones import Pronunciation, primary_stresses, stressed_on, syllable_count
from ..text.grammar import NOUN, VERB, shifts_stress, word_class
from ..text.tokens import Token, WrittenWord, usual_words
from .heteronyms import fitting_forms
from .lookup import Entry, Lexicon
from .native_stress import corrected_stress, either_way
from .varieties import listed_forms, other_stresses

_STRESSES = {NOUN: (0,), VERB: (1,), "": (0, 1)}


def checked_tokens(lexicon: Lexicon, text: str) -> list[Token]:
    """Raises whatever the text itself is at fault for, before any audio is read."""
    tokens = lexicon.tokens(text)
    expected_words(lexicon, usual_words(tokens))
    return tokens


def expected_entries(lexicon: Lexicon, text: str, *, american_only: bool = False) -> list[Entry]:
    """For the usual reading of a text."""
    return expected_words(lexicon, usual_words(lexicon.tokens(text)), american_only=american_only)


def expected_words(lexicon: Lexicon, written: Sequence[WrittenWord], *, american_only: bool = False) -> list[Entry]:
    return [_expected(lexicon, written, position, american_only) for position in range(len(written))]


def _expected(lexicon: Lexicon, text: Sequence[WrittenWord], position: int, american_only: bool) -> Entry:
    written, found_class = text[position], word_class(text, position)
    entry = lexicon.entry(written.word)
    if not (lexicon.is_own(entry.word) or written.marks):
        entry = replace(entry, pronunciations=fitting_forms(text, position, entry.pronunciations))
    if not american_only:
        entry = lexicon.with_other_accents(entry)
    entry = lexicon.with_other_guesses(entry).as_written(written)
    starts_sentence = not position or not set(written.punctuation).isdisjoint('.!?:"')
    entry = replace(entry, is_name=written.written.istitle() and not starts_sentence)
    if written.marks:
        return entry
    if lexicon.is_own(entry.word):
        # The grammar may choose among a user's own forms, but adds none.
        wanted = list(_STRESSES[found_class])
        chosen = tuple(form for form in entry.pronunciations if found_class and primary_stresses(form) == wanted)
        return replace(entry, rightly_stressed=chosen, settled_by=found_class if chosen else "")
    if shifts_stress(entry.word):
        return replace(entry, rightly_stressed=_stressed(entry, _STRESSES[found_class]), settled_by=found_class)
    if corrected := _stressed(entry, corrected_stress(entry.word)):
        return replace(entry, rightly_stressed=corrected)
    others = _stressed(entry, either_way(entry.word))
    if not american_only:
        others += (*listed_forms(entry.word), *_stressed(entry, other_stresses(entry.word)))
    return replace(entry, rightly_stressed=entry.pronunciations + others) if others else entry


def _stressed(entry: Entry, syllables: tuple[int, ...]) -> tuple[Pronunciation, ...]:
    return tuple(stressed_on(form, k) for form in entry.pronunciations for k in syllables if k < syllable_count(form))
