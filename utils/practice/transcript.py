"""What a recogniser heard, and a score that blames the speaker for none of its doubts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from ..english.text.tokens import lookup_key
from ..gop.assessment import WEAK, WordScore
from ..gop.human_ratings import FULL_MARKS
from ..verdicts import UNSURE, WRONG

# A word that is less probable than this may well be another.
SURE_WORD = 0.6
# The mean probability of the words that earns full marks for being understood. Most natives at home reach it.
_UNDERSTOOD = 0.8
# The shares of the total, chosen on development speakers. The rest is delivery.
_ACCURACY_SHARE, _UNDERSTOOD_SHARE = 0.1, 0.1


class HeardWord(NamedTuple):
    # As the recogniser writes it, with its punctuation.
    written: str
    probability: float


def text_of(heard: Sequence[HeardWord]) -> str:
    return " ".join(word.written for word in heard)


def unscripted_total(accuracy: float, fluency: float, prosodic: float | None, heard: Sequence[HeardWord]) -> float:
    """Accuracy counts little: a misheard word lowers a good speaker's, and a word made to fit raises a weak one's."""
    delivery = fluency if prosodic is None else (fluency + prosodic) / 2
    understood = FULL_MARKS * min(fmean(word.probability for word in heard) / _UNDERSTOOD, 1)
    return delivery + _ACCURACY_SHARE * (accuracy - delivery) + _UNDERSTOOD_SHARE * (understood - delivery)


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
