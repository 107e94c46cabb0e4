"""The language model of format 1: a boundary CRF, and a CRF that tags each mora of a phrase."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ...accent.boundary_features import boundary_features
from ...accent.dictionary import Dictionary
from ...accent.language_model import GapScores
from ...accent.templates import Span
from ...accent.text_model import TextModel
from ...accent.type_features import PhraseFeatures
from ...formats.arrays import Arrays, unnest
from ...japanese.sentence import Sentence
from ...learn.crf import Crf

_UNACCENTED, _BEFORE, _NUCLEUS, _AFTER = range(4)


class FirstSoundDictionary(Dictionary):
    @staticmethod
    def key(spelling: str, moras: Sequence[str]) -> str:
        return Dictionary.key(spelling, moras[:1])


@dataclass(frozen=True)
class TaggingModel(TextModel):
    """It has no weights for the features that were added since, and so passes over them."""

    boundary: Crf
    types: Crf

    def learnt_gap_scores(self, sentence: Sentence, pauses: Collection[int]) -> GapScores:
        unary = self.boundary.unary(boundary_features(sentence, pauses, self.dictionary))
        return GapScores(unary, self.boundary.transitions)

    def learnt_type_scores(self, sentence: Sentence, span: Span) -> np.ndarray:
        phrase = PhraseFeatures(sentence, *span, self.dictionary)
        first, *others = phrase.by_mora()
        unary = self.types.unary([first + phrase.whole(), *others])
        tags = np.array([_tags(len(unary), accent) for accent in range(len(unary))])
        moves = self.types.transitions[tags[:, :-1], tags[:, 1:]]
        return unary[np.arange(len(unary)), tags].sum(axis=1) + moves.sum(axis=1)

    @classmethod
    def unpack(cls, arrays: Arrays) -> TaggingModel:
        crfs = (Crf.unpack(unnest(name, arrays)) for name in ("plain_text.boundary", "text.boundary", "text.types"))
        return cls(FirstSoundDictionary.unpack(arrays["text.dictionary"]), *crfs)


def _tags(moras: int, accent: int) -> list[int]:
    return [_BEFORE] * (accent - 1) + [_NUCLEUS] + [_AFTER] * (moras - accent) if accent else [_UNACCENTED] * moras
