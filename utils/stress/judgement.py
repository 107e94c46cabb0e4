"""What every command says of a word's stress: the verdict, its cause and its remedy."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

import numpy as np

from ..dsp.tracks import Tracks, TrackSettings
from ..english.alignment.aligned_reading import AlignedReading
from ..english.alignment.aligner import AlignSettings
from ..english.alignment.words import AlignedWord
from ..english.lexicon.lookup import MARK, Entry
from ..verdicts import RIGHT, UNSURE, WRONG
from .cues import advice, cues_for, reason


@dataclass(frozen=True)
class Judgement:
    probabilities: np.ndarray
    verdict: str
    # The probability that the stress is where it should be.
    expected: float = 1.0
    # Those that put the stress where it was heard, strongest first.
    cues: list[str] = field(default_factory=list)
    reason: str = ""
    advice: str = ""
    # For a wrong stress, the word as it should be and as it was heard: "re-CORD", and "RE-cord" or a level "re-cord".
    wanted: str = ""
    heard: str = ""

    @property
    def score(self) -> float:
        """On the raters' scale from 5 to 10. It is under 7.5 just when the verdict is `wrong`."""
        return 5 + 3 * self.expected if self.verdict == WRONG else 7.5 + 2.5 * self.expected

    @property
    def level(self) -> bool:
        return self.heard.islower()

    def doubted(self, why: str) -> Judgement:
        return replace(self, verdict=UNSURE, reason=why, advice="", wanted="", heard="")


ONE_SYLLABLE = Judgement(np.ones(1), RIGHT)
NOT_JUDGED = Judgement(np.empty(0), UNSURE, expected=0.5)


class StressModel(Protocol):
    """A detector of any format."""

    @property
    def features(self) -> TrackSettings: ...

    @property
    def align(self) -> AlignSettings | None:
        """Those of the Sphinx alignment that a model of format 1 or 2 needs."""

    def judge(self, reading: AlignedReading) -> list[Judgement]:
        """One for each word that was said."""


def marked(syllables: Sequence[str], stressed: int | None) -> str:
    """With one syllable, from 0, in capitals."""
    return "-".join(name.upper() if place == stressed else name for place, name in enumerate(syllables))


def syllable_names(word: AlignedWord) -> list[str]:
    """As a message quotes them. "banana" has two that are spelt alike."""
    names = word.spelt_syllables
    return [f"'{name}' (syllable {k + 1})" if names.count(name) > 1 else f"'{name}'" for k, name in enumerate(names)]


def explained(
    probabilities: np.ndarray, verdict: str, tracks: Tracks, words: Sequence[AlignedWord], index: int, entry: Entry
) -> Judgement:
    """A verdict with the measurements behind it, and for a misplaced stress with advice."""
    word, ranked = words[index], np.argsort(-probabilities, kind="stable").tolist()
    heard, names = ranked[0], syllable_names(word)
    misplaced = bool(word.expected) and heard not in word.expected
    rival = next(syllable for syllable in ranked if syllable in word.expected) if misplaced else ranked[1]
    cues = cues_for(tracks, words, index, heard, rival)
    found = Judgement(
        probabilities,
        # A guessed stress is no ground for saying right or wrong.
        UNSURE if not word.expected or (entry.guessed and entry.settled_by != MARK) else verdict,
        float(probabilities[list(word.expected)].sum()) if word.expected else 1.0,
        [cue.name for cue in cues],
        reason(cues, names[heard], names[rival]),
    )
    if found.verdict != WRONG:
        return found
    spelt = word.spelt_syllables
    found = replace(found, wanted=marked(spelt, rival if misplaced else heard), heard=marked(spelt, heard))
    return replace(found, advice=advice(cues, names[rival], names[heard])) if misplaced else found


def as_level(judgement: Judgement, word: AlignedWord) -> Judgement:
    """For a word that is wrong because no syllable has the stress."""
    wanted = max(word.expected, key=lambda syllable: judgement.probabilities[syllable])
    return replace(
        judgement,
        expected=0.0,
        cues=[],
        reason="no syllable stands out",
        advice=advice([], syllable_names(word)[wanted], ""),
        wanted=marked(word.spelt_syllables, wanted),
        heard=marked(word.spelt_syllables, None),
    )


def unless_garbled(judgement: Judgement, reading: AlignedReading, index: int) -> Judgement:
    in_doubt = judgement.verdict == RIGHT and len(judgement.probabilities) > 1
    garbled = reading.positions[index] in reading.garbled
    return judgement.doubted("it may be another word") if in_doubt and garbled else judgement
