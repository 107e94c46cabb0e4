"""A measured word with what is known of its stress, to train and calibrate on."""

from __future__ import annotations

from dataclasses import dataclass

from ..english.alignment.words import AlignedWord
from .inputs import WordInputs
from .tokens import Disputable


@dataclass(frozen=True)
class Truth(Disputable):
    # The token's, which the altered versions of a word share.
    id: str
    corpus: str
    role: str
    speaker: str
    # "train" or "dev"; or "" for a test spelling from a speaker who is not the test's, which only calibrates.
    split: str
    # The stressed syllable, from 0, or None where all are level.
    stress: int | None
    # The share of the raters who heard the stress somewhere else.
    doubt: float = 0.0
    is_name: bool = False
    restressed: bool = False
    degraded: bool = False
    cut: bool = False

    @property
    def many_voices(self) -> bool:
        return self.role in ("learners", "readers", "home")


@dataclass(frozen=True)
class Example:
    truth: Truth
    word: AlignedWord
    inputs: WordInputs


@dataclass(frozen=True)
class WordWeights:
    """Real errors are few. Moved stresses make the network listen, and too many make it deaf to vowel quality."""

    disputed: float
    restressed_native: float
    restressed_learner: float
    home: float

    def of(self, truth: Truth) -> float:
        if not truth.restressed:
            return self.disputed if not truth.accepted else self.home if truth.role == "home" else 1.0
        return self.restressed_learner if truth.role == "learners" else self.restressed_native
