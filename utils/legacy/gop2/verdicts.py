"""Ratings laid out by the words of the text, with times and with the names of what was heard."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from ...english.acoustic.posteriors import IS_VOWEL, PHONE_NUMBERS, Posteriors
from ...english.alignment.insertions import added_phones, added_speech
from ...english.lexicon.lookup import Entry
from ...english.phones import PHONES, bare, ipa, is_vowel
from ...gop.assessment import MISMATCH_CEILING, WEAK, WRONG, Assessment, PhoneScore, WordScore
from ...gop.human_ratings import FULL_MARKS
from ...stress.judgement import NOT_JUDGED, Judgement
from .evidence import Evidence
from .rater import Ratings

# The gain by which some rival must win for one to be named: for a wrong phone, and for one that is only doubtful.
_LEAST_GAIN, _CLEAR_GAIN = 0.01, 2.0
# Log weights in the choice of the name: for a vowel in a vowel's place or a consonant in a consonant's, and for none.
_SAME_CLASS, _NOTHING_SAID = 6.0, 3.0


def assessment_of(
    entries: Sequence[Entry],
    evidence: Evidence,
    ratings: Ratings,
    posteriors: Posteriors,
    stresses: Mapping[int, Judgement],
    *,
    mismatch: bool,
) -> Assessment:
    """Under a text that is not the recording's, nothing scores well, and no sound is named."""
    ceiling = MISMATCH_CEILING if mismatch else FULL_MARKS

    def shown(score: float) -> float:
        return round(min(float(score), ceiling), 2)

    words = [WordScore.unsaid(entry) for entry in entries]
    for said, rows, score in zip(evidence.reading.words, evidence.reading.word_rows, ratings.words, strict=True):
        times, phones = [posteriors.seconds(edge) for edge in said.edges], []
        for phone, span, row in zip(said.phones, itertools.pairwise(times), range(rows.start, rows.stop), strict=True):
            value = shown(ratings.phones[row])
            heard = (None, False) if mismatch else _heard_instead(evidence, row, value)
            phones.append(PhoneScore(bare(phone), value, *span, *heard, ipa(phone)))
        entry, stress = entries[said.position], stresses.get(said.position, NOT_JUDGED)
        words[said.position] = WordScore.said(entry, shown(score), phones, stress)
    insertions = added_speech(evidence.reading, posteriors)
    if not mismatch:
        slots = evidence.slots
        spans = np.column_stack([slots["start"], slots["stop"]]).astype(int)
        insertions += added_phones(evidence.reading, slots["rival"].astype(int), spans, ratings.added, posteriors)
    sentence = {aspect: shown(score) for aspect, score in ratings.sentence.items()}
    return Assessment(sentence, words, mismatch, sorted(insertions, key=lambda insertion: insertion.start))


def _heard_instead(evidence: Evidence, row: int, score: float) -> tuple[str | None, bool]:
    """The phone that was said in a phone's place, and whether none was."""
    if score >= WEAK or evidence.rival_gains[row].max() <= (_LEAST_GAIN if score < WRONG else _CLEAR_GAIN):
        return None, False
    phone, measures = evidence.reading.phones[row], evidence.phones
    gains = measures["state_rivals"][row] + measures["ctc_rivals"][row] + _SAME_CLASS * (is_vowel(phone) == IS_VOWEL)
    # A neighbour fits a phone's place when nothing was said there, and the two run together.
    gains[[PHONE_NUMBERS[bare(near)] for near in evidence.reading.phones[max(row - 1, 0) : row + 2]]] -= _SAME_CLASS
    gains[PHONE_NUMBERS[bare(phone)]] = -np.inf
    if measures["state_dropped"][row] + measures["ctc_dropped"][row] + _NOTHING_SAID > gains.max():
        return None, score < WRONG
    return PHONES[int(gains.argmax())], False
