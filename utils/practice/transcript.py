"""What a recogniser heard, and a score that blames the speaker for none of its doubts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..english.text.tokens import lookup_key
from ..gop.assessment import WEAK, WordScore
from ..verdicts import UNSURE, WRONG

# A word that is less probable than this may well be another.
SURE_WORD = 0.6


class HeardWord(NamedTuple):
    # As the recogniser writes it, with its punctuation.
    written: str
    probability: float


def text_of(heard: Sequence[HeardWord]) -> str:
    return " ".join(word.written for word in heard)


def sources(words: Sequence[WordScore], heard: Sequence[HeardWord]) -> list[int]:
    """For each scored word, the heard one that it is a part of: "$5" is said as two."""
    keys, found, place = [lookup_key(word.written) for word in heard], list[int](), 0
    for word in words:
        key = lookup_key(word.written)
        # A word that is written as it is said has its place to itself.
        first = place + bool(found and key == word.word == keys[place])
        place = next((k for k in (*range(first, len(keys)), *range(first)[::-1]) if keys[k] == key), place)
        found.append(place)
    return found


def without_faults(word: WordScore) -> WordScore:
    phones = [replace(phone, score=max(phone.score, WEAK), sounded_like=None, missing=False) for phone in word.phones]
    word = replace(word, score=max(word.score, WEAK), phones=phones, uncertain=True)
    if word.verdict != WRONG:
        return word
    doubted = replace(word, stress=WEAK, verdict=UNSURE, reason="it may be another word", advice="")
    return replace(doubted, stress_wanted="", stress_heard="")
