"""Continuous measures of each mora, which keep the steps in pitch that the shape codes throw away."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..dsp.frames import sample_frames
from ..dsp.pitch import SEMITONE, continuous_log_f0
from ..dsp.tracks import Tracks
from ..japanese.timing import Timing

# A voice is taken to move by about this many semitones until it shows otherwise.
_USUAL_SPREAD = 2.0
# How many words it takes before a speaker's own mean at a position counts for half.
_PRIOR_WORDS = 3.0


@dataclass(frozen=True)
class Contour:
    # (morae, 3): pitch early, midway and late in each mora's vowel, from the utterance's median, in units of its
    # spread.
    pitch: np.ndarray
    # (morae, 4): voiced share, power, log length against the utterance's mean, and the share of the consonant.
    manner: np.ndarray
    # Seconds of pause before each mora, and after the last; the ends count as long pauses.
    pauses: np.ndarray
    spread: float

    @property
    def level(self) -> np.ndarray:
        return self.pitch[:, 1:].mean(axis=1)


def contour_of(tracks: Tracks, timing: Timing) -> Contour:
    spans, f0 = timing.spans, _steady_f0(tracks)
    semitones = np.zeros(len(f0))
    # Pitch resets at a pause, so no line is drawn across one.
    edges = [0, *(tracks.frames(spans[mora, 0], spans[mora, 2]).start for mora in sorted(timing.pauses)), len(f0)]
    for start, stop in zip(edges, edges[1:], strict=False):
        if (f0[start:stop] > 0).any():
            semitones[start:stop] = (continuous_log_f0(f0[start:stop], 3) - np.log(np.median(f0[f0 > 0]))) / SEMITONE
    times = spans[:, 1:2] + np.array([0.1, 0.5, 0.9]) * (spans[:, 2:] - spans[:, 1:2])
    pitch = sample_frames(semitones, times.ravel() / tracks.shift_seconds).reshape(-1, 3)
    spread = float(np.hypot(pitch.std(), _USUAL_SPREAD) / np.sqrt(2))
    vowels = [tracks.frames(start, end) for _, start, end in spans.tolist()]
    power, lengths = np.array([tracks.power[vowel].mean() for vowel in vowels]), spans[:, 2] - spans[:, 0] + 0.01
    manner = [
        [np.mean(f0[vowel] > 0) for vowel in vowels],
        np.maximum(power - np.percentile(power, 80), -6) / 2,
        np.log(lengths / np.median(lengths)),
        (spans[:, 1] - spans[:, 0]) / lengths,
    ]
    return Contour(pitch / spread, np.array(manner).T, np.concatenate([[1.0], timing.gaps.clip(0, 1), [1.0]]), spread)


def speaker_normalised(words: Sequence[Contour]) -> list[Contour]:
    """One speaker's isolated words, less that speaker's own mean and spread at each position. No label is used.

    This takes out a habit such as falling at the end of every word, or ending level as in a list.
    """
    by_length = defaultdict(list)
    for word in words:
        by_length[len(word.pitch)].append((word.pitch - word.pitch.mean()) * word.spread)
    means = {length: np.sum(rows, axis=0) / (len(rows) + _PRIOR_WORDS) for length, rows in by_length.items()}
    spreads = {
        length: np.sqrt(
            (((np.array(rows) - means[length]) ** 2).sum(axis=0) + _PRIOR_WORDS * _USUAL_SPREAD**2)
            / (len(rows) + _PRIOR_WORDS)
        )
        for length, rows in by_length.items()
    }
    return [
        replace(
            w,
            pitch=((w.pitch - w.pitch.mean()) * w.spread - means[len(w.pitch)]) / spreads[len(w.pitch)].mean(),
            spread=_USUAL_SPREAD,
        )
        for w in words
    ]


def _steady_f0(tracks: Tracks) -> np.ndarray:
    """The first and last frames of voicing follow the consonant, not the tune."""
    voiced = tracks.clean_f0 > 0
    steady = voiced & np.append(False, voiced[:-1]) & np.append(voiced[1:], False)
    return np.where(steady, tracks.clean_f0, 0.0) if steady.any() else tracks.f0
