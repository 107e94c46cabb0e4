"""The shipped language model: one ranker each for readings, boundaries and types."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..errors import InritsuError
from ..formats.arrays import Arrays, nest, unnest
from ..formats.text import JsonObject
from ..japanese.common_words import CommonWords
from ..japanese.sentence import Choice, Sentence
from ..learn.crf import Crf
from ..learn.ranker import Ranker
from .boundary_features import boundary_features
from .dictionary import Dictionary
from .language_model import GapScores
from .reading_features import reading_features
from .templates import Span
from .text_model import TextModel
from .type_features import type_features

# The name of the rankers' first head.
ALL_SOURCES = "all"
# The log odds that a model needs to overrule Open JTalk's reading, whose rules know more than a few corpora teach.
_ANALYSERS_LEAD = 1.0
# A further phrase must be at least this probable to be worth its boundary.
_PHRASE_COST = 0.1


@dataclass(frozen=True)
class RankingModel(TextModel):
    boundaries: Ranker
    types: Ranker
    # None if the training text had no word with two readings.
    readings: Ranker | None
    # The names of the rankers' heads, and the one that labels.
    sources: tuple[str, ...] = (ALL_SOURCES,)
    source: str = ALL_SOURCES

    def as_source(self, source: str) -> RankingModel:
        if source not in self.sources:
            raise InritsuError(
                "bad_call", f"the model has no source '{source}'. Choose from: {', '.join(self.sources)}."
            )
        return replace(self, source=source)

    def labellers(self) -> list[TextModel]:
        return [self.as_source(source) for source in self.sources[1:]] or [self]

    def best_phrasing(self, phrasings: Sequence[list[int]], shares: np.ndarray, spans: Mapping[Span, float]) -> int:
        """The one that can expect most phrases to be right. The likeliest has too few boundaries."""
        return int(np.argmax([sum(spans[span] - _PHRASE_COST for span in pairwise(own)) for own in phrasings]))

    def learnt_gap_scores(self, sentence: Sentence, pauses: Collection[int]) -> GapScores:
        scores = self.boundaries.scores(boundary_features(sentence, pauses, self.dictionary))
        return GapScores(np.outer(scores[:, self.sources.index(self.source)], [0, 1]))

    def learnt_type_scores(self, sentence: Sentence, span: Span) -> np.ndarray:
        return self.types.scores(type_features(sentence, *span, self.dictionary))[:, self.sources.index(self.source)]

    def learnt_reading_scores(self, sentence: Sentence, choice: Choice) -> np.ndarray | None:
        if not self.readings:
            return None
        scores = self.readings.scores(reading_features(sentence, choice))[:, 0]
        # Where that keeps a reading which the model would not, the odds stay near even, and so it is flagged.
        if scores.argmax():
            scores[0] = min(scores[0] + _ANALYSERS_LEAD, scores.max() + 0.1)
        return scores

    def pack(self) -> tuple[JsonObject, Arrays]:
        arrays = {
            "dictionary": self.dictionary.pack(),
            "common": self.common.pack(),
            **nest("plain", self.plain.pack()),
        }
        for name, ranker in (("boundaries", self.boundaries), ("types", self.types), ("readings", self.readings)):
            arrays |= nest(name, ranker.pack() if ranker else {})
        return {"sources": self.sources, "source": self.source}, arrays

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> RankingModel:
        readings = unnest("readings", arrays)
        return cls(
            Dictionary.unpack(arrays["dictionary"]),
            Crf.unpack(unnest("plain", arrays)),
            Ranker.unpack(unnest("boundaries", arrays)),
            Ranker.unpack(unnest("types", arrays)),
            Ranker.unpack(readings) if readings else None,
            tuple(header["sources"]),
            header["source"],
            common=CommonWords(arrays["common"].tobytes()),
        )
