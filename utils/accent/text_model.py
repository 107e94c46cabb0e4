"""What the text models of every format do with their scores."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np

from ..errors import InritsuError
from ..japanese.common_words import CommonWords
from ..japanese.conventions import conventional_scores
from ..japanese.frontend import analyse_text
from ..japanese.lattice import SPACE
from ..japanese.lexicon import JapaneseLexicon
from ..japanese.sandhi import rejoined, rule_accent
from ..japanese.sentence import Choice, Sentence, is_bound
from ..learn.crf import Crf, n_best
from .boundary_features import plain_boundary_features
from .dictionary import Dictionary
from .language_model import GapScores, LanguageModel, Phrasing, word_spans
from .templates import Span

# The share of a phrase's probability that is left to the model where a user's dictionary has spoken.
_AGAINST_THE_USER = 0.002
_KATAKANA = re.compile("[ァ-ヶー]+")


@dataclass(frozen=True)
class TextModel(LanguageModel):
    """All that does not depend on how the scores were learnt."""

    dictionary: Dictionary
    # For --audio-only: a boundary CRF that knows parts of speech and lengths, and no accents.
    plain: Crf
    common: CommonWords = field(default=CommonWords(), kw_only=True)

    @abstractmethod
    def learnt_gap_scores(self, sentence: Sentence, pauses: Collection[int]) -> GapScores: ...

    @abstractmethod
    def learnt_type_scores(self, sentence: Sentence, span: Span) -> np.ndarray: ...

    def learnt_reading_scores(self, sentence: Sentence, choice: Choice) -> np.ndarray | None:
        return None

    def as_source(self, source: str) -> TextModel:
        """The model as the labeller of one of its training corpora."""
        raise InritsuError(
            "bad_model", "a model of format 1 or 2 knows one labeller. Drop --source, or train it again."
        )

    def labellers(self) -> list[TextModel]:
        return [self]

    def best_phrasing(self, phrasings: Sequence[list[int]], shares: np.ndarray, spans: Mapping[Span, float]) -> int:
        """`shares` are the phrasings' probabilities, and `spans` those of each phrase's two ends."""
        return int(shares.argmax())

    def read(self, text: str, reading: str | None = None, lexicon: JapaneseLexicon | None = None) -> Sentence:
        return self.weighed(analyse_text(text, reading, lexicon, self.common))

    def weighed(self, sentence: Sentence) -> Sentence:
        """The sentence, with this model's scores on its open readings."""
        choices = []
        for choice in sentence.choices:
            if not choice.fixed and (scores := self.learnt_reading_scores(sentence, choice)) is not None:
                pairs = zip(choice.readings, scores.tolist(), strict=True)
                choice = replace(choice, readings=tuple(replace(reading, score=score) for reading, score in pairs))
            choices.append(choice)
        return replace(sentence, choices=tuple(choices))

    def gap_scores(self, sentence: Sentence, pauses: Collection[int], *, plain: bool = False) -> GapScores:
        """Punctuation counts as a pause, whether or not the speaker stopped at it."""
        pauses = {*pauses, *sentence.punctuation}
        if plain:
            scores = GapScores(self.plain.unary(plain_boundary_features(sentence, pauses)), self.plain.transitions)
        else:
            scores = self.learnt_gap_scores(sentence, pauses)
        return scores.cut_at(sentence, pauses | _written_boundaries(sentence))

    def phrase_scores(self, sentence: Sentence, span: Span) -> np.ndarray:
        """The log probabilities of the types of the phrase of these words."""
        scores = self.learnt_type_scores(sentence, span)
        scores = scores - np.logaddexp.reduce(scores)
        if listed := users_types(sentence, span):
            scores += np.log(_AGAINST_THE_USER)
            scores[listed] = np.log(0.5) * np.arange(len(listed))
        return conventional_scores(scores, sentence, sentence.edges[span[0]], sentence.edges[span[1]])

    def type_sequences(self, sentence: Sentence, edges: Sequence[int], count: int) -> tuple[np.ndarray, np.ndarray]:
        return n_best([self.phrase_scores(sentence, span) for span in word_spans(sentence, edges)], None, count)

    def candidates(self, sentence: Sentence, pauses: Collection[int], phrasings: int, sequences: int) -> list[Phrasing]:
        """The phrasings share most of their phrases, and each is scored once."""
        scores = cache(partial(self.phrase_scores, sentence))
        return [
            Phrasing(edges, chance, *n_best(list(map(scores, word_spans(sentence, edges))), None, sequences))
            for edges, chance in self.gap_scores(sentence, pauses).phrasings(sentence, phrasings)
        ]


def users_types(sentence: Sentence, span: Span) -> list[int]:
    """The types that the sandhi rules make of a user's dictionary, the usual one first; none if it has no word here."""
    words = sentence.words[slice(*span)]
    found = []
    for rank in range(max(len(word.listed_types) for word in words)):
        ranked = [replace(w, accent=w.listed_types[rank]) if rank < len(w.listed_types) else w for w in words]
        joined = rejoined(ranked, [k for k, word in enumerate(words) if word.listed_types])
        found.append(rule_accent(Sentence(joined), 0, len(words)))
    return list(dict.fromkeys(found))


def _written_boundaries(sentence: Sentence) -> set[int]:
    """A space parts words, and ・ or ／ the items of a list. Between katakana they may only part one name."""
    return {
        edge
        for a, b, edge in zip(sentence.words, sentence.words[1:], sentence.edges[1:], strict=False)
        if (set(a.sign) & set("・／") or (SPACE in a.sign and not is_bound(a, b)))
        and not _KATAKANA.fullmatch(a.surface + b.surface)
    }
