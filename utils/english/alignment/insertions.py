"""Sounds that were said and that the text lacks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...formats.audio import RATE
from ..acoustic.posteriors import Posteriors
from ..phones import PHONES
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


def added_phones(
    reading: Reading, rivals: np.ndarray, spans: np.ndarray, margins: np.ndarray, posteriors: Posteriors
) -> Iterator[Insertion]:
    """From each slot's best phone, its [first, stop) frames, and how far its odds pass the threshold."""
    said = reading.words
    for slot in _added_slots(reading, spans, margins):
        index = next(index for index, own in enumerate(reading.word_slots) if slot < own.stop)
        leading = slot == reading.word_slots[index].start
        # A sound between two words that run together is taken for the end of the first, as in "desku".
        if leading and index and said[index - 1].edges[-1] == said[index].edges[0]:
            index, leading = index - 1, False
        position, (start, end) = said[index].position, map(posteriors.seconds, spans[slot].tolist())
        yield Insertion(position if leading else position + 1, start, end, [PHONES[rivals[slot]]], position)


def _added_slots(reading: Reading, spans: np.ndarray, margins: np.ndarray) -> list[int]:
    """The slots that pass the threshold. One sound can show in several slots, and the likeliest keeps it."""
    starts, stops = spans.T
    # One frame is no sound, and one that touches other speech is part of that.
    audible = stops - starts > 1
    for addition in reading.additions:
        audible &= (stops < addition.start - 1) | (addition.stop + 1 < starts)
    kept: list[int] = []
    for slot in sorted(np.flatnonzero(audible & (margins > 0)).tolist(), key=lambda slot: -margins[slot]):
        if all(
            abs(slot - other) > 1 and (stops[slot] <= starts[other] or stops[other] <= starts[slot]) for other in kept
        ):
            kept.append(slot)
    return sorted(kept)


def without(samples: np.ndarray, insertions: Sequence[Insertion]) -> np.ndarray:
    """The samples, with silence in place of some speech."""
    gain, times = np.ones(len(samples)), np.arange(len(samples)) / RATE
    for insertion in insertions:
        outside = np.maximum(insertion.start - times, times - insertion.end)
        gain *= np.clip(outside / _FADE_SECONDS, 0, 1)
    return samples * gain
