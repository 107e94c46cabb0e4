"""Where corpora label the same speech differently, the one way that Inritsu writes it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .kana import DEPENDENT_MORAS
from .phrases import Phrase, phrase_edges
from .sentence import Sentence


def polite_nucleus(sentence: Sentence, start: int, stop: int) -> int:
    """The type that a ます or です gives these morae if nothing before it has an accent; 0 if they hold neither.

    The fall onto its devoiced ス cannot be heard, so labellers often leave it out.
    """
    for word, end in zip(sentence.words, sentence.edges[1:], strict=True):
        if start + 1 < end <= stop and word.surface.endswith(("ます", "です")) and word.pos in ("助動詞", "感動詞"):
            return end - 1 - start
    return 0


def with_polite_accents(phrases: Sequence[Phrase], sentence: Sentence) -> list[Phrase]:
    edges = phrase_edges(phrases)
    return [
        replace(phrase, accent=phrase.accent or polite_nucleus(sentence, start, stop))
        for phrase, start, stop in zip(phrases, edges, edges[1:], strict=False)
    ]


def conventional_scores(
    scores: np.ndarray, sentence: Sentence, start: int, stop: int, *, as_said: bool = False
) -> np.ndarray:
    """Log probabilities of these morae's types, with no nucleus on ー, ッ or ン, and no ます or です without one.

    `as_said`, that holds only for a ス that ends the phrase, since a fall onto anything more can be heard.
    """
    scores = np.where([False, *(mora in DEPENDENT_MORAS for mora in sentence.moras[start : stop - 1])], -np.inf, scores)
    polite = polite_nucleus(sentence, start, stop)
    if polite and np.isfinite(scores[polite]) and (not as_said or polite == stop - start - 1):
        scores[0], scores[polite] = -np.inf, np.logaddexp(scores[0], scores[polite])
    return scores - np.logaddexp.reduce(scores)
