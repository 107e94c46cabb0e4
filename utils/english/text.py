"""English text to the words that a reader would say."""

from __future__ import annotations

import itertools
import re
import unicodedata
from typing import NamedTuple

from ..errors import InritsuError

MAX_WORDS = 400
MAX_WORD_LETTERS = 50

_FOLDED = str.maketrans({**dict.fromkeys("’‘ʼ`´′", "'"), "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "ð": "th"})
_SYMBOLS: dict[str, str | int | None] = {"&": " and ", "%": " percent ", "+": " plus ", "@": " at ", "°": " degrees "}
_CURRENCIES = {"$": "dollar", "£": "pound", "€": "euro"}
_NUMBER = re.compile(r"([$£€])?([0-9]+(?:,[0-9]{3})*)(\.[0-9]+)?(?:(st|nd|rd|th|'?s)\b)?")
_LONGEST_CARDINAL = 12
# IPA's marks. The first stands before the stressed syllable, and the second is passed over.
STRESS_MARK, _SECONDARY_MARK = "ˈ", "ˌ"
_WORD = re.compile("ˈ?[a-z][a-zˈ]*(?:'ˈ?[a-z][a-zˈ]*)*")


class WrittenWord(NamedTuple):
    word: str
    # The numbers of letters before its stress marks.
    marks: tuple[int, ...]
    # What stands between it and the word before, spaces aside.
    punctuation: str


def words_of(text: str) -> list[str]:
    return [written.word for written in written_words(text)]


def written_words(text: str) -> list[WrittenWord]:
    """Lower-case words. Numbers are spelt out, accents dropped, and all other marks part words."""
    if len(text) > MAX_WORDS * MAX_WORD_LETTERS:
        raise _too_long()
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_FOLDED)).casefold()
    folded = "".join(char for char in decomposed if unicodedata.category(char) not in ("Mn", "Cf"))
    folded = folded.replace(_SECONDARY_MARK, "")
    if foreign := next((char for char in folded.replace(STRESS_MARK, "") if char.isalnum() and not char.isascii()), ""):
        raise InritsuError(
            "not_english", f"the text '{text[:40]}' holds '{foreign}', which is not English. Give English text."
        )
    spoken = _NUMBER.sub(_spell_number, folded).translate(str.maketrans(_SYMBOLS))
    words, end = [], 0
    for found in _WORD.finditer(spoken):
        parts = found[0].split(STRESS_MARK)
        marks = tuple(itertools.accumulate(map(len, parts[:-1])))
        words.append(WrittenWord("".join(parts), marks, "".join(spoken[end : found.start()].split())))
        end = found.end()
    if not words:
        raise InritsuError("missing_text", f"the text '{text[:40]}' has no words. Give the words that were spoken.")
    if len(words) > MAX_WORDS:
        raise _too_long()
    if len(longest := max((written.word for written in words), key=len)) > MAX_WORD_LETTERS:
        raise InritsuError("text_too_long", f"'{longest[:20]}…' is too long for a word. Put spaces between words.")
    return words


def _too_long() -> InritsuError:
    return InritsuError("text_too_long", f"the text has more than {MAX_WORDS} words. Cut it into sentences.")


def _spell_number(match: re.Match[str]) -> str:
    from num2words import num2words

    currency, written, fraction, suffix = match.groups()
    digits = written.replace(",", "")
    if len(digits) > _LONGEST_CARDINAL or (len(digits) > 1 and digits.startswith("0")):
        words = " ".join(num2words(int(digit)) for digit in digits)
    elif suffix in ("st", "nd", "rd", "th"):
        words = num2words(int(digits), to="ordinal")
    elif len(written) == 4 and 1100 <= int(digits) < 2100 and not (currency or fraction):
        words = num2words(int(digits), to="year")
    else:
        words = num2words(int(digits)).replace(" and ", " ")
    unit = f" {_CURRENCIES[currency]}{'' if digits == '1' else 's'}" if currency else ""
    if fraction and currency and len(fraction) == 3:
        return f" {words}{unit} {num2words(int(fraction[1:])) if int(fraction[1:]) else ''} "
    if fraction:
        words += " point " + " ".join(num2words(int(digit)) for digit in fraction[1:])
    if suffix in ("s", "'s"):
        words = re.sub("y$", "ie", words) + "s"
    return f" {words}{unit} "
