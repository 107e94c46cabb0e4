"""The judgement of formats 1 and 2, in which a stress may also be too weak."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...dsp.tracks import Tracks
from ...english.alignment.words import AlignedWord
from ...english.lexicon.lookup import Entry
from ...stress.cues import advice, cues_for, reason
from ...stress.judgement import ONE_SYLLABLE, Judgement, explained, syllable_names
from ...verdicts import UNSURE, WRONG
from .reading import Quality
from .verdict import Calibration, evidence_of


def judge(
    calibration: Calibration,
    probabilities: np.ndarray,
    tracks: Tracks,
    words: Sequence[AlignedWord],
    position: int,
    entry: Entry,
    quality: Quality | None = None,
) -> Judgement:
    word, verdict = words[position], UNSURE
    if len(word.syllables) < 2:
        return ONE_SYLLABLE
    if word.expected:
        verdict = calibration.verdict(
            evidence_of(probabilities, words, position, quality, settled=bool(entry.settled_by))
        )
    judged = explained(probabilities, verdict, tracks, words, position, entry)
    heard, *others = np.argsort(-probabilities, kind="stable").tolist()
    if judged.verdict != WRONG or heard not in word.expected:
        return judged
    rival, names = next(syllable for syllable in others if syllable not in word.expected), syllable_names(word)
    against = cues_for(tracks, words, position, rival, heard)
    why = reason(against, names[rival], names[heard]) if against else f"it stands out too little from {names[rival]}"
    return replace(
        judged,
        reason=f"the stress on {names[heard]} is too weak: {why}",
        advice=advice(against, names[heard], names[rival]),
    )
