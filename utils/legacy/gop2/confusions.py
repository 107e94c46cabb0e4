"""What the phone network takes each phone for when it is said rightly. Natives flap a T, and blur weak vowels."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...english.acoustic.posteriors import PHONE_NUMBERS
from ...english.phones import PHONES, Pronunciation, bare
from ...english.syllables import syllabify
from .evidence import Evidence


@dataclass(frozen=True)
class Confusions:
    # By `phone_kinds`: the log share of each rival and lastly of none, as in `Evidence.rival_gains`.
    log_shares: np.ndarray
    # By the same kinds: the mean log number of frames.
    log_lengths: np.ndarray


def phone_kinds(evidence: Evidence) -> np.ndarray:
    """Each phone has two kinds. The second is a vowel with no stress, or a consonant that ends a syllable."""
    return np.array([kind for word in evidence.reading.words for kind in _kinds(word.phones)])


def _kinds(phones: Pronunciation) -> list[int]:
    codas = {k for syllable in syllabify(phones) for k in range(syllable.vowel + 1, syllable.stop)}
    weak = [phone.endswith("0") or k in codas for k, phone in enumerate(phones)]
    return [PHONE_NUMBERS[bare(phone)] + len(PHONES) * flag for phone, flag in zip(phones, weak, strict=True)]
