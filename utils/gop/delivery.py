"""How a text was delivered: its pauses, its speed and the range of its pitch."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..dsp.pitch import SEMITONE
from ..dsp.tracks import Tracks
from ..english.alignment.insertions import Insertion
from ..english.lexicon.lookup import Entry
from ..english.phones import VOWELS
from .assessment import WordScore

# The seconds of silence that a listener does not mind: inside a phrase, and then more at each mark.
ALLOWED_SECONDS = 0.6
_MORE_AT = {**dict.fromkeys(',()"—–', 0.5), **dict.fromkeys(".!?;:…", 1.2)}
# Of 1,000 natives' sentences, about 3 span under 2.5 semitones. A word or two may well be level.
_MONOTONE_SEMITONES, _FEWEST_VOWELS = 2.0, 5


@dataclass(frozen=True)
class Pause:
    # The word after it, from 0.
    before_word: int
    start: float
    end: float


def more_time_before(entry: Entry) -> float:
    return max((_MORE_AT.get(mark, 0.0) for mark in entry.punctuation), default=0.0)


def pauses_of(words: Sequence[WordScore], insertions: Iterable[Insertion], entries: Sequence[Entry]) -> list[Pause]:
    """Those that a listener would mind. Speech that the text lacks is no silence."""
    said = [(w.start, w.end, k) for k, w in enumerate(words) if w.start is not None and w.end is not None]
    added = [(i.start, i.end) for i in insertions]
    pauses = []
    for (_, start, before), (end, _, after) in itertools.pairwise(said):
        allowed = ALLOWED_SECONDS + max(map(more_time_before, entries[before + 1 : after + 1]))
        edges = [start, *(time for span in sorted(added) if start <= span[0] < end for time in span), end]
        pauses += [Pause(after, a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a > allowed]
    return pauses


def words_per_minute(words: Sequence[WordScore]) -> float:
    """From the start of the first word that was said to the end of the last, pauses included."""
    said = [word for word in words if word.phones]
    return round(60 * len(said) / (said[-1].phones[-1].end - said[0].phones[0].start), 1)


def is_monotone(words: Sequence[WordScore], tracks: Tracks) -> bool:
    vowels = [tracks.clean_f0[tracks.frames(p.start, p.end)] for w in words for p in w.phones if p.phone in VOWELS]
    voiced = [f0[f0 > 0] for f0 in vowels if f0.any()]
    return len(voiced) >= _FEWEST_VOWELS and pitch_range(np.concatenate(voiced)) < _MONOTONE_SEMITONES


def pitch_range(f0: np.ndarray) -> float:
    """In semitones, without the highest and the lowest tenth of the voiced frames."""
    voiced = f0[f0 > 0]
    return float(np.ptp(np.percentile(np.log(voiced), [10, 90])) / SEMITONE) if len(voiced) else 0.0
