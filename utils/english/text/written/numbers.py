"""The ways of saying a number."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable

# Digits, perhaps with commas between the thousands, and perhaps with decimals.
NUMBER = r"(?:(?:[0-9]{1,3}(?:,[0-9]{3})+(?![0-9])|[0-9]+)(?:\.[0-9]+)?|(?<![\w.])\.[0-9]+)"

_LONGEST_CARDINAL = 15
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_FRACTION_NAMES = {2: ["half"], 4: ["quarter", "fourth"], 100: ["hundredth"], 1000: ["thousandth"]}

Readings = list[str]


def joined(*parts: str | Iterable[str]) -> Readings:
    """Each way of taking one reading of each part, in order."""
    choices = [[part] if isinstance(part, str) else part for part in parts]
    return [" ".join(filter(None, words)) for words in itertools.product(*choices)]


def _spelt(value: int, kind: str = "cardinal") -> str:
    from num2words import num2words

    return re.sub("[-,]+ ?", " ", num2words(value, to=kind))


def cardinal(value: int) -> str:
    return _spelt(value).replace(" and ", " ")


def ordinal(value: int) -> str:
    return _spelt(value, "ordinal").replace(" and ", " ")


def cardinals(value: int) -> Readings:
    readings = _with_variants(_spelt(value))
    hundreds, rest = divmod(value, 100)
    if 10 < hundreds < 100 and hundreds % 10:
        readings += joined(cardinal(hundreds), "hundred", joined(["", "and"], cardinal(rest)) if rest else "")
    return readings


def ordinals(value: int) -> Readings:
    return [*_with_variants(_spelt(value, "ordinal")), *([ordinal(value).split()[1]] if value in (100, 1000) else [])]


def _with_variants(british: str) -> Readings:
    readings = list(dict.fromkeys([british.replace(" and ", " "), british]))
    return readings + [f"a {words[4:]}" for words in readings if words.startswith("one ")]


def digit_by_digit(digits: str) -> Readings:
    plain = " ".join(cardinal(int(digit)) for digit in digits)
    readings = [plain, plain.replace("zero", "oh")]
    return list(dict.fromkeys(readings + [re.sub(r"\b(\w+) \1\b", r"double \1", words) for words in readings]))


def two_digits(value: int) -> Readings:
    """As the end of a year, or the minutes of a time."""
    return [cardinal(value)] if value >= 10 else joined(["oh", "zero"], cardinal(value))


def in_pairs(value: int) -> Readings:
    """As in "nineteen oh five" and "room one twenty"."""
    hundreds, rest = divmod(value, 100)
    if not rest:
        return joined(cardinal(hundreds), "hundred") if hundreds % 10 else []
    return joined(cardinal(hundreds), two_digits(rest))


def years(value: int) -> Readings:
    if value < 100:
        return two_digits(value) if value else ["oh oh", "two thousand"]
    if 2000 <= value < 2010:
        return cardinals(value) + in_pairs(value)
    return in_pairs(value) + cardinals(value)


def amounts(number: str) -> Readings:
    """A match of NUMBER, where it measures something."""
    whole, _, decimals = number.replace(",", "").partition(".")
    if len(whole) > _LONGEST_CARDINAL or (len(whole) > 1 and whole.startswith("0")):
        before = digit_by_digit(whole) + ([cardinal(int(whole))] if len(whole) == 2 else [])
    elif decimals and whole in ("", "0"):
        before = ["zero", "", "oh", "nought"] if whole else ["", "zero"]
    else:
        before = cardinals(int(whole))
    if not decimals:
        return before
    after = digit_by_digit(decimals) + ([cardinal(int(decimals))] if len(decimals) == 2 and int(decimals) > 9 else [])
    halves = joined(before, "and a half") if decimals == "5" and whole.strip("0") else []
    return joined(before, "point", after) + halves


def numbers(number: str) -> Readings:
    """A match of NUMBER by itself, which may also be a year, a room or a code."""
    if number == "0":
        return ["zero", "oh", "nought"]
    if not number.isdigit() or not 3 <= len(number) <= _LONGEST_CARDINAL or number.startswith("0"):
        return amounts(number)
    value = int(number)
    if 1100 <= value < 2100:
        return years(value) + digit_by_digit(number)
    return cardinals(value) + (in_pairs(value) if value < 10000 else []) + digit_by_digit(number)


def fractions(above: int, below: int) -> Readings:
    if below < 2 or not above:
        return []
    names = _FRACTION_NAMES.get(below) or [ordinal(below)]
    if above == 1:
        article = "an" if names[0].startswith(("eight", "eleven")) else "a"
        return joined([article, "one"], names) + (names[:1] if below in (2, 4) else [])
    return joined(cardinal(above), ["halves" if name == "half" else name + "s" for name in names])


def plural(reading: str) -> str:
    """Of a number, as in "the nineteen sixties"."""
    return re.sub("y$", "ie", reading) + ("es" if reading.endswith("x") else "s")


def roman_value(numeral: str) -> int:
    values = [_ROMAN_VALUES[letter] for letter in numeral.upper()]
    return sum(-value if value < later else value for value, later in zip(values, [*values[1:], 0], strict=True))
