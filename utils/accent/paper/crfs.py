"""The paper's two CRFs (equation 7), with the features of its Table 1 and no others."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ...formats.arrays import Arrays, nest, unnest
from ...japanese.phrases import phrase_edges
from ...japanese.sandhi import rule_accent
from ...japanese.sentence import Sentence
from ...learn.crf import Crf, CrfSettings, n_best, train_crf
from ..language_model import GapScores, Labelled, LanguageModel, word_spans
from ..templates import features, tag


def boundary_features(sentence: Sentence) -> list[list[str]]:
    """For the gap after each word: the morae and part of speech of that word and the next."""
    return [
        features(bias="", moras=len(a.moras), pos=tag(a), next_moras=len(b.moras), next_pos=tag(b))
        for a, b in zip(sentence.words, sentence.words[1:], strict=False)
    ]


def type_features(sentence: Sentence, edges: Sequence[int], extra: Sequence[str] = ()) -> list[list[str]]:
    """For the phrase before, this one and the next: morae, words, first part of speech, and the sandhi rule's type.

    `extra` is one more feature for each phrase: the contour cluster of equation 1.
    """
    own = [
        features(
            moras=sentence.edges[stop] - sentence.edges[first],
            words=stop - first,
            pos=tag(sentence.words[first]),
            rule=rule_accent(sentence, first, stop),
        )
        for first, stop in word_spans(sentence, edges)
    ]
    padded = [["edge"], *own, ["edge"]]
    return [
        ["bias", *(f"{side}.{name}" for side in range(3) for name in padded[k + side]), *extra[k : k + 1]]
        for k in range(len(own))
    ]


@dataclass(frozen=True)
class PaperCrfs(LanguageModel):
    boundary: Crf
    types: Crf

    def gap_scores(self, sentence: Sentence, pauses: Collection[int]) -> GapScores:
        unary = self.boundary.unary(boundary_features(sentence))
        return GapScores(unary, self.boundary.transitions).cut_at(sentence, pauses)

    def type_sequences(
        self, sentence: Sentence, edges: Sequence[int], count: int, extra: Sequence[str] = ()
    ) -> tuple[np.ndarray, np.ndarray]:
        unary = self.types.unary(type_features(sentence, edges, extra))
        allowed = [
            np.pad(row, (0, max(int(moras) - len(row), 0)))[:moras]
            for row, moras in zip(unary, np.diff(edges), strict=True)
        ]
        return n_best(allowed, self.types.transitions, count)

    def pack(self) -> Arrays:
        return nest("boundary", self.boundary.pack()) | nest("types", self.types.pack())

    @classmethod
    def unpack(cls, arrays: Arrays) -> PaperCrfs:
        return cls(Crf.unpack(unnest("boundary", arrays)), Crf.unpack(unnest("types", arrays)))


def train_crfs(data: Sequence[Labelled], settings: CrfSettings, extras: Sequence[Sequence[str]] = ()) -> PaperCrfs:
    gaps, boundaries, items, types = [], [], [], []
    for index, (sentence, phrases) in enumerate(data):
        edges = phrase_edges(phrases)
        if len(sentence.words) > 1:
            gaps.append(boundary_features(sentence))
            boundaries.append([int(edge in edges) for edge in sentence.edges[1:-1]])
        items.append(type_features(sentence.split_at(edges), edges, extras[index] if extras else ()))
        types.append([phrase.accent for phrase in phrases])
    return PaperCrfs(train_crf(gaps, boundaries, 2, settings), train_crf(items, types, 4, settings))
