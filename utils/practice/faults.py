"""A wrong stress or accent, and the edit that moves it to its place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..dsp.editing import STEP_SECONDS, Contours, Edit
from ..english.phones import is_vowel

# At strength 1, a stressed vowel stands so far above the others, and is so many times as long as the longest.
_STRESS_SEMITONES, _STRESS_DB, _STRESS_LENGTH = 4.0, 5.0, 1.5
_SHORTEST_VOWEL, _SHORTEST_STRESSED, _MOST_STRETCH, _MOST_GAIN_DB = 0.04, 0.13, 4.0, 22.0
_SHORTEST_NUCLEUS, _NUCLEUS_DB = 0.07, 22
# The same for the fall of an accent. A flat phrase rises by a part of that.
_ACCENT_SEMITONES, _FLAT_RISE = 6.0, 0.6
_SMOOTHING_FRAMES, _PAUSE_SECONDS = 3, 0.15


@dataclass(frozen=True)
class StressFault:
    # Of the word in the text.
    position: int
    start: float
    end: float
    # Each vowel's start and end, and the one to stress, from 0.
    vowels: Sequence[tuple[float, float]]
    wanted: int
    # A pause follows, so the pitch must come down within the word.
    final: bool

    @classmethod
    def of(
        cls, position: int, phones: Sequence[str], times: Sequence[float], wanted: int, next_word: float
    ) -> StressFault:
        """`times` are each phone's start, then the end of the last. `next_word` is when that begins."""
        vowels = [(times[k], times[k + 1]) for k, phone in enumerate(phones) if is_vowel(phone)]
        return cls(position, times[0], times[-1], vowels, wanted, next_word - times[-1] > _PAUSE_SECONDS)

    def edit(self, contours: Contours, strength: float) -> Edit:
        span, vowels = contours.frames(self.start, self.end), self._nuclei(contours)
        frames, stretch = np.arange(span.start, span.stop), np.ones(len(contours.voiced))
        for vowel, factor in zip(vowels, self._length_factors(vowels, strength), strict=True):
            stretch[vowel] = factor
        edges = [edge for vowel in vowels for edge in (vowel.start, vowel.stop - 1)]
        peaks = np.array([np.percentile(contours.decibels[vowel], 80) for vowel in vowels])
        levels = np.minimum(peaks, peaks.max() - _STRESS_DB * strength)
        levels[self.wanted] = peaks.max()
        gains = np.repeat((levels - peaks).clip(-_MOST_GAIN_DB, _MOST_GAIN_DB), 2)
        middle = float(np.median(np.concatenate([contours.semitones[vowel] for vowel in vowels])))
        stressed = vowels[self.wanted]
        return Edit(
            span,
            middle + _STRESS_SEMITONES * strength * _smooth(np.interp(frames, *self._tune(vowels))),
            # A consonant at an end of the word keeps its level.
            _smooth(np.interp(frames, [edges[0] - 8, *edges, edges[-1] + 8], [0, *gains, 0])),
            stretch[span],
            (stressed.start <= frames) & (frames < stressed.stop),
        )

    def _nuclei(self, contours: Contours) -> list[slice]:
        """The aligner may give a vowel a frame or two, or the silence after it. So each becomes its loud part."""
        spans = np.array(self.vowels)
        limits = [self.start, *(spans[:-1, 1] + spans[1:, 0]) / 2, self.end]
        nuclei = []
        for (start, end), (earliest, latest) in zip(spans, pairwise(limits), strict=True):
            spare = max(_SHORTEST_NUCLEUS - (end - start), 0.02) / 2
            own = contours.frames(max(start - spare, earliest), min(end + spare, latest))
            loud = np.flatnonzero(contours.decibels[own] > contours.decibels[own].max() - _NUCLEUS_DB)
            nuclei.append(slice(own.start + int(loud[0]), own.start + int(loud[-1]) + 1))
        return nuclei

    def _length_factors(self, vowels: Sequence[slice], strength: float) -> np.ndarray:
        # A short vowel's nucleus takes in some of its consonants, which must not count as the vowel's length.
        aligned = np.maximum(np.diff(self.vowels)[:, 0], STEP_SECONDS)
        lengths = np.minimum([(vowel.stop - vowel.start) * STEP_SECONDS for vowel in vowels], aligned)
        own = lengths[self.wanted]
        stressed = min(max(own, _SHORTEST_STRESSED * strength**0.5, lengths.max() * 0.9), _MOST_STRETCH * own)
        new = np.minimum(lengths, np.maximum(stressed / (_STRESS_LENGTH * strength), _SHORTEST_VOWEL))
        new[self.wanted] = stressed
        return np.maximum(new / lengths, 1 / _MOST_STRETCH)

    def _tune(self, vowels: Sequence[slice]) -> tuple[Sequence[float], Sequence[float]]:
        """Frames, and heights in parts of the stress's own."""
        vowel, points = vowels[self.wanted], list[tuple[float, float]]()
        length, before, after = vowel.stop - vowel.start, vowels[: self.wanted], vowels[self.wanted + 1 :]
        if before:
            points += [(before[0].start, -0.2), (before[-1].stop - 1, -0.3)]
        points += [(vowel.start, 0.5), (vowel.start + 0.45 * length, 0.8)]
        if after:
            points += [(vowel.stop - 0.5, 0.6), ((after[0].start + after[0].stop) / 2, -0.3), (after[-1].stop, -0.5)]
        else:
            points += [(vowel.stop + 4, -0.45 if self.final else 0.4)]
        places, heights = zip(*points, strict=True)
        return np.maximum.accumulate(places).tolist(), heights


@dataclass(frozen=True)
class AccentFault:
    # Of the phrase in the sentence.
    position: int
    # Each mora's start, the start of its vowel, and its end.
    spans: np.ndarray
    wanted: int

    @property
    def start(self) -> float:
        return float(self.spans[0, 0])

    @property
    def end(self) -> float:
        return float(self.spans[-1, 2])

    def edit(self, contours: Contours, strength: float) -> Edit:
        """The pitch alone moves, around the phrase's own mean."""
        span, count, nucleus = contours.frames(self.start, self.end), len(self.spans), self.wanted
        times = np.arange(span.start, span.stop) * STEP_SECONDS
        place = np.interp(times, [*self.spans[:, 0], self.end], np.arange(count + 1))
        if not nucleus:
            points = [(0.7, 0.0), (1.5, _FLAT_RISE), (count, _FLAT_RISE + 0.04 * (strength - 1))]
        else:
            rise = [(0.0, 0.8), (0.6, 1.0)] if nucleus == 1 else [(0.7, 0.35), (1.5, 0.95)]
            points = [*rise, (nucleus - 0.05, 1.0), (nucleus + 0.8, 0.2), (nucleus + 1.6, 0.0)]
        places, heights = zip(*points, strict=True)
        tune = _ACCENT_SEMITONES * strength * _smooth(np.interp(place, places, heights))
        weights = contours.voiced[span] + 1e-6
        level = np.average(contours.semitones[span] - tune, weights=weights)
        return Edit(span, level + tune, np.zeros(len(tune)), np.ones(len(tune)), np.zeros(len(tune), bool))


Fault = StressFault | AccentFault


def _smooth(values: np.ndarray) -> np.ndarray:
    return gaussian_filter1d(values, _SMOOTHING_FRAMES, mode="nearest")
