"""What the phone network takes each phone for when it is said rightly. Natives flap a T, and blur weak vowels."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..english.acoustic.posteriors import PHONE_NUMBERS
from ..english.phones import PHONES, Pronunciation, bare
from ..english.syllables import syllabify
from .evidence import Evidence

# The weight, in phones, of the belief that any confusion is as likely as any other.
_PRIOR_COUNT = 0.02


@dataclass(frozen=True)
class Confusions:
    # By `phone_kinds`: the log share of each rival and lastly of none, as in `Evidence.rival_gains`.
    log_shares: np.ndarray
    # By the same kinds: the mean log number of frames.
    log_lengths: np.ndarray

    @classmethod
    def gather(cls, examples: Iterable[tuple[Evidence, np.ndarray]]) -> Confusions:
        """From utterances, each with a mask of the phones that were said rightly."""
        counts, lengths = np.full((2 * len(PHONES), len(PHONES) + 1), _PRIOR_COUNT), np.zeros(2 * len(PHONES))
        for evidence, right in examples:
            kinds, gains = phone_kinds(evidence)[right], evidence.rival_gains[right]
            np.add.at(counts, kinds, np.exp(gains - np.logaddexp.reduce(gains, axis=1, keepdims=True)))
            np.add.at(lengths, kinds, np.log(evidence.phones["frames"][right]))
        totals = counts.sum(axis=1)
        return cls(np.log(counts / totals[:, None]).astype(np.float32), (lengths / totals).astype(np.float32))


def phone_kinds(evidence: Evidence) -> np.ndarray:
    """Each phone has two kinds. The second is a vowel with no stress, or a consonant that ends a syllable."""
    return np.array([kind for word in evidence.reading.words for kind in _kinds(word.phones)])


def _kinds(phones: Pronunciation) -> list[int]:
    codas = {k for syllable in syllabify(phones) for k in range(syllable.vowel + 1, syllable.stop)}
    weak = [phone.endswith("0") or k in codas for k, phone in enumerate(phones)]
    return [PHONE_NUMBERS[bare(phone)] + len(PHONES) * flag for phone, flag in zip(phones, weak, strict=True)]
