"""Time-domain PSOLA: new pitch, level and timing from the recording's own periods, with no vocoder."""

from __future__ import annotations

import numpy as np

from ..formats.audio import RATE
from .frames import runs

_UNVOICED_STEP = RATE // 200
# How far a period may differ from the one that the pitch track predicts.
_PERIOD_SLACK = 0.15


def overlap_add(
    samples: np.ndarray,
    shift_seconds: float,
    f0: np.ndarray,
    new_f0: np.ndarray,
    gain_db: np.ndarray,
    stretch: np.ndarray,
) -> np.ndarray:
    """Takes what `vocoder.resynthesise` takes."""
    shift = shift_seconds * RATE
    marks = pitch_marks(samples, shift, f0)
    steps = np.diff(marks)
    old_times, new_times = np.arange(len(f0)) * shift, (np.cumsum(stretch) - stretch[0]) * shift
    margin = int(steps.max())
    result = np.zeros(int(new_times[-1]) + 2 * margin + 1)
    time = 0.0
    while time <= new_times[-1]:
        source = np.interp(time, new_times, old_times)
        index = int(np.clip(np.abs(marks - source).argmin(), 1, len(marks) - 2))
        before, after = steps[index - 1], steps[index]
        frame = min(round(marks[index] / shift), len(f0) - 1)
        ratio = new_f0[frame] / f0[frame] if f0[frame] else 1.0
        window = np.concatenate([np.hanning(2 * before + 1)[:before], np.hanning(2 * after + 1)[after:-1]])
        # More periods a second would otherwise bring more power.
        gain = 10 ** (gain_db[frame] / 20) / np.sqrt(ratio)
        centre = margin + round(time)
        result[centre - before : centre + after] += gain * window * samples[marks[index - 1] : marks[index + 1]]
        time += RATE / new_f0[frame] if f0[frame] else after
    return result[margin:-margin]


def pitch_marks(samples: np.ndarray, shift: float, f0: np.ndarray) -> np.ndarray:
    """One sample in each voiced period, all at the same phase, and evenly spaced ones between."""
    marks = [0]
    for first, stop in runs(f0 > 0):
        start, end = round(first * shift), min(round(stop * shift), len(samples))
        if end > start:
            periods = RATE / np.interp(np.arange(len(samples)) / shift, np.arange(first, stop), f0[first:stop])
            peak = start + int(np.abs(samples[start:end]).argmax())
            voiced = [*_periods_from(samples, periods, peak, start)[::-1], peak]
            voiced += _periods_from(samples, periods, peak, end)
            marks += range(marks[-1] + _UNVOICED_STEP, voiced[0] - _UNVOICED_STEP // 2, _UNVOICED_STEP)
            marks += voiced
    marks += range(marks[-1] + _UNVOICED_STEP, len(samples), _UNVOICED_STEP)
    return np.unique([*marks, len(samples)])


def _periods_from(samples: np.ndarray, periods: np.ndarray, mark: int, limit: int) -> list[int]:
    """Step towards `limit`, each time to where the waveform is most like the period just left."""
    direction, marks = np.sign(limit - mark), []
    while abs(limit - mark) > periods[mark]:
        half, slack = int(periods[mark] / 2), int(periods[mark] * _PERIOD_SLACK)
        guess = mark + direction * round(periods[mark])
        if min(mark, guess - slack) < half or max(mark, guess + slack) + half > len(samples):
            break
        nearby = samples[guess - slack - half : guess + slack + half]
        mark = int(guess - slack + np.correlate(nearby, samples[mark - half : mark + half]).argmax())
        marks.append(mark)
    return marks
