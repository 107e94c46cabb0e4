"""From the network's answer to a verdict. It reads the stress alone, and not how well the word is pronounced.

There are two grounds for `wrong`: the stress is on another syllable, or no syllable stands out.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..english.alignment.words import AlignedWord
from ..english.lexicon.native_stress import movable_to
from ..english.phones import VOWELS, is_vowel
from ..verdicts import RIGHT, UNSURE, WRONG

# The word's measures that say how much stress there is to hear: little in a quick word inside a phrase.
SETTING = ("before_pause", "word_rate", "usual_vowel_length")
# A syllable that is likelier than this stands out, if only by its vowel.
_MOST_FOR_LEVEL = 0.8
_FULL_VOWELS = frozenset(f"{vowel}0" for vowel in VOWELS - {"AH", "IH", "IY", "ER"})


class Stress(NamedTuple):
    # Of each syllable, if one has the stress.
    probabilities: np.ndarray
    # From 0 to 1, how much it seems that none has.
    level: float
    alone: bool
    # By SETTING.
    setting: Mapping[str, float]


class Evidence(NamedTuple):
    # The probability of the expected syllables; and with those to which natives move the stress.
    expected: float
    excused: float
    # The likeliest syllable is among the first; or it is not even among the second.
    agrees: bool
    elsewhere: bool
    level: float
    alone: bool
    inputs: dict[str, float]


def evidence_of(stress: Stress, word: AlignedWord, *, settled: bool) -> Evidence:
    """`settled` says that the text asks for this stress, so that the dictionary's secondary ones excuse nothing."""
    shares, wanted = stress.probabilities, list(word.expected)
    heard, expected = int(shares.argmax()), float(shares[wanted].sum())
    allowed = wanted if settled else sorted({*wanted, *movable_to(word.word, word.phones)})
    excused = min(float(shares[allowed].sum()), 1.0)
    secondary = np.array([phone.endswith("2") and not settled for phone in word.phones if is_vowel(phone)])
    secondary[allowed] = False
    # Natives also stress a full vowel that the dictionary leaves unstressed, as in "DIlute" and "TRANSmit".
    full = np.array([phone in _FULL_VOWELS and not settled for phone in word.phones if is_vowel(phone)])
    inputs = {
        "odds": float(np.log((1 - excused + 1e-3) / (excused + 1e-3))),
        "early_secondary": float((shares * secondary)[: min(wanted)].sum()),
        "late_secondary": float((shares * secondary)[min(wanted) :].sum()),
        "early_full_vowel": float((shares * full)[: min(wanted)].sum()),
        "has_secondary": float(secondary.any()),
        "syllables": float(min(len(shares), 4)),
        **stress.setting,
    }
    level = stress.level if shares.max() < _MOST_FOR_LEVEL else 0.0
    return Evidence(expected, excused, heard in wanted, heard not in allowed, level, stress.alone, inputs)


@dataclass(frozen=True)
class Calibration:
    """The defaults serve a model that met few rated errors: `wrong` needs odds of nine to one."""

    # The weights of the evidence's inputs, and the sum over which a stress is misplaced.
    weights: Mapping[str, float] = field(default_factory=lambda: {"odds": 1.0, "early_secondary": -2.0})
    misplaced_over: float = 2.2
    # For a word in a sentence, and for one said alone.
    level_over: Sequence[float] = (0.9, 0.9)
    # The least probability of the expected syllables for `right`.
    right_from: float = 0.6
    # Whatever the sum, a stress is not misplaced while `excused` is this high: in a sentence, and alone.
    most_expected: Sequence[float] = (0.5, 0.25)

    def misplaced(self, evidence: Evidence) -> float:
        if not evidence.elsewhere or evidence.excused >= self.most_expected[evidence.alone]:
            return -np.inf
        return sum(weight * evidence.inputs[name] for name, weight in self.weights.items())

    def is_level(self, evidence: Evidence) -> bool:
        return evidence.level > self.level_over[evidence.alone]

    def verdict(self, evidence: Evidence) -> str:
        if self.is_level(evidence) or self.misplaced(evidence) > self.misplaced_over:
            return WRONG
        return RIGHT if evidence.agrees and evidence.expected >= self.right_from and evidence.level < 0.5 else UNSURE
