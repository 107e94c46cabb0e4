"""New pitch, level and timing for parts of a recording. Every other sample stays as it is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..formats.audio import RATE
from .frames import runs
from .melody import track_melody
from .psola import overlap_add

STEP_SECONDS = 0.005

_STEP = round(STEP_SECONDS * RATE)
_VOICED = 0.4
# A frame so many semitones from the median of its neighbours is creak or an octave error.
_NEIGHBOURS, _STRAY = 61, 8.0
# In frames: over which a change dies away outside its edit, of each crossfade, and that the synthesiser gets besides.
_TAPER, _FADE, _CONTEXT = 5, 2, 8
# In samples: half the longest period, by which the new part may slide to be in phase with the old.
_SLIDE = RATE // 140


@dataclass(frozen=True)
class Contours:
    """A recording, with a value for every 5 ms."""

    samples: np.ndarray
    # Above 1 Hz: as tracked, and with lines across whatever is unvoiced or stray.
    tracked: np.ndarray
    semitones: np.ndarray
    voiced: np.ndarray
    decibels: np.ndarray

    @classmethod
    def of(cls, samples: np.ndarray) -> Contours:
        melody, times = track_melody(samples), np.arange(len(samples) // _STEP + 1) * STEP_SECONDS
        voiced, own = np.interp(times, melody.times, melody.voicing) > _VOICED, 12 * np.log2(melody.f0.astype(float))
        sure = melody.voicing >= min(_VOICED, melody.voicing.max())
        tracked = np.interp(times, melody.times[sure], own[sure])
        steady = np.abs(tracked - ndimage.median_filter(tracked, _NEIGHBOURS, mode="mirror")) < _STRAY
        power = ndimage.uniform_filter1d(np.append(samples, 0.0) ** 2, 5 * _STEP)[::_STEP]
        semitones = np.interp(times, times[steady], tracked[steady])
        return cls(samples, tracked, semitones, voiced, 10 * np.log10(np.maximum(power, 1e-12)))

    def frames(self, start: float, end: float) -> slice:
        first = min(round(start / STEP_SECONDS), len(self.voiced) - 1)
        return slice(first, min(max(round(end / STEP_SECONDS), first + 1), len(self.voiced)))


class Edit(NamedTuple):
    frames: slice
    # For each of those frames: its new pitch, its gain, and by how much it is lengthened.
    semitones: np.ndarray
    gain_db: np.ndarray
    stretch: np.ndarray
    # Those that must have a pitch, even if they were creaked or whispered.
    voiced: np.ndarray


class Edited(NamedTuple):
    samples: np.ndarray
    # The new time of each old frame.
    times: np.ndarray

    def new_time(self, seconds: float) -> float:
        return float(np.interp(seconds / STEP_SECONDS, np.arange(len(self.times)), self.times))


def edited(contours: Contours, edits: Sequence[Edit], synthesiser: Callable[..., np.ndarray] = overlap_add) -> Edited:
    count, margin = len(contours.voiced), _FADE + _CONTEXT
    shift, gain, stretch = np.zeros(count), np.zeros(count), np.ones(count)
    voiced, inside = contours.voiced.copy(), np.zeros(count, bool)
    for edit in edits:
        shift[edit.frames], gain[edit.frames] = edit.semitones - contours.tracked[edit.frames], edit.gain_db
        stretch[edit.frames], inside[edit.frames] = edit.stretch, True
        voiced[edit.frames] |= edit.voiced
    touched = ndimage.binary_dilation(inside, iterations=_TAPER)
    if fixed := np.flatnonzero(inside | ~touched).tolist():
        shift, gain = (np.interp(np.arange(count), fixed, values[fixed]) for values in (shift, gain))
    f0 = voiced * 2 ** (contours.tracked / 12)
    columns = [np.pad(own, margin) for own in (f0, f0 * 2 ** (shift / 12), gain)]
    columns.append(np.pad(stretch, margin, constant_values=1))
    old = result = np.pad(contours.samples, (margin * _STEP, (margin + 1) * _STEP))
    # Edits that nearly meet share their joins. From the last to the first, so that each keeps its place.
    for first, stop in reversed(list(runs(touched | ndimage.binary_closing(touched, iterations=_FADE)))):
        part = slice(first, stop + 2 * margin)
        new = synthesiser(old[part.start * _STEP : part.stop * _STEP], STEP_SECONDS, *(own[part] for own in columns))
        size = round((stretch[first:stop].sum() + 2 * _FADE) * _STEP)
        result = _spliced(result, (first + _CONTEXT) * _STEP, (stop + margin + _FADE) * _STEP, new, size)
    return Edited(result[margin * _STEP : -(margin + 1) * _STEP], (stretch.cumsum() - stretch) * STEP_SECONDS)


def _spliced(samples: np.ndarray, start: int, stop: int, new: np.ndarray, size: int) -> np.ndarray:
    """With so many samples of `new`, from the end of its context, in place of a stretch."""
    fade = _FADE * _STEP
    head, tail, rising = samples[start:][:fade], samples[:stop][-fade:], np.sin(np.linspace(0, np.pi / 2, fade)) ** 2
    parts = (new[_CONTEXT * _STEP + slide :][:size] for slide in range(-_SLIDE, _SLIDE + 1))
    part = max(parts, key=lambda own: own[:fade] @ head + own[-fade:] @ tail).copy()
    part[:fade] = rising * part[:fade] + (1 - rising) * head
    part[-fade:] = rising * tail + (1 - rising) * part[-fade:]
    return np.concatenate([samples[:start], part, samples[stop:]])
