"""The 12-dimensional frames of one word, as the papers define them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...dsp.frames import deltas
from ...dsp.pitch import continuous_log_f0
from ...dsp.tracks import Tracks
from ...english.alignment.words import AlignedWord

STREAMS = ("spectrum", "power", "pitch")
STREAM_SIZES = (8, 2, 2)
CUES = (*STREAMS, "duration")
POWER_COLUMN, PITCH_COLUMN = 8, 10

CEPSTRA = 4
_SMOOTHING_FRAMES = 5


class WordFrames(NamedTuple):
    frames: np.ndarray
    # The frame at which each syllable ends, by the forced alignment.
    ends: list[int]
    structures: list[str]


def word_span(tracks: Tracks, words: Sequence[AlignedWord], position: int) -> slice:
    """An isolated word reaches to the ends of speech. A word in a sentence is cut at its aligned ends."""
    return tracks.speech if len(words) == 1 else tracks.frames(words[position].times[0], words[position].times[-1])


def paper_frames(tracks: Tracks, words: Sequence[AlignedWord], position: int) -> WordFrames:
    span = word_span(tracks, words, position)
    frames = span_frames(tracks, span)
    return WordFrames(frames, syllable_ends(tracks, words[position], span, len(frames)), words[position].structures)


def span_frames(tracks: Tracks, span: slice) -> np.ndarray:
    power, pitch = tracks.power[span], word_pitch(tracks.f0, span)
    return with_deltas(tracks.cepstra[span, :CEPSTRA], power - power.mean(), pitch - pitch.mean())


def word_pitch(f0: np.ndarray, span: slice) -> np.ndarray:
    return continuous_log_f0(f0[span], _SMOOTHING_FRAMES)


def with_deltas(cepstra: np.ndarray, power: np.ndarray, pitch: np.ndarray) -> np.ndarray:
    statics = np.column_stack([cepstra, power, pitch])
    slopes = deltas(statics)
    return np.column_stack([cepstra, slopes[:, :CEPSTRA], power, slopes[:, -2], pitch, slopes[:, -1]])


def syllable_ends(tracks: Tracks, word: AlignedWord, span: slice, length: int) -> list[int]:
    inner = np.array([word.times[syllable.stop] for syllable in word.syllables[:-1]]) / tracks.shift_seconds
    ends = np.clip((inner - span.start) / (span.stop - span.start), 0, 1) * length
    return [*ends.round().astype(int).tolist(), length]
