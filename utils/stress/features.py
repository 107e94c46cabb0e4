"""The 12-dimensional frames of one word, as the papers define them and in a speaker-normalised form."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..dsp.frames import deltas, stretch
from ..dsp.pitch import continuous_log_f0
from ..dsp.tracks import Tracks
from ..english.alignment import AlignedWord

STREAMS = ("spectrum", "power", "pitch")
STREAM_SIZES = (8, 2, 2)
CUES = (*STREAMS, "duration")
POWER_COLUMN, PITCH_COLUMN = 8, 10

_CEPSTRA = 4
_SMOOTHING_FRAMES = 5
_FRAMES_PER_SYLLABLE = 20
# A spread of log F0 below about this is a monotone, and is not scaled up.
_LEAST_PITCH_SPREAD = 0.08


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
    return WordFrames(frames, _syllable_ends(tracks, words[position], span, len(frames)), words[position].structures)


def span_frames(tracks: Tracks, span: slice) -> np.ndarray:
    power, pitch = tracks.power[span], word_pitch(tracks.f0, span)
    return _with_deltas(tracks.cepstra[span, :_CEPSTRA], power - power.mean(), pitch - pitch.mean())


def normalised_frames(tracks: Tracks, words: Sequence[AlignedWord], position: int) -> WordFrames:
    """Needs this one word alone: its mean spectrum, pitch range and speaking rate are taken out.

    Every word is stretched to the same number of frames per syllable, so state durations become
    shares of the word's mean syllable length.
    """
    word = words[position]
    span = tracks.frames(word.times[0], word.times[-1])
    length = _FRAMES_PER_SYLLABLE * len(word.syllables)
    cepstra, power = stretch(tracks.cepstra[span, :_CEPSTRA], length), stretch(tracks.power[span], length)
    # The floor makes a quiet room and a noisy one look alike.
    power = np.logaddexp(power - power.max(), -6.0)
    pitch = stretch(word_pitch(tracks.clean_f0, span), length)
    pitch = (pitch - pitch.mean()) / np.hypot(pitch.std(), _LEAST_PITCH_SPREAD)
    frames = _with_deltas(cepstra - cepstra.mean(axis=0), power - power.mean(), pitch)
    return WordFrames(frames, _syllable_ends(tracks, word, span, length), word.structures)


def word_pitch(f0: np.ndarray, span: slice) -> np.ndarray:
    return continuous_log_f0(f0[span], _SMOOTHING_FRAMES)


FRAMINGS = {"paper": paper_frames, "normalised": normalised_frames}


def _with_deltas(cepstra: np.ndarray, power: np.ndarray, pitch: np.ndarray) -> np.ndarray:
    statics = np.column_stack([cepstra, power, pitch])
    slopes = deltas(statics)
    return np.column_stack([cepstra, slopes[:, :_CEPSTRA], power, slopes[:, -2], pitch, slopes[:, -1]])


def _syllable_ends(tracks: Tracks, word: AlignedWord, span: slice, length: int) -> list[int]:
    inner = np.array([word.times[syllable.stop] for syllable in word.syllables[:-1]]) / tracks.shift_seconds
    ends = np.clip((inner - span.start) / (span.stop - span.start), 0, 1) * length
    return [*ends.round().astype(int).tolist(), length]
