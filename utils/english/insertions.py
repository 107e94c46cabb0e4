"""Sounds that were said and that the text lacks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..formats.audio import RATE
from .acoustic.posteriors import Posteriors
from .reading import Reading

_FADE_SECONDS = 0.01


@dataclass(frozen=True)
class Insertion:
    # The next word of the text, from 0; the number of words where none follows.
    before_word: int
    start: float
    end: float
    phones: list[str]
    # For one phone added to a word, that word. None for speech between words.
    in_word: int | None = None


def added_speech(reading: Reading, posteriors: Posteriors) -> list[Insertion]:
    return [
        Insertion(before, posteriors.seconds(start), posteriors.seconds(stop), posteriors.phones_heard(start, stop))
        for before, start, stop in reading.additions
    ]


def without(samples: np.ndarray, insertions: Sequence[Insertion]) -> np.ndarray:
    """The samples, with silence in place of some speech."""
    gain, times = np.ones(len(samples)), np.arange(len(samples)) / RATE
    for insertion in insertions:
        outside = np.maximum(insertion.start - times, times - insertion.end)
        gain *= np.clip(outside / _FADE_SECONDS, 0, 1)
    return samples * gain
