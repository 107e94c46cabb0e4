"""What natives ordinarily say in place of a dictionary's phone. None of it is an error."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..phones import VOICELESS, Pronunciation, bare, is_vowel

# In place of a phone: that none is said.
NOTHING = ""

_WEAK_WORDS = frozenset(
    "a am an and are as at but can could do does for from had has have her just must of or shall should some than "
    "that the them to us was were would you your".split()
)
_LOSE_H = frozenset("he him his her have has had".split())
_REDUCED = ("AH", "IH")
# Vowels that many natives do not tell apart, by the phone that follows.
_MERGED: dict[str, list[tuple[str, ...]]] = {
    "R": [("EH", "AE", "EY"), ("IH", "IY"), ("UH", "UW", "AO", "OW")],
    "N": [("IH", "EH")],
    "M": [("IH", "EH")],
    "NG": [("IH", "IY"), ("AE", "EY")],
}
_BEFORE_Y = {"T": "CH", "D": "JH", "S": "SH", "Z": "ZH"}
_DEVOICED = {"Z": "S", "V": "F", "D": "T"}
_NASAL_BEFORE = {**dict.fromkeys(("P", "B", "M"), "M"), **dict.fromkeys(("K", "G"), "NG")}
_GLIDES = ("W", "Y", "R", "HH")


def ordinary_variants(word: str, phones: Pronunciation, following: str = "") -> list[frozenset[str]]:
    """For each phone, what else is right. `following` is the next word's first phone, unless a pause comes first."""
    run = [*phones, following]
    return [frozenset(_variants(word, run, place)) - {bare(phone)} for place, phone in enumerate(phones)]


def _variants(word: str, run: Sequence[str], place: int) -> Iterator[str]:
    phone, before, after = run[place], run[place - 1] if place else "", run[place + 1]
    last = place == len(run) - 2
    if is_vowel(phone):
        inner = any(map(is_vowel, run[place + 1 : -1]))
        yield from _vowel_variants(word, phone, "" if last else bare(after), inner=inner)
    else:
        yield from _consonant_variants(phone, before, after, last=last)
        if (phone == "HH" and word in _LOSE_H) or (last and word == "and") or (last and word == "of" and after):
            yield NOTHING


def _vowel_variants(word: str, phone: str, after: str, *, inner: bool) -> Iterator[str]:
    """`inner` says that the word has a later syllable."""
    plain = bare(phone)
    if word in _WEAK_WORDS or (phone.endswith("0") and plain in (*_REDUCED, "EH", "UH")):
        yield from _REDUCED
    # The first vowels of "believe" and "obey". The last of "happy" and "window" stay.
    if phone.endswith("0") and plain in ("IY", "OW", "UW", "AE", "AA") and inner and not is_vowel(after):
        yield from _REDUCED
    if phone == "AH0" and after in ("N", "M", "L"):
        # The consonant is then a syllable by itself.
        yield NOTHING
    # "we'll" has either, and so has "dear" without its R.
    if plain in ("IH", "IY") and (word.endswith("'ll") or (phone == "IH1" and not after)):
        yield from ("IH", "IY")
    if plain in ("AA", "AO") and after != "R":
        yield from ("AA", "AO")
    yield from (vowel for group in _MERGED.get(after, ()) if plain in group for vowel in group)


def _consonant_variants(phone: str, before: str, after: str, *, last: bool) -> Iterator[str]:
    weak_vowel_next = is_vowel(after) and (last or after.endswith("0"))
    if phone in ("T", "D") and weak_vowel_next and (is_vowel(before) or before == "R"):
        yield from ("T", "D")
    if phone == "T" and before == "N" and weak_vowel_next:
        yield NOTHING
    if phone == "N" and after in _NASAL_BEFORE:
        yield _NASAL_BEFORE[after]
    # The middle one of three consonants, as in "mostly", "friends" and "months".
    closed_in = not last and before not in ("", "R") and not is_vowel(before) and not is_vowel(after)
    if closed_in and ((phone in ("T", "D") and after not in _GLIDES) or (phone == "TH" and after == "S")):
        yield NOTHING
    if not last or not after or is_vowel(after):
        return
    # A stop before another word's consonant is not released, and two like consonants are one.
    if phone == after or (phone in ("T", "D") and after not in _GLIDES and (phone == "T" or not is_vowel(before))):
        yield NOTHING
    if after == "Y" and phone in _BEFORE_Y:
        yield _BEFORE_Y[phone]
    if after in VOICELESS and phone in _DEVOICED:
        yield _DEVOICED[phone]
