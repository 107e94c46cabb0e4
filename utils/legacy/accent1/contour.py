"""Each mora's measures, from RAPT's pitch."""

from __future__ import annotations

import numpy as np

from ...dsp.frames import sample_frames
from ...dsp.pitch import SEMITONE, continuous_log_f0
from ...dsp.tracks import Tracks
from ...japanese.timing import Timing
from ...mora.contour import Contour, vowel_points


def contour_of(tracks: Tracks, timing: Timing) -> Contour:
    spans, f0 = timing.spans, _steady_f0(tracks)
    semitones = np.zeros(len(f0))
    # Pitch resets at a pause, so no line is drawn across one.
    edges = [0, *(tracks.frames(spans[mora, 0], spans[mora, 2]).start for mora in sorted(timing.pauses)), len(f0)]
    for start, stop in zip(edges, edges[1:], strict=False):
        if (f0[start:stop] > 0).any():
            semitones[start:stop] = (continuous_log_f0(f0[start:stop], 3) - np.log(np.median(f0[f0 > 0]))) / SEMITONE
    pitch = sample_frames(semitones, vowel_points(spans).ravel() / tracks.shift_seconds).reshape(-1, 3)
    vowels = [tracks.frames(start, end) for _, start, end in spans.tolist()]
    voicing, power = (np.array([track[vowel].mean() for vowel in vowels]) for track in (f0 > 0, tracks.power))
    return Contour.of(pitch, voicing, power, spans)


def _steady_f0(tracks: Tracks) -> np.ndarray:
    """The first and last frames of voicing follow the consonant, not the tune."""
    voiced = tracks.clean_f0 > 0
    steady = voiced & np.append(False, voiced[:-1]) & np.append(voiced[1:], False)
    return np.where(steady, tracks.clean_f0, 0.0) if steady.any() else tracks.f0
