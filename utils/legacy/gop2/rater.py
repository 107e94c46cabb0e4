"""From evidence to ratings: the raters' scales, held down wherever a phone is clearly wrong."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...formats.arrays import Arrays, unnest
from ...formats.text import JsonObject
from ...gop.assessment import WRONG
from ...gop.human_ratings import ASPECTS, FULL_MARKS, FULL_PHONE_MARKS
from ...gop.verdicts import word_ceiling
from ...learn.ensemble import Ensemble
from ...learn.named import NamedEnsemble
from .confusions import Confusions
from .evidence import Evidence
from .inputs import Inputs

# How far a long sentence's total and accuracy may stand above the mean of its words.
_SENTENCE_OVER_WORDS = 2.5
# A recording is more often started late than a first phone is left out.
_CUT_OFF_ODDS = 3.0
# Something like a short text turns up in any long speech, so there it counts only if it is plainly heard.
_MOSTLY_OTHER_SPEECH, _NEARLY_ALL_PHONES = 0.95, 0.9
# Mean log probabilities of a frame's phone. Under the first, the likeliest phone is no sound of speech: tones and
# chords lie below it, and 98% of learners' words above -1.1. 98% of their words fit their own text above the second.
_NO_SPEECH_CLARITY, _POOR_FIT = -1.5, -1.7
_NEARLY_MISMATCH = 2.5


@dataclass(frozen=True)
class Thresholds:
    """Log odds."""

    wrong_phone: float = 0.0
    added_vowel: float = 0.0
    added_consonant: float = 0.0
    unsaid: float = 0.0
    mismatch: float = 0.0


@dataclass(frozen=True)
class Ratings:
    """From 0 to 10. An array has one value for each word or phone that was said."""

    sentence: dict[str, float]
    words: np.ndarray
    phones: np.ndarray
    # For each slot of the evidence, by how much its log odds of an added phone pass the threshold.
    added: np.ndarray


@dataclass(frozen=True)
class Rater:
    natives: Confusions
    learners: Confusions
    # Regressors: "phone", "word" and one for each aspect.
    # Classifiers: "wrong", "added", "unsaid" and "mismatch".
    heads: dict[str, NamedEnsemble]
    thresholds: Thresholds

    def inputs(self, evidence: Evidence) -> Inputs:
        return Inputs(evidence, self.natives, self.learners)

    def rate(self, evidence: Evidence) -> Ratings:
        inputs, heads = self.inputs(evidence), self.heads
        by_phone = inputs.phones()
        phones = self.phone_scores(inputs, heads["phone"].predict(by_phone))
        # The upper levels learnt from the trees' held-out answers, so the trees' answers are what they get.
        below = heads["phone"].predict_trees(by_phone)
        by_word, whole = inputs.words(below), inputs.sentence(below)
        word_ceilings = [word_ceiling(phones[rows]) for rows in evidence.reading.word_rows]
        words = np.minimum(heads["word"].predict(by_word).clip(0, FULL_MARKS), word_ceilings)
        sentence = {aspect: float(heads[aspect].predict(whole)[0].clip(0, FULL_MARKS)) for aspect in ASPECTS}
        most = (
            min(FULL_MARKS, words.mean() + _SENTENCE_OVER_WORDS * (1 - 1 / len(words)))
            * len(words)
            / evidence.reading.text_length
        )
        sentence |= {aspect: min(sentence[aspect], float(most)) for aspect in ("total", "accuracy")}
        least = np.where(evidence.vowel_slots, self.thresholds.added_vowel, self.thresholds.added_consonant)
        added = heads["added"].predict(inputs.slots()) - least
        return Ratings(sentence, words, phones, added)

    def phone_scores(self, inputs: Inputs, rated: np.ndarray) -> np.ndarray:
        """The raters' model sees the whole sentence, and could excuse a phone for its company. The ceiling cannot."""
        margins = self.heads["wrong"].predict(inputs.local) - self.thresholds.wrong_phone
        if inputs.first_phone_cut_off:
            margins[0] -= _CUT_OFF_ODDS
        ceilings = phone_ceiling(margins)
        return np.minimum(FULL_MARKS / FULL_PHONE_MARKS * rated.clip(0, FULL_PHONE_MARKS), ceilings)

    def mismatch(self, evidence: Evidence) -> bool:
        """Whether the recording is probably not of this text."""
        fit = self.inputs(evidence).text_fit()
        by_chance = fit["added_share"][0] > _MOSTLY_OTHER_SPEECH and fit["heard_share"][0] < _NEARLY_ALL_PHONES
        no_speech = fit["heard_share"][0] == 0 and evidence.phones["clarity"].mean() < _NO_SPEECH_CLARITY
        return bool(by_chance or no_speech or self.heads["mismatch"].predict(fit)[0] > self.thresholds.mismatch)

    def unsaid(self, evidence: Evidence) -> set[int]:
        """The places in the text of the words that were aligned, but not said."""
        odds = self.heads["unsaid"].predict(self.inputs(evidence).unsaid())
        return {evidence.reading.words[row].position for row in np.flatnonzero(odds > self.thresholds.unsaid)}

    def garbled(self, evidence: Evidence) -> frozenset[int]:
        """The places in the text of the words that may be other words: all of them, if it was nearly a mismatch."""
        odds = self.heads["mismatch"].predict(self.inputs(evidence).text_fit())[0]
        fit, frames = evidence.phones["fit"], evidence.phones["frames"]
        return frozenset(
            word.position
            for word, rows in zip(evidence.reading.words, evidence.reading.word_rows, strict=True)
            if odds > self.thresholds.mismatch - _NEARLY_MISMATCH
            or np.average(fit[rows], weights=frames[rows]) < _POOR_FIT
        )

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> Rater:
        heads = {
            name: NamedEnsemble(tuple(names), Ensemble(unnest(f"head.{name}", arrays)))
            for name, names in header["inputs"].items()
        }
        natives, learners = (Confusions(**unnest(name, arrays)) for name in ("natives", "learners"))
        return cls(natives, learners, heads, Thresholds(**header["thresholds"]))


def phone_ceiling(margin: np.ndarray) -> np.ndarray:
    """The most that a phone can score, by how far its log odds of being wrong pass the threshold."""
    return np.interp(margin, [-0.5, 0.0, 3.0, 7.0], [FULL_MARKS, WRONG - 0.01, 4.0, 1.0])
