"""The shipped system: the text model, and what the acoustic model adds to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise

import numpy as np

from ..dsp.melody import track_melody
from ..dsp.tracks import TrackSettings, analyse
from ..errors import InritsuError
from ..japanese.aligner import align
from ..japanese.conventions import conventional_scores
from ..japanese.phrases import Phrase, make_phrases
from ..japanese.sentence import Sentence
from ..learn.choice import softmax
from ..troubles import with_troubles
from .acoustic_model import AcousticModel, Speech, TypeEvidence
from .fusion import FusionWeights
from .language_model import word_spans
from .templates import Span
from .text_model import TextModel
from .trouble_detector import TroubleDetector

# So many phrasings give each phrase its probability, and the types are heard in the first so many of them.
_PHRASINGS, _HEARD_PHRASINGS = 40, 8


@dataclass(frozen=True)
class LabelledPhrase:
    # Its morae.
    start: int
    stop: int
    # The probability of its two ends, of each type given them, and of its reading.
    span_chance: float
    type_chances: np.ndarray
    reading_chance: float = 1.0

    @property
    def accent(self) -> int:
        return int(self.type_chances.argmax())

    @property
    def confidence(self) -> float:
        return self.span_chance * float(self.type_chances.max()) * self.reading_chance


@dataclass(frozen=True)
class Labelling:
    sentence: Sentence
    pauses: Collection[int]
    phrases: list[LabelledPhrase]
    # The probability of a boundary at each edge between words.
    boundary_chances: dict[int, float]

    @property
    def edges(self) -> list[int]:
        return [0, *(phrase.stop for phrase in self.phrases)]

    @property
    def accents(self) -> list[int]:
        return [phrase.accent for phrase in self.phrases]

    def as_phrases(self) -> list[Phrase]:
        return make_phrases(self.sentence.moras, self.edges, self.accents, self.pauses, self.sentence.questions)


@dataclass(frozen=True)
class Labeller:
    features: TrackSettings
    text: TextModel
    acoustic: AcousticModel | None = None
    fusion: FusionWeights = FusionWeights()
    # Under --check, a phrase is wrong if the audio gives its accepted types less probability than this: in
    # a sentence, where natives too depart from the text, and when it is said alone.
    wrong_below: float = 0.03
    alone_wrong_below: float = 0.03
    # A phrase of less confidence than this is flagged for review.
    review_below: float = 0.8
    # Formats 1 and 2 have none, and give no warnings.
    troubles: TroubleDetector | None = None

    def listen(self, samples: np.ndarray, sentence: Sentence) -> Speech:
        """Raises if the recording is not of the sentence, and then names what else is wrong with it."""
        tracks, melody = analyse(samples, self.features), track_melody(samples)
        warnings = self.troubles.warnings(samples, melody) if self.troubles else []
        try:
            return Speech(align(samples, tracks, sentence, troubled=bool(warnings)), tracks, melody, warnings)
        except InritsuError as error:
            raise InritsuError(error.status, with_troubles(error.message, warnings)) from None

    def label(
        self,
        sentence: Sentence,
        speech: Speech | None = None,
        *,
        pauses: Collection[int] | None = None,
        audio_only: bool = False,
    ) -> Labelling:
        """The pauses default to those of the speech, or else to the punctuation."""
        if pauses is None:
            pauses = speech.alignment.timing.pauses if speech else sentence.punctuation
        sentence = sentence.split_at(pauses)
        scores = self.text.gap_scores(sentence, pauses, plain=audio_only)
        if speech and self.acoustic and len(scores.unary):
            evidence = self.acoustic.boundary_evidence(speech)
            gaps = [evidence[edge - 1] * (edge not in speech.alignment.unsaid) for edge in sentence.edges[1:-1]]
            scores = scores.with_evidence(self.fusion.boundary_weight * np.array(gaps))
        found = scores.phrasings(sentence, _PHRASINGS)
        phrasings, chances = [edges for edges, _ in found], np.array([chance for _, chance in found])
        expected = cache(partial(self.text.phrase_scores, sentence))
        type_scores = cache(lambda rank: self._type_scores(sentence, phrasings[rank], speech, expected))
        if speech and self.acoustic and not audio_only and self.fusion.agreement_weight:
            heard = range(min(len(phrasings), _HEARD_PHRASINGS))
            agreement = np.array([sum(map(np.logaddexp.reduce, type_scores(rank))) for rank in heard])
            chances[: len(agreement)] += self.fusion.agreement_weight * (agreement - agreement.mean())
        shares, span_chances = softmax(chances), defaultdict[Span, float](float)
        for own, share in zip(phrasings, shares.tolist(), strict=True):
            span_chances.update({span: span_chances[span] + share for span in pairwise(own)})
        best = int(shares.argmax()) if audio_only else self.text.best_phrasing(phrasings, shares, span_chances)
        edges = phrasings[best]
        if audio_only:
            types = self.type_chances(sentence, edges, speech, audio_only=True)
        else:
            types = list(map(softmax, type_scores(best)))
        phrases = [
            LabelledPhrase(
                start,
                stop,
                span_chances[start, stop],
                own_types,
                min(word.certainty for word in sentence.words[slice(*words)]),
            )
            for start, stop, words, own_types in zip(edges, edges[1:], word_spans(sentence, edges), types, strict=False)
        ]
        boundaries = {edge: float(shares @ [edge in own for own in phrasings]) for edge in sentence.edges[1:-1]}
        return Labelling(sentence, pauses, phrases, boundaries)

    def type_chances(
        self, sentence: Sentence, edges: Sequence[int], speech: Speech | None, *, audio_only: bool = False
    ) -> list[np.ndarray]:
        if audio_only and speech and self.acoustic:
            said = [speech.alignment.all_said(*span) for span in pairwise(edges)]
            heard = zip(self.hear(sentence, edges, speech), said, strict=True)
            return [np.exp(own.posterior if whole else own.prior) for own, whole in heard]
        expected = partial(self.text.phrase_scores, sentence)
        return list(map(softmax, self._type_scores(sentence, edges, speech, expected)))

    def hear(
        self, sentence: Sentence, edges: Sequence[int], speech: Speech, *, as_said: bool = False
    ) -> list[TypeEvidence]:
        """In the conventions of the labels, unless `as_said`."""
        assert self.acoustic
        return [
            TypeEvidence(
                *(
                    conventional_scores(scores, sentence, start, stop, as_said=as_said)
                    for scores in (heard.posterior, heard.prior)
                )
            )
            for heard, start, stop in zip(self.acoustic.hear(speech, edges), edges, edges[1:], strict=False)
        ]

    def _type_scores(
        self, sentence: Sentence, edges: Sequence[int], speech: Speech | None, expected: Callable[[Span], np.ndarray]
    ) -> list[np.ndarray]:
        read = list(map(expected, word_spans(sentence, edges)))
        if not (speech and self.acoustic):
            return read
        return [
            self.fusion.joint(text, heard) if speech.alignment.fits(start, stop) else text
            for text, heard, start, stop in zip(
                read, self.hear(sentence, edges, speech), edges, edges[1:], strict=False
            )
        ]
