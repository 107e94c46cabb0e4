"""Which of an alignment's phones can be trusted to have been said."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..english.acoustic.posteriors import PHONE_NUMBERS
from ..english.alignment.words import AlignedWord
from ..english.lexicon.varieties import other_accents, without_r
from ..english.phones import Pronunciation, bare, matching_phones
from ..formats.audio import RATE
from ..gop.human_ratings import WELL_SAID_PHONE, WordRating
from .clips import ANY, Clip

# Where a corpus rates no phones, those of a word with this accuracy are trusted.
_WELL_SAID_WORD = 8.0


def well_said(phones: Pronunciation, rating: WordRating) -> list[bool]:
    if not rating.phone_scores:
        return [rating.accuracy >= _WELL_SAID_WORD] * len(phones)
    return [score is not None and score >= WELL_SAID_PHONE for score in rating.scores_of(phones)]


def trusted_phones(word: AlignedWord, rating: WordRating, *, commonwealth: bool) -> tuple[AlignedWord, list[bool]]:
    """A `commonwealth` voice was aligned with American phones. It loses its unsaid Rs, and what else may differ."""
    word = _non_rhotic(word) if commonwealth else word
    doubtful = _differing_phones(word) if commonwealth else set()
    right = well_said(word.phones, rating)
    return word, [good and k not in doubtful and not word.guessed for k, good in enumerate(right)]


def clip_of(
    speaker: str,
    samples: np.ndarray,
    words: Sequence[AlignedWord],
    ratings: Sequence[WordRating],
    *,
    commonwealth: bool,
) -> Clip:
    phones, numbers = [], []
    spans: list[tuple[float, float]] = []
    for number, (aligned, rating) in enumerate(zip(words, ratings, strict=True)):
        word, trusted = trusted_phones(aligned, rating, commonwealth=commonwealth)
        phones += [PHONE_NUMBERS[bare(p)] if good else ANY for p, good in zip(word.phones, trusted, strict=True)]
        spans += zip(word.times, word.times[1:], strict=False)
        numbers += [number] * len(word.phones)
    edges = (np.array(spans) * RATE).round().astype(int).clip(0, len(samples))
    return Clip(speaker, samples, np.array(phones), edges, np.array(numbers))


def _non_rhotic(word: AlignedWord) -> AlignedWord:
    """The time of an R that such a voice does not say goes to the vowel before it."""
    phones = without_r(word.phones)
    kept = matching_phones(word.phones, phones)
    starts = [word.times[k] for k, phone in enumerate(word.phones) if k in kept or phone != "R"]
    return replace(word, phones=phones, times=(*starts, word.times[-1])) if len(starts) == len(phones) else word


def _differing_phones(word: AlignedWord) -> set[int]:
    forms = other_accents(word.word, (word.phones,))
    return {k for form in forms for k in set(range(len(word.phones))) - set(matching_phones(word.phones, form))}
