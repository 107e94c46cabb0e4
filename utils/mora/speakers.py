"""Isolated words with their speaker's habits taken out. No label is used."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .prosody import Prosody

_POINTS_PER_MORA = 4
# How many words of a length it takes before the speaker's own tune counts for half.
_PRIOR_WORDS = 3.0
# Every speaker's deep falls are scaled to so many semitones. About a tenth of all words have one.
_DEPTH, _DEEP_PERCENTILE = 8.0, 90


def speaker_normalised(words: Sequence[Prosody]) -> list[Prosody]:
    """One speaker's words, less that speaker's usual fall, and with the falls that remain scaled alike.

    One speaker falls at the end of every word, and another ends level, as in a list, and hardly falls at an accent.
    Most words have no accent, so the median contour is that of a word without one.
    """
    by_length = defaultdict(list)
    for word in words:
        by_length[len(word.spans)].append(_below_peak(word))
    usual = {
        length: np.median(rows, axis=0) * len(rows) / (len(rows) + _PRIOR_WORDS) for length, rows in by_length.items()
    }
    falls = [np.mean((usual[length] - row)[-3:]) for length, rows in by_length.items() for row in rows]
    scale = _DEPTH / max(float(np.percentile(falls, _DEEP_PERCENTILE)), 1.0)
    result = []
    for word in words:
        tune = np.interp(word.times, _grid(word).ravel(), usual[len(word.spans)])
        result.append(replace(word, pitch=(word.pitch - tune) * scale))
    return result


def _grid(word: Prosody) -> np.ndarray:
    shares = (np.arange(_POINTS_PER_MORA) + 0.5) / _POINTS_PER_MORA
    return word.spans[:, :1] + shares * (word.spans[:, 2:] - word.spans[:, :1])


def _below_peak(word: Prosody) -> np.ndarray:
    pitch = word.pitch_at(_grid(word)).ravel()
    return pitch - pitch.max()
