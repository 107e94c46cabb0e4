"""The stress that a user marks in the text, as in reˈcord, re'cord or re-CORD."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from ...errors import InritsuError
from ..phones import Pronunciation, is_vowel, stressed_on, syllable_count
from ..text.tokens import STRESS_MARK, WrittenWord
from .guess import letter_sounds

# An apostrophe may open a text of one word. In a longer one it would be a quotation mark.
_WITH_APOSTROPHE = re.compile(r"(?<![\w'’ˈ])[A-Za-z]+['’][a-z]+(?![\w'’ˈ])|^['’][a-z]+$")
_WITH_HYPHENS = re.compile(r"(?<![\w'’ˈ-])[A-Za-z]+(?:-[A-Za-z]+)+(?![\w'’ˈ-])")
_CONTRACTED = ("re", "ve", "em", "es", "ed", "er", "est", "ing")


def with_ipa_marks(text: str, known: Callable[[str], Sequence[Pronunciation]]) -> str:
    """Keyboards lack ˈ, so re'cord and re-CORD stand for reˈcord, where the pieces make a word that is `known`."""

    def syllables(pieces: Sequence[str]) -> set[int]:
        return set(map(syllable_count, known("".join(pieces).lower())))

    def from_apostrophe(match: re.Match[str]) -> str:
        before, after = re.split("['’]", match[0])
        is_contraction = after in _CONTRACTED or known(f"{before.lower()}'{after}")
        parts_syllables = all(re.search("[aeiouy]", part.lower()) for part in (before, after) if part)
        is_mark = parts_syllables and not is_contraction and syllables([before, after]) - {1}
        return before + STRESS_MARK + after if is_mark else match[0]

    def from_capitals(match: re.Match[str]) -> str:
        pieces = match[0].split("-")
        others = [piece for piece in pieces if not piece.islower()]
        # A-side and X-ray begin with a letter's name.
        is_mark = len(others) == 1 and others[0].isupper() and not re.fullmatch("[^EIOUa-z]", pieces[0])
        if not is_mark or len(pieces) not in syllables(pieces):
            return match[0]
        return "".join(STRESS_MARK * piece.isupper() + piece.lower() for piece in pieces)

    return _WITH_HYPHENS.sub(from_capitals, _WITH_APOSTROPHE.sub(from_apostrophe, text))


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
