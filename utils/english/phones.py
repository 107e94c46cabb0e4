"""The ARPAbet phone set. A vowel may carry a stress digit: 1 primary, 2 secondary, 0 none."""

from __future__ import annotations

SILENCE = "SIL"
SHORT_VOWELS = frozenset("AE AH EH IH UH".split())
VOWELS = SHORT_VOWELS | frozenset("AA AO AW AY ER EY IY OW OY UW".split())
SONORANTS = frozenset("L M N NG R W Y".split())
VOICELESS = frozenset("CH F HH K P S SH T TH".split())
CONSONANTS = SONORANTS | VOICELESS | frozenset("B D DH G JH V Z ZH".split())
PHONES = (*sorted(VOWELS), *sorted(CONSONANTS))

Pronunciation = tuple[str, ...]


def bare(phone: str) -> str:
    return phone.rstrip("012")


def is_vowel(phone: str) -> bool:
    return bare(phone) in VOWELS


def syllable_count(phones: Pronunciation) -> int:
    return sum(map(is_vowel, phones))


def primary_stresses(phones: Pronunciation) -> list[int]:
    """The syllables that carry a primary stress, from 0."""
    return [index for index, vowel in enumerate(filter(is_vowel, phones)) if vowel.endswith("1")]
