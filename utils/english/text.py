"""English text to the words that a reader would say."""

from __future__ import annotations

import re
import unicodedata

from ..errors import InritsuError

MAX_WORDS = 400
MAX_WORD_LETTERS = 50

_FOLDED = str.maketrans({**dict.fromkeys("’‘ʼ`´′", "'"), "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "ð": "th"})
_SYMBOLS: dict[str, str | int | None] = {"&": " and ", "%": " percent ", "+": " plus ", "@": " at ", "°": " degrees "}
_CURRENCIES = {"$": "dollar", "£": "pound", "€": "euro"}
_NUMBER = re.compile(r"([$£€])?([0-9]+(?:,[0-9]{3})*)(\.[0-9]+)?(?:(st|nd|rd|th|'?s)\b)?")
_LONGEST_CARDINAL = 12


def words_of(text: str) -> list[str]:
    """Lower-case words. Numbers are spelt out, accents dropped, and all other marks part words."""
    if len(text) > MAX_WORDS * MAX_WORD_LETTERS:
        raise _too_long()
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_FOLDED)).casefold()
    folded = "".join(char for char in decomposed if unicodedata.category(char) not in ("Mn", "Cf"))
    if foreign := next((char for char in folded if char.isalnum() and not char.isascii()), None):
        raise InritsuError(
            "not_english", f"the text '{text[:40]}' holds '{foreign}', which is not English. Give English text."
        )
    spoken = _NUMBER.sub(_spell_number, folded).translate(str.maketrans(_SYMBOLS))
    words = re.findall(r"[a-z]+(?:'[a-z]+)*", spoken)
    if not words:
        raise InritsuError("missing_text", f"the text '{text[:40]}' has no words. Give the words that were spoken.")
    if len(words) > MAX_WORDS:
        raise _too_long()
    if len(longest := max(words, key=len)) > MAX_WORD_LETTERS:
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
