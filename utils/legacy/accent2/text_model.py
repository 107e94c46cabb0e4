"""Format 2's text model: one ranker each for readings, boundaries and types."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ...accent.boundary_features import boundary_features
from ...accent.dictionary import Dictionary
from ...accent.language_model import GapScores
from ...accent.reading_features import reading_features
from ...accent.templates import Span
from ...accent.text_model import TextModel
from ...accent.type_features import type_features
from ...formats.arrays import Arrays, unnest
from ...japanese.sentence import Choice, Sentence
from ...learn.crf import Crf
from .ranker import Ranker


@dataclass(frozen=True)
class RankingModel(TextModel):
    """It has no weights for the features that were added since, and so passes over them."""

    boundaries: Ranker
    types: Ranker
    readings: Ranker | None

    def learnt_gap_scores(self, sentence: Sentence, pauses: Collection[int]) -> GapScores:
        return GapScores(np.outer(self.boundaries.scores(boundary_features(sentence, pauses, self.dictionary)), [0, 1]))

    def learnt_type_scores(self, sentence: Sentence, span: Span) -> np.ndarray:
        return self.types.scores(type_features(sentence, *span, self.dictionary))

    def learnt_reading_scores(self, sentence: Sentence, choice: Choice) -> np.ndarray | None:
        known = self.readings and choice.stop - choice.first == 1
        return self.readings.scores(reading_features(sentence, choice)) if self.readings and known else None

    @classmethod
    def unpack(cls, arrays: Arrays) -> RankingModel:
        readings = unnest("readings", arrays)
        return cls(
            Dictionary.unpack(arrays["dictionary"]),
            Crf.unpack(unnest("plain", arrays)),
            Ranker.unpack(unnest("boundaries", arrays)),
            Ranker.unpack(unnest("types", arrays)),
            Ranker.unpack(readings) if readings else None,
        )
