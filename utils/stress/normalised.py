"""The paper's frames with the speaker taken out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..dsp.frames import stretch
from ..dsp.tracks import Tracks
from ..english.alignment.words import AlignedWord
from .paper.features import CEPSTRA, WordFrames, syllable_ends, with_deltas, word_pitch

_FRAMES_PER_SYLLABLE = 20
# A spread of log F0 below about this is a monotone, and is not scaled up.
_LEAST_PITCH_SPREAD = 0.08


def normalised_frames(tracks: Tracks, words: Sequence[AlignedWord], position: int) -> WordFrames:
    """Needs this one word alone: its mean spectrum, pitch range and speaking rate are taken out.

    Every word is stretched to the same number of frames per syllable, so state durations become
    shares of the word's mean syllable length.
    """
    word = words[position]
    span = tracks.frames(word.times[0], word.times[-1])
    length = _FRAMES_PER_SYLLABLE * len(word.syllables)
    cepstra, power = stretch(tracks.cepstra[span, :CEPSTRA], length), stretch(tracks.power[span], length)
    # The floor makes a quiet room and a noisy one look alike.
    power = np.logaddexp(power - power.max(), -6.0)
    pitch = stretch(word_pitch(tracks.clean_f0, span), length)
    pitch = (pitch - pitch.mean()) / np.hypot(pitch.std(), _LEAST_PITCH_SPREAD)
    frames = with_deltas(cepstra - cepstra.mean(axis=0), power - power.mean(), pitch)
    return WordFrames(frames, syllable_ends(tracks, word, span, length), word.structures)
