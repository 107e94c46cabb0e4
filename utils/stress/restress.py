"""Resynthesis of real words with the stress put on a chosen syllable, by chosen cues.

The word's own prominence is levelled first, so a word whose stress is kept goes through just
what a word whose stress is moved does. Vowel quality stays as it was spoken.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..dsp.pitch import SEMITONE, continuous_log_f0
from ..dsp.power import DECIBEL
from ..dsp.tracks import Tracks
from ..dsp.vocoder import resynthesise
from ..english.alignment.words import AlignedWord

# What a word does whatever its stress: it sinks a little, and lingers before a pause.
_DECLINATION_SEMITONES, _DECLINATION_DB, _FINAL_LENGTHENING = 2.0, 3.0, 1.3


@dataclass(frozen=True)
class Cues:
    """How far the stressed vowel stands above the others."""

    semitones: float = 0.0
    decibels: float = 0.0
    length_ratio: float = 1.0
    # How much lower the pitch ends up after the accent than it was before.
    fall_semitones: float = 0.0
    # The share of the original prominence that is left in.
    residue: float = 0.0
    # Slide the speaker's own tune over to the new syllable, in place of a drawn peak.
    own_tune: bool = False

    @property
    def is_level(self) -> bool:
        return not (self.semitones or self.decibels or self.own_tune) and self.length_ratio == 1


class Change(NamedTuple):
    position: int
    old_stress: int
    new_stress: int
    cues: Cues


def restress(
    samples: np.ndarray,
    tracks: Tracks,
    words: Sequence[AlignedWord],
    changes: Sequence[Change],
    synthesiser: Callable[..., np.ndarray] = resynthesise,
) -> np.ndarray:
    contour = continuous_log_f0(tracks.clean_f0, 3)
    new_contour, voiced = contour.copy(), tracks.clean_f0 > 0
    gain, stretch = np.zeros(len(contour)), np.ones(len(contour))
    for change in changes:
        word = words[change.position]
        span = tracks.speech if len(words) == 1 else tracks.frames(word.times[0], word.times[-1])
        vowels = [tracks.frames(word.times[s.vowel], word.times[s.vowel + 1]) for s in word.syllables]
        factors = _length_factors(vowels, change, final=change.position == len(words) - 1)
        for vowel, factor in zip(vowels, factors, strict=True):
            stretch[vowel], voiced[vowel] = factor, True
        gain[span] = _gains(tracks.power, span, vowels, change)
        new_contour[span] = (_own_tune if change.cues.own_tune else _drawn_tune)(contour, span, vowels, change)
    f0, new_f0 = (np.where(voiced, np.exp(values), 0.0) for values in (contour, new_contour))
    return synthesiser(samples, tracks.shift_seconds, f0, new_f0, gain, stretch)


def _shift(values: np.ndarray, neutral: np.ndarray, change: Change, lift: float) -> np.ndarray:
    """What to add to each vowel's value to level them onto `neutral` and lift the stressed one. The mean stays."""
    lifted = neutral + lift * (np.arange(len(values)) == change.new_stress)
    shift = lifted - (1 - change.cues.residue) * values - change.cues.residue * neutral
    return shift - shift.mean()


def _length_factors(vowels: Sequence[slice], change: Change, final: bool) -> np.ndarray:
    lengths = np.log([vowel.stop - vowel.start for vowel in vowels])
    neutral = np.zeros(len(vowels))
    neutral[-1] = final * np.log(_FINAL_LENGTHENING)
    return np.exp(_shift(lengths, neutral, change, np.log(change.cues.length_ratio)))


def _gains(power: np.ndarray, span: slice, vowels: Sequence[slice], change: Change) -> np.ndarray:
    peaks = np.array([np.percentile(power[vowel], 80) for vowel in vowels]) / DECIBEL
    gains = _shift(peaks, np.linspace(0, -_DECLINATION_DB, len(vowels)), change, change.cues.decibels)
    edges = [edge for vowel in vowels for edge in (vowel.start + 0.5, vowel.stop - 0.5)]
    return np.interp(np.arange(span.start, span.stop), edges, np.repeat(gains.clip(-20, 20), 2))


def _drawn_tune(contour: np.ndarray, span: slice, vowels: Sequence[slice], change: Change) -> np.ndarray:
    cues, vowel, frames = change.cues, vowels[change.new_stress], np.arange(span.start, span.stop)
    length = vowel.stop - vowel.start
    corners = [vowel.start - 7, vowel.start + 0.2 * length, vowel.start + 0.6 * length, vowel.stop + 5]
    accent = np.interp(frames, corners, [0, cues.semitones, cues.semitones, -cues.fall_semitones])
    tune = (accent + np.linspace(0, -_DECLINATION_SEMITONES, len(frames))) * SEMITONE
    level = np.median(contour[span])
    return level + tune - tune.mean() + cues.residue * (contour[span] - level)


def _own_tune(contour: np.ndarray, span: slice, vowels: Sequence[slice], change: Change) -> np.ndarray:
    old, new, frames = vowels[change.old_stress], vowels[change.new_stress], np.arange(span.start, span.stop)
    source = np.interp(
        frames, [span.start - 1, new.start, new.stop, span.stop + 1], [span.start, old.start, old.stop, span.stop]
    )
    # A tune that began on its accent has no low lead-in to lend.
    lead_in = np.interp(frames, [new.start - 8, new.start], [change.cues.semitones / 2, 0]) * (change.old_stress == 0)
    return np.interp(source, np.arange(len(contour)), contour) - lead_in * SEMITONE
