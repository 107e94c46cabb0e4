"""Phone times that do not suffer from a wrong vowel."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..acoustic.edits import raw_gains
from ..acoustic.posteriors import IS_VOWEL, Posteriors
from ..lexicon.lookup import Entry
from ..phones import PHONES, Pronunciation, is_vowel, syllable_count
from .reading import Reading, SaidWord
from .reading_graph import ReadingGraph, ReadingWeights, forced_words, frame_scores

_VOWEL_NUMBERS = np.flatnonzero(IS_VOWEL)
# The log weight of a frame of any other vowel, where vowels are free.
_OTHER_VOWEL = -1.0
# A weak syllable at a word's edge, which the first search may have left to a pause, is no longer than this.
_REACH_FRAMES = 8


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


def with_free_vowels(posteriors: Posteriors, reading: Reading) -> list[SaidWord]:
    """Align each word of several syllables again, with any vowel for any other. It may grow into a pause beside it.

    A vowel may move with the stress, and the dictionary's stressed vowel would then be found in the wrong syllable.
    """
    weights, words = ReadingWeights(), list(reading.words)
    scores = frame_scores(posteriors, weights)
    for rows in (2 * _VOWEL_NUMBERS, 2 * _VOWEL_NUMBERS + 1):
        scores[rows] = np.logaddexp(scores[rows], _OTHER_VOWEL + np.logaddexp.reduce(posteriors.states[:, rows], 1))
    added = [edge for addition in reading.additions for edge in (addition.start, addition.stop)]
    for k, word in enumerate(words):
        if syllable_count(word.phones) > 1:
            first, last = word.edges[0], word.edges[-1]
            before = words[k - 1].edges[-1] if k else 0
            after = words[k + 1].edges[0] if k + 1 < len(words) else len(posteriors)
            start = max(first - _REACH_FRAMES, before, *(edge for edge in added if edge <= first))
            stop = min(last + _REACH_FRAMES, after, *(edge for edge in added if edge >= last))
            graph = ReadingGraph([Entry("", (word.phones,))], weights, required=[0], closed=[0, 1])
            (found,) = graph.search(scores[:, start:stop]).words
            words[k] = word._replace(edges=tuple(start + edge for edge in found.edges))
    return words
