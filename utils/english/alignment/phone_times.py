"""Phone times that do not suffer from a wrong vowel."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..acoustic.edits import raw_gains
from ..acoustic.posteriors import IS_VOWEL, Posteriors
from ..lexicon.lookup import Entry
from ..phones import PHONES, Pronunciation, is_vowel
from .reading import SaidWord
from .reading_graph import ReadingWeights, forced_words

_VOWEL_NUMBERS = np.flatnonzero(IS_VOWEL)


def with_heard_vowels(posteriors: Posteriors, words: Sequence[SaidWord]) -> list[Pronunciation]:
    """Each word's phones, with the vowels that fit best under the same stress digits."""
    best = iter(_VOWEL_NUMBERS[raw_gains(posteriors, words)[:, _VOWEL_NUMBERS].argmax(axis=1)])
    return [
        tuple(PHONES[k] + phone[2:] if is_vowel(phone) else phone for phone, k in zip(word.phones, best, strict=False))
        for word in words
    ]


def retimed(posteriors: Posteriors, words: Sequence[SaidWord], weights: ReadingWeights) -> list[SaidWord]:
    """Align again with each vowel as it was heard. Under another's name, it would lose its frames to its neighbours."""
    again = forced_words(posteriors, [Entry("", (phones,)) for phones in with_heard_vowels(posteriors, words)], weights)
    return [word._replace(edges=timed.edges) for word, timed in zip(words, again, strict=True)]
