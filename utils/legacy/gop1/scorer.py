"""Evidence in, ratings out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...dsp.tracks import Tracks, analyse
from ...english.alignment.speech import Speech
from ...english.lexicon.lookup import Entry
from ...english.phones import PHONES, bare, ipa, is_vowel
from ...formats.arrays import Arrays, unnest
from ...formats.text import JsonObject
from ...gop.assessment import MISMATCH_CEILING, WEAK, Assessment, PhoneScore, WordScore
from ...gop.human_ratings import ASPECTS
from ...gop.paper.normalise import NativeStatistics
from ...gop.paper.phone_hmms import PhoneHmms
from ...hsmm.model import UnitSet
from ...learn.ensemble import Ensemble
from ...stress.judgement import NOT_JUDGED, Judgement
from ..stress2.detector import Format2Detector
from ..stress2.judgement import judge
from ..stress2.verdict import Calibration
from .evidence import LEARNER_RIVALS, NATIVE_RIVALS, Evidence, Examiner
from .predictors import Predictors

HEADS = ("phone", "word", "stress", "mismatch", *ASPECTS)


@dataclass(frozen=True)
class Ratings:
    """On speechocean762's scales: phones 0 to 2, word stress 5 to 10, and all else 0 to 10."""

    sentence: dict[str, float]
    # One value for each spoken word or phone.
    word_accuracy: np.ndarray
    word_stress: np.ndarray
    phones: np.ndarray
    # The recording is probably not of this text.
    mismatch: bool


@dataclass(frozen=True)
class Format1Scorer:
    examiner: Examiner
    likelihoods: NativeStatistics
    durations: NativeStatistics
    heads: dict[str, Ensemble]
    # The log odds above which a recording is flagged as being of other words.
    mismatch_threshold: float

    def score(self, samples: np.ndarray, entries: Sequence[Entry]) -> tuple[Assessment, Tracks]:
        tracks = analyse(samples, self.examiner.detector.features)
        evidence = self.examiner.examine(Speech(samples, *tracks.speech_seconds), tracks, entries)
        ratings = self.rate(evidence)
        said = [entry for entry, skipped in zip(entries, evidence.skipped, strict=True) if not skipped]
        stresses = [
            NOT_JUDGED if ratings.mismatch else judge(Calibration(), np.array(shares), tracks, evidence.words, k, entry)
            for k, (shares, entry) in enumerate(zip(evidence.stress, said, strict=True))
        ]
        sentence = {aspect: round(score, 2) for aspect, score in ratings.sentence.items()}
        return Assessment(sentence, list(_words(entries, evidence, ratings, stresses)), ratings.mismatch), tracks

    def rate(self, evidence: Evidence) -> Ratings:
        predictors = Predictors(evidence, self.likelihoods, self.durations)
        phone_inputs = predictors.phone_inputs()
        # The upper levels learnt from the trees' held-out answers, so the trees' answers are what they get.
        below = self.heads["phone"].predict_trees(phone_inputs)
        words, whole = predictors.word_inputs(below), predictors.sentence_inputs(below)[None]
        sentence = {aspect: float(self.heads[aspect].predict(whole)[0].clip(0, 10)) for aspect in ASPECTS}
        completeness = 1 - float(np.mean(evidence.skipped))
        sentence |= {aspect: min(sentence[aspect], 10 * completeness) for aspect in ("total", "accuracy")}
        odds = float(self.heads["mismatch"].predict(whole)[0])
        mismatch = odds > self.mismatch_threshold
        # The other heads never saw a wrong text, so their scores hold only as far as the text is right.
        chance = 1.0 if mismatch else 1 / (1 + np.exp(-odds))
        sentence = {aspect: float(_discounted(np.array(score), chance)) for aspect, score in sentence.items()}
        accuracy = _discounted(self.heads["word"].predict(words).clip(0, 10), chance)
        doubt = self.heads["stress"].predict(words).clip(0, 1) * [len(shares) > 1 for shares in evidence.stress]
        return Ratings(
            sentence, accuracy, 10 - 5 * doubt, self.heads["phone"].predict(phone_inputs).clip(0, 2), mismatch
        )

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> Format1Scorer:
        detector = Format2Detector.unpack(header["detector"], unnest("detector", arrays))
        phones = PhoneHmms(UnitSet.unpack(header["phones"], unnest("phones", arrays)))
        natives = NativeStatistics(**header["likelihoods"]), NativeStatistics(**header["durations"])
        heads = {name: Ensemble(unnest(f"head.{name}", arrays)) for name in HEADS}
        return cls(Examiner(detector, phones, header["skip_weight"]), *natives, heads, header["mismatch_threshold"])


def _discounted(scores: np.ndarray, chance: float) -> np.ndarray:
    return scores - chance * np.maximum(scores - MISMATCH_CEILING, 0)


def _words(
    entries: Sequence[Entry], evidence: Evidence, ratings: Ratings, stresses: Sequence[Judgement]
) -> Iterator[WordScore]:
    fits = evidence.phones[:, NATIVE_RIVALS] + evidence.phones[:, LEARNER_RIVALS]
    scores = np.round(5 * ratings.phones, 2).tolist()
    spoken = zip(
        evidence.words,
        evidence.word_rows,
        ratings.word_accuracy.tolist(),
        ratings.word_stress.tolist(),
        stresses,
        strict=True,
    )
    for entry, skipped in zip(entries, evidence.skipped, strict=True):
        if skipped:
            yield WordScore.unsaid(entry)
            continue
        word, rows, accuracy, stress, judged = next(spoken)
        phones = [
            PhoneScore(
                bare(phone), value, start, end, _sounded_like(phone, fit) if value < WEAK else None, ipa=ipa(phone)
            )
            for phone, value, start, end, fit in zip(
                word.phones, scores[rows], word.times, word.times[1:], fits[rows], strict=False
            )
        ]
        yield WordScore(
            word.word,
            round(accuracy, 2),
            phones,
            round(stress, 2),
            False,
            word.guessed,
            word.times[0],
            word.times[-1],
            judged.verdict,
            judged.reason,
            judged.advice,
            entry.written,
            judged.wanted,
            judged.heard,
        )


def _sounded_like(phone: str, fits: np.ndarray) -> str | None:
    """The best rival, unless it is of the other class: a consonant fits a vowel's span when that is misplaced."""
    rival = PHONES[int(fits.argmax())]
    return rival if rival != bare(phone) and is_vowel(rival) == is_vowel(phone) else None
