"""From the rater's outputs to an assessment: scores that agree with each other, faults, and what was heard."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..english.acoustic.posteriors import Posteriors
from ..english.alignment.insertions import Insertion, added_phones, added_speech
from ..english.alignment.reading import SaidWord
from ..english.lexicon.lookup import Entry
from ..english.phones import bare, ipa
from ..stress.judgement import NOT_JUDGED, Judgement
from ..troubles import LEARNT_CAUSES, NOISE, WHISPER, RecordingWarning
from .assessment import MISMATCH_CEILING, WEAK, WRONG, Assessment, PhoneScore, WordScore
from .evidence import RIVALS, Evidence
from .human_ratings import ASPECTS, FULL_MARKS
from .rater import Outputs, by_slot

# How far a long sentence's total and accuracy may stand above the mean of its words.
_SENTENCE_OVER_WORDS = 2.5
# The most that they can be with no, one, two and more words that have a wrong phone. Full marks beside a fault confuse.
_MOST_BY_FAULTS = (FULL_MARKS, 9.5, 9.0, 8.5)
# The gain by which some rival must win for one to be named: for a wrong phone, and for one that is only doubtful.
_LEAST_GAIN, _CLEAR_GAIN = 0.0, 2.0
# A dictionary has only one of the ways in which a name is said.
_NAME_ODDS = 2.0
# Of the vowels' frames, under this share is voiced in a whisper, and in 3 of 1,000 words said aloud.
_WHISPER_SHARE = 0.25
# Nobody says a word of so many phones in so few frames each. The search was forced to place it on its neighbour's tail.
_SQUEEZED_PHONES, _SQUEEZED_FRAMES = 4, 3


@dataclass(frozen=True)
class Thresholds:
    """Log odds."""

    wrong_phone: float
    added_vowel: float
    added_consonant: float
    unsaid: float
    mismatch: float
    # By cause.
    warnings: Mapping[str, float]
    # What a wrong phone needs besides: in what surely is everyday speech, and in a recording that surely has a trouble.
    more_at_home: float = 0.0
    more_in_trouble: float = 0.0

    def margins(self, outputs: Outputs) -> np.ndarray:
        """By how much each phone's log odds of being wrong pass the threshold of its recording."""
        everyday, trouble = 1 / (1 + np.exp(-np.array([outputs.everyday[0], outputs.troubles.max()])))
        return outputs.wrong - self.wrong_phone - everyday * self.more_at_home - trouble * self.more_in_trouble


def phone_scores(outputs: Outputs, thresholds: Thresholds) -> np.ndarray:
    """The predicted rating, held down where the phone is wrong or nearly so. Raters excuse a phone for its company."""
    margins = thresholds.margins(outputs)
    ceilings = np.interp(margins, [-1.5, -0.7, 0.0, 3.0, 7.0], [FULL_MARKS, WEAK, WRONG, 4.0, 1.0])
    return np.minimum(FULL_MARKS * outputs.phone, ceilings)


def word_ceiling(phones: np.ndarray) -> float:
    """After the raters' rubric, which gives a word 4 to 6 for a wrong phone, and 2 or 3 where many are wrong."""
    by_worst = np.interp(phones.min(), [0, WRONG, WEAK], [5.0, 7.0, FULL_MARKS])
    return float(by_worst * np.interp(np.mean(phones < WRONG), [0.34, 0.67], [1.0, 0.5]))


def _is_squeezed(word: SaidWord) -> bool:
    count = len(word.phones)
    return count >= _SQUEEZED_PHONES and word.edges[-1] - word.edges[0] <= _SQUEEZED_FRAMES * count


@dataclass(frozen=True)
class Rated:
    """One reading with the rater's outputs."""

    entries: Sequence[Entry]
    evidence: Evidence
    outputs: Outputs
    thresholds: Thresholds

    @property
    def mismatch(self) -> bool:
        return bool(self.outputs.mismatch[0] > self.thresholds.mismatch)

    @property
    def unsaid(self) -> set[int]:
        """The places in the text of the words that were aligned, but not said."""
        words, wrong = self.evidence.reading.words, self.thresholds.margins(self.outputs) > 0
        by_word = np.split(wrong, np.cumsum([len(word.phones) for word in words])[:-1])
        return {
            word.position
            for word, odds, own in zip(words, self.outputs.unsaid, by_word, strict=True)
            if odds > self.thresholds.unsaid or (_is_squeezed(word) and own.mean() > 0.5)
        }

    @cached_property
    def warnings(self) -> list[RecordingWarning]:
        heard = zip(LEARNT_CAUSES, self.outputs.troubles, strict=True)
        causes = [cause for cause, odds in heard if odds > self.thresholds.warnings[cause]]
        # Loud noise hides the voice from the pitch tracker too.
        whispered = self.evidence.overall["voiced_vowels"] < _WHISPER_SHARE and NOISE not in causes
        return list(map(RecordingWarning.of, causes + [WHISPER] * whispered))

    @cached_property
    def guessed(self) -> np.ndarray:
        """For each word that was said."""
        return np.array([self.entries[word.position].guessed for word in self.evidence.reading.words])

    @cached_property
    def phones(self) -> np.ndarray:
        """A guess is no ground for a fault."""
        words = self.evidence.word_numbers
        names = np.array([self.entries[word.position].is_name for word in self.evidence.reading.words])
        outputs = self.outputs._replace(wrong=self.outputs.wrong - _NAME_ODDS * names[words])
        return np.maximum(phone_scores(outputs, self.thresholds), WEAK * self.guessed[words])

    @cached_property
    def words(self) -> np.ndarray:
        phones = self.phones
        ceilings = [word_ceiling(phones[rows]) for rows in self.evidence.reading.word_rows]
        return np.maximum(np.minimum(FULL_MARKS * self.outputs.word, ceilings), WEAK * self.guessed)

    @property
    def sentence(self) -> dict[str, float]:
        words, scores = self.words, dict(zip(ASPECTS, (FULL_MARKS * self.outputs.sentence).tolist(), strict=True))
        faults = len(set(self.evidence.word_numbers[self.phones < WRONG]))
        most = min(*_MOST_BY_FAULTS[: faults + 1], words.mean() + _SENTENCE_OVER_WORDS * (1 - 1 / len(words)))
        most *= len(words) / len(self.entries)
        return scores | {aspect: min(scores[aspect], most) for aspect in ("total", "accuracy")}


def assessment_of(
    rated: Rated,
    timed: Sequence[SaidWord],
    posteriors: Posteriors,
    stresses: Mapping[int, Judgement],
    *,
    mismatch: bool,
) -> Assessment:
    """`timed` are the reading's words with their final times. Under another text, nothing scores well or is named."""
    reading, scores = rated.evidence.reading, rated.phones

    def shown(score: float) -> float:
        return round(min(float(score), MISMATCH_CEILING if mismatch else FULL_MARKS), 2)

    words = [WordScore.unsaid(entry) for entry in rated.entries]
    for said, rows, score in zip(timed, reading.word_rows, rated.words, strict=True):
        spans, phones = itertools.pairwise(map(posteriors.seconds, said.edges)), []
        for row, (phone, span) in enumerate(zip(said.phones, spans, strict=True), rows.start):
            heard = (None, False) if mismatch else _heard_instead(rated, row, shown(scores[row]))
            phones.append(PhoneScore(bare(phone), shown(scores[row]), *span, *heard, ipa(phone)))
        stress = stresses.get(said.position, NOT_JUDGED)
        words[said.position] = WordScore.said(rated.entries[said.position], shown(score), phones, stress)
    insertions = added_speech(reading, posteriors)
    if not mismatch:
        evidence, thresholds = rated.evidence, rated.thresholds
        least = np.where(evidence.vowel_slots, thresholds.added_vowel, thresholds.added_consonant)
        margins = by_slot(evidence, rated.outputs.added) - least
        insertions += added_phones(reading, evidence.added.argmax(axis=1), evidence.added_spans, margins, posteriors)
    insertions = [insertion for insertion in insertions if not _part_of_a_guess(insertion, words)]
    return Assessment(
        {aspect: shown(score) for aspect, score in rated.sentence.items()},
        words,
        mismatch,
        sorted(insertions, key=lambda insertion: insertion.start),
        rated.warnings,
    )


def _heard_instead(rated: Rated, row: int, score: float) -> tuple[str | None, bool]:
    """The phone that was said in a phone's place, and whether none was."""
    if score >= WEAK or rated.evidence.gains[row].max() <= (_LEAST_GAIN if score < WRONG else _CLEAR_GAIN):
        return None, False
    odds = rated.outputs.said[row].copy()
    odds[RIVALS.index(bare(rated.evidence.reading.phones[row]))] = -np.inf
    rival = RIVALS[int(odds.argmax())]
    return rival or None, not rival and score < WRONG


def _part_of_a_guess(insertion: Insertion, words: Sequence[WordScore]) -> bool:
    """A sound in a guessed word, or speech no longer than the word that runs into it."""
    return any(
        word.guessed
        and word.start is not None
        and word.end is not None
        and insertion.start <= word.end + 0.05
        and word.start <= insertion.end + 0.05
        and len(insertion.phones) <= len(word.phones)
        for word in words
    )
