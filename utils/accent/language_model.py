"""What every language model gives: p(B | W) over phrasings, and p(L | B, W) over accent types."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ..japanese.phrases import Phrase
from ..japanese.sentence import Sentence
from ..learn.crf import n_best
from .templates import Span


class Labelled(NamedTuple):
    sentence: Sentence
    phrases: Sequence[Phrase]


class Phrasing(NamedTuple):
    """One way to cut a sentence, with its most probable type sequences."""

    edges: list[int]  # in morae, from 0 to their number
    log_probability: float
    accents: np.ndarray  # (sequences, phrases)
    accent_log_probabilities: np.ndarray


class GapScores(NamedTuple):
    # Of (no boundary, boundary) at each gap between words; and from one gap's answer to the next, if they interact.
    unary: np.ndarray
    transitions: np.ndarray | None = None

    def with_evidence(self, log_odds: np.ndarray) -> GapScores:
        return self._replace(unary=self.unary + np.outer(log_odds, [0, 1]))

    def cut_at(self, sentence: Sentence, edges: Collection[int]) -> GapScores:
        """With a boundary for certain at these morae."""
        unary = self.unary.reshape(-1, 2).copy()
        unary[np.isin(sentence.edges[1:-1], list(edges)), 0] = -np.inf
        return self._replace(unary=unary)

    def phrasings(self, sentence: Sentence, count: int) -> list[tuple[list[int], float]]:
        """The most probable edges, with their log probabilities."""
        if not len(self.unary):
            return [([0, len(sentence.moras)], 0.0)]
        inner, (paths, chances) = np.array(sentence.edges[1:-1]), n_best(list(self.unary), self.transitions, count)
        return [
            ([0, *inner[path == 1].tolist(), len(sentence.moras)], float(chance))
            for path, chance in zip(paths, chances, strict=True)
        ]


class LanguageModel(ABC):
    @abstractmethod
    def gap_scores(self, sentence: Sentence, pauses: Collection[int]) -> GapScores:
        """A pause is always a boundary."""

    @abstractmethod
    def type_sequences(self, sentence: Sentence, edges: Sequence[int], count: int) -> tuple[np.ndarray, np.ndarray]:
        """The most probable ones, and their log probabilities. A phrase of M morae takes the types 0 to M - 1."""

    def candidates(self, sentence: Sentence, pauses: Collection[int], phrasings: int, sequences: int) -> list[Phrasing]:
        found = self.gap_scores(sentence, pauses).phrasings(sentence, phrasings)
        return [Phrasing(edges, chance, *self.type_sequences(sentence, edges, sequences)) for edges, chance in found]


def word_spans(sentence: Sentence, edges: Sequence[int]) -> list[Span]:
    """The words of each phrase. Every edge must be one of the sentence's (see `Sentence.split_at`)."""
    starts = [sentence.edges.index(edge) for edge in edges]
    return list(zip(starts, starts[1:], strict=False))
