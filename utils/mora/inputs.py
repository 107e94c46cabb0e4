"""The network's inputs, by name, with one row for each mora."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..learn.named import Columns
from .prosody import Prosody

# Where in each vowel the pitch is read, as shares of its length. The first point lies in the sound before.
_POINTS = np.array([-0.3, 0.1, 0.37, 0.63, 0.9])
# A voice is taken to move by about this many semitones until it shows otherwise.
_USUAL_SPREAD = 2.5


class Inputs:
    """One utterance's inputs, for each way of asking. What a way withholds is zero."""

    def __init__(self, prosody: Prosody) -> None:
        self._frame, self._sound = frame_inputs(prosody), sound_inputs(prosody)

    def phrased(self, edges: Sequence[int]) -> Columns:
        return self._frame | self._sound | place_inputs(edges) | phrase_inputs(self._sound["level"], edges)

    def unphrased(self) -> Columns:
        return self._only(self._frame | self._sound)

    def unheard(self, edges: Sequence[int]) -> Columns:
        return self._only(self._frame | place_inputs(edges))

    def _only(self, given: Columns) -> Columns:
        return self._blank | given

    @cached_property
    def _blank(self) -> Columns:
        count = len(self._sound["level"])
        return dict.fromkeys(self.phrased([0, count]), np.zeros(count))


def sound_inputs(prosody: Prosody) -> Columns:
    """All that is heard. Pitch is measured from the utterance's median, in units of its spread."""
    spans = prosody.spans
    times = spans[:, 1:2] + _POINTS * (spans[:, 2:] - spans[:, 1:2])
    semitones = prosody.pitch_at(times)
    spread = np.hypot(semitones.std(), _USUAL_SPREAD) / np.sqrt(2)
    pitch = (semitones - np.median(semitones)) / spread
    level, voicing = pitch[:, 2:].mean(axis=1), np.interp(times, prosody.times, prosody.voicing)
    lengths, padded = spans[:, 2] - spans[:, 0] + 0.01, np.pad(level, 3, mode="edge")
    return {
        "level": level,
        **{f"pitch_{k}": _squashed(2 * (pitch[:, k] - level)) for k in range(len(_POINTS))},
        **{f"voicing_{k}": 2 * voicing[:, k] - 1 for k in range(len(_POINTS))},
        **{f"step_{k}": _squashed(padded[3 + k :][: len(level)] - level) for k in (-2, -1, 1, 2, 3)},
        "step_onward": _squashed(padded[5:][: len(level)] - padded[4:][: len(level)]),
        "step_at_edge": _squashed(np.append(pitch[1:, 1], pitch[-1, -1]) - pitch[:, -1]),
        "spread": np.full(len(level), 2 * np.log(spread / _USUAL_SPREAD)),
        "power": np.maximum(prosody.power - np.percentile(prosody.power, 80), -6) / 2,
        "length": 2 * np.log(lengths / np.median(lengths)).clip(-1.5, 1.5),
        "consonant_share": 2 * (spans[:, 1] - spans[:, 0]) / lengths,
        "heard": np.ones(len(level)),
    }


def frame_inputs(prosody: Prosody) -> Columns:
    """What is known without listening to the tune: the pauses, and the kind of each mora."""
    count, gaps = len(prosody.spans), prosody.gaps
    paused = prosody.paused * (0.5 + np.sqrt(gaps.clip(0, 0.5)))
    return {
        "inside": np.ones(count),
        "first": np.arange(count) == 0,
        "last": np.arange(count) == count - 1,
        "short_utterance": np.full(count, np.exp(-count / 6)),
        "pause_before": np.append(1.2, paused),
        "pause_after": np.append(paused, 1.2),
        **prosody.kinds,
    }


def place_inputs(edges: Sequence[int]) -> Columns:
    """Each mora's place in its phrase."""
    lengths = np.diff(edges)
    length = np.repeat(lengths, lengths)
    position = np.arange(edges[-1]) - np.repeat(edges[:-1], lengths)
    return {
        "phrased": np.ones(edges[-1]),
        **{f"from_start_{k}": position == k for k in range(3)},
        **{f"from_end_{k}": length - 1 - position == k for k in range(4)},
        "position": position / length,
        "phrase_length": np.log(length / 5),
        "in_last_phrase": np.arange(edges[-1]) >= edges[-2],
    }


def phrase_inputs(level: np.ndarray, edges: Sequence[int]) -> Columns:
    """Each mora's `level` against its phrase, and the phrase against its neighbours, which shows downstep."""
    starts, lengths = np.array(edges[:-1]), np.diff(edges)
    phrase = np.repeat(np.arange(len(lengths)), lengths)
    peaks, first, last = np.maximum.reduceat(level, starts), starts[phrase], (starts + lengths - 1)[phrase]
    # An offset for each phrase makes a running extreme start afresh in it.
    apart, totals, index = 100.0 * phrase, np.append(0.0, level.cumsum()), np.arange(len(level))
    lowest_later = np.minimum.accumulate((level + apart)[::-1])[::-1] - apart
    so_far = (totals[index + 1] - totals[first]) / (index + 1 - first)
    later = np.where(index < last, (totals[last + 1] - totals[index + 1]) / np.maximum(last - index, 1), so_far)
    measures = {
        "below_peak": level - peaks[phrase],
        "above_first": level - level[first],
        "above_last": level - level[last],
        "fallen": np.maximum.accumulate(level + apart) - apart - level,
        "to_fall": level - lowest_later,
        "before_less_after": so_far - later,
        "phrase_fall": peaks[phrase] - level[last],
        "peak_from_previous": np.diff(peaks, prepend=peaks[0])[phrase],
        "peak_to_next": np.diff(peaks, append=peaks[-1])[phrase],
    }
    return {name: _squashed(column) for name, column in measures.items()}


def _squashed(change: np.ndarray) -> np.ndarray:
    """A weak accent late in a sentence must not be lost beside a strong one."""
    return np.arcsinh(3 * change) / 1.5
