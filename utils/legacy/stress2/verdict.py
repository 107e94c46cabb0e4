"""From the detector's probabilities to a verdict that neither misses an error nor invents one lightly.

There are two grounds for `wrong`. The stress is misplaced: another syllable is the likeliest, however well the word
is said. Or it is unclear: the expected syllable barely leads, if at all, in a word that is poorly said.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...english.alignment.words import AlignedWord
from ...english.phones import is_vowel
from ...stress.prosody import word_setting
from ...verdicts import RIGHT, UNSURE, WRONG
from .reading import Quality

# No rated error is a word said alone, and such a word is soon said again. So it must be plainly wrong.
_MOST_FOR_WRONG_ALONE = 0.25
_MOST_FOR_UNCLEAR = 0.8


class Evidence(NamedTuple):
    # The probability of the expected syllables, and whether the likeliest syllable is one of them.
    expected: float
    agrees: bool
    alone: bool
    inputs: dict[str, float]
    quality: Quality | None = None

    @property
    def with_quality(self) -> dict[str, float]:
        assert self.quality is not None
        return {"odds": self.inputs["odds"], **self.quality._asdict()}


def evidence_of(
    probabilities: np.ndarray,
    words: Sequence[AlignedWord],
    position: int,
    quality: Quality | None = None,
    *,
    settled: bool,
) -> Evidence:
    """`settled` says that the text asks for this stress, so that the dictionary's secondary ones excuse nothing."""
    word, setting = words[position], word_setting(words, position)
    expected = float(probabilities[list(word.expected)].sum())
    secondary = probabilities * [phone.endswith("2") and not settled for phone in word.phones if is_vowel(phone)]
    secondary[list(word.expected)] = 0
    inputs = {
        "odds": float(np.log((expected + 1e-3) / (1 - expected + 1e-3))),
        # Natives move the stress back to a secondary one, as in "AFternoon tea".
        "early_secondary": float(secondary[: min(word.expected)].sum()),
        "late_secondary": float(secondary[min(word.expected) :].sum()),
        # Little of the stress is left to hear in a quick word inside a phrase.
        "syllable_length": float(np.log((word.times[-1] - word.times[0]) / len(word.syllables))),
        "before_pause": float(setting["before_pause"]),
    }
    return Evidence(expected, int(probabilities.argmax()) in word.expected, setting["alone"], inputs, quality)


@dataclass(frozen=True)
class Calibration:
    """The defaults serve a model that met no rated errors: `wrong` needs odds of nine to one."""

    # For each ground, the weights of its inputs and the least weighted sum for `wrong`.
    misplaced_weights: Mapping[str, float] = field(default_factory=lambda: {"odds": -1.0, "early_secondary": -2.0})
    misplaced_over: float = 2.2
    unclear_weights: Mapping[str, float] = field(default_factory=dict)
    unclear_over: float = 0.0
    # The least probability of the expected syllables for `right`.
    right_from: float = 0.6

    def misplaced(self, evidence: Evidence) -> float:
        if evidence.agrees or evidence.expected >= (_MOST_FOR_WRONG_ALONE if evidence.alone else 0.5):
            return -np.inf
        return _weighted(self.misplaced_weights, evidence.inputs)

    def unclear(self, evidence: Evidence) -> float:
        if evidence.alone or evidence.expected >= _MOST_FOR_UNCLEAR or not (evidence.quality and self.unclear_weights):
            return -np.inf
        return _weighted(self.unclear_weights, evidence.with_quality)

    def verdict(self, evidence: Evidence) -> str:
        if self.misplaced(evidence) > self.misplaced_over or self.unclear(evidence) > self.unclear_over:
            return WRONG
        return RIGHT if evidence.agrees and evidence.expected >= self.right_from else UNSURE


def _weighted(weights: Mapping[str, float], inputs: Mapping[str, float]) -> float:
    return sum(weight * inputs[name] for name, weight in weights.items())
