"""The language models: p(B | W) over phrasings, and p(L | B, W) over accent types."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..formats.arrays import Arrays, nest, unnest
from ..japanese.phrases import Phrase, pause_edges, phrase_edges
from ..japanese.sentence import Sentence
from ..learn.crf import Crf, CrfSettings, n_best, train_crf
from . import text_features
from .text_features import Span
from .type_features import Dictionary, mora_features

# The best type CRF tags each mora of a phrase, so that one weight serves a pattern wherever in the phrase it falls.
_UNACCENTED, _BEFORE, _NUCLEUS, _AFTER = range(4)


class Labelled(NamedTuple):
    sentence: Sentence
    phrases: Sequence[Phrase]


class Phrasing(NamedTuple):
    """One way to cut a sentence, with its most probable type sequences."""

    edges: list[int]  # in morae, from 0 to their number
    log_probability: float
    accents: np.ndarray  # (sequences, phrases)
    accent_log_probabilities: np.ndarray


def word_spans(sentence: Sentence, edges: Sequence[int]) -> list[Span]:
    """The words of each phrase. Every edge must be one of the sentence's (see `Sentence.split_at`)."""
    starts = [sentence.edges.index(edge) for edge in edges]
    return list(zip(starts, starts[1:], strict=False))


@dataclass(frozen=True)
class TextModel:
    # "paper" or "best".
    system: str
    boundary: Crf
    types: Crf
    dictionary: Dictionary = field(default_factory=dict)

    def boundary_scores(self, sentence: Sentence, pauses: Collection[int]) -> np.ndarray:
        """The scores of (no boundary, boundary) at each gap between words. A pause is always a boundary."""
        scores = self.boundary.unary(_BOUNDARY_FEATURES[self.system](sentence, pauses)).reshape(-1, 2)
        scores[np.isin(sentence.edges[1:-1], list(pauses)), 0] = -np.inf
        return scores

    def phrasings(self, sentence: Sentence, scores: np.ndarray, count: int) -> list[tuple[list[int], float]]:
        """The most probable edges under `boundary_scores`, to which a caller may have added evidence of its own."""
        if not len(scores):
            return [([0, len(sentence.moras)], 0.0)]
        inner, (paths, chances) = np.array(sentence.edges[1:-1]), n_best(list(scores), self.boundary.transitions, count)
        return [
            ([0, *inner[path == 1].tolist(), len(sentence.moras)], float(p))
            for path, p in zip(paths, chances, strict=True)
        ]

    def phrase_scores(self, sentence: Sentence, span: Span) -> np.ndarray:
        """The best system's log probabilities of one phrase's types."""
        unary = self.types.unary(mora_features(sentence, *span, self.dictionary))
        tags = np.array([_mora_tags(len(unary), accent) for accent in range(len(unary))])
        scores = unary[np.arange(len(unary)), tags].sum(axis=1) + self.types.transitions[tags[:, :-1], tags[:, 1:]].sum(
            axis=1
        )
        return scores - np.logaddexp.reduce(scores)

    def type_sequences(
        self, sentence: Sentence, edges: Sequence[int], count: int, extra: Sequence[str] = ()
    ) -> tuple[np.ndarray, np.ndarray]:
        """A phrase of M morae takes the types 0 to M - 1. `extra` is one more feature for each phrase."""
        spans = word_spans(sentence, edges)
        if self.system == "best":
            return n_best([self.phrase_scores(sentence, span) for span in spans], None, count)
        unary = self.types.unary(_with_extra(text_features.paper_type_features(sentence, spans), extra))
        allowed = [
            np.pad(row, (0, max(int(moras) - len(row), 0)))[:moras]
            for row, moras in zip(unary, np.diff(edges), strict=True)
        ]
        return n_best(allowed, self.types.transitions, count)

    def candidates(self, sentence: Sentence, pauses: Collection[int], phrasings: int, sequences: int) -> list[Phrasing]:
        found = self.phrasings(sentence, self.boundary_scores(sentence, pauses), phrasings)
        return [Phrasing(edges, chance, *self.type_sequences(sentence, edges, sequences)) for edges, chance in found]

    def pack(self) -> Arrays:
        listing = "\n".join(f"{key}\t{' '.join(map(str, types))}" for key, types in sorted(self.dictionary.items()))
        return (
            nest("boundary", self.boundary.pack())
            | nest("types", self.types.pack())
            | {"dictionary": np.frombuffer(listing.encode(), np.uint8)}
        )

    @classmethod
    def unpack(cls, system: str, arrays: Arrays) -> TextModel:
        entries = [line.split("\t") for line in arrays["dictionary"].tobytes().decode().splitlines()]
        parsed = {types: tuple(map(int, types.split())) for types in {types for _, types in entries}}
        dictionary = {key: parsed[types] for key, types in entries}
        return cls(system, Crf.unpack(unnest("boundary", arrays)), Crf.unpack(unnest("types", arrays)), dictionary)


_BOUNDARY_FEATURES = {"paper": text_features.paper_boundary_features, "best": text_features.boundary_features}


def train_text_model(
    system: str,
    data: Sequence[Labelled],
    settings: CrfSettings,
    extras: Sequence[Sequence[str]] = (),
    dictionary: Dictionary | None = None,
) -> TextModel:
    """`extras` give each phrase of each sentence one more feature, as the conventional system's contour cluster."""
    gaps, boundaries, items, types = [], [], [], []
    for index, (sentence, phrases) in enumerate(data):
        edges, accents = phrase_edges(phrases), [phrase.accent for phrase in phrases]
        if len(sentence.words) > 1:
            gaps.append(_BOUNDARY_FEATURES[system](sentence, pause_edges(phrases)))
            boundaries.append([int(edge in edges) for edge in sentence.edges[1:-1]])
        sentence = sentence.split_at(edges)
        spans = word_spans(sentence, edges)
        if system == "best":
            items += [mora_features(sentence, *span, dictionary or {}) for span in spans]
            types += [_mora_tags(len(phrase.moras), phrase.accent) for phrase in phrases]
        else:
            items.append(
                _with_extra(text_features.paper_type_features(sentence, spans), extras[index] if extras else ())
            )
            types.append(accents)
    return TextModel(
        system, train_crf(gaps, boundaries, 2, settings), train_crf(items, types, 4, settings), dictionary or {}
    )


def _mora_tags(moras: int, accent: int) -> list[int]:
    return [_BEFORE] * (accent - 1) + [_NUCLEUS] + [_AFTER] * (moras - accent) if accent else [_UNACCENTED] * moras


def _with_extra(rows: list[list[str]], extra: Sequence[str]) -> list[list[str]]:
    return [[*row, name] for row, name in zip(rows, extra, strict=True)] if extra else rows
