"""The stress that a user marks in the text, as in reˈcord."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...errors import InritsuError
from ..phones import Pronunciation, is_vowel, stressed_on, syllable_count
from ..text.tokens import STRESS_MARK, WrittenWord
from .guess import letter_sounds


def marked_forms(written: WrittenWord, forms: Iterable[Pronunciation]) -> tuple[Pronunciation, ...]:
    """Each form, stressed on the first vowel after a mark. Two marks allow either."""
    forms, found = list(forms), []
    for mark in written.marks:
        places = [(phones, _vowels_before(written.word, mark, phones)) for phones in forms]
        fitting = [stressed_on(phones, syllable) for phones, syllable in places if syllable < syllable_count(phones)]
        if not fitting:
            raise InritsuError(
                "bad_label",
                f"'{written.word[:mark]}{STRESS_MARK}{written.word[mark:]}' has no syllable after its stress mark. "
                f"Put the mark before the stressed syllable, as in 're{STRESS_MARK}cord'.",
            )
        found += fitting
    return tuple(found)


def _vowels_before(word: str, letters: int, phones: Pronunciation) -> int:
    if sounds := letter_sounds(word, phones):
        return sum(is_vowel(phone) for sound in sounds[:letters] for phone in sound)
    return len(re.findall("[aeiouy]+", word[:letters]))
