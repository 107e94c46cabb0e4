"""One utterance cut to its speech, as the encoder hears it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...english.acoustic.front_end import FRAME_SAMPLES, origin_of, speech_cut
from .encoder import LAYERS, encoder

# Silence that the encoder hears after the tail, and whose frames are dropped.
_PADDING_FRAMES = 10
# States are kept in one byte each. Their deviation is near 0.6, so rounding adds 0.2% to their variance.
_STEPS_PER_UNIT = 12


class Encoding(NamedTuple):
    # int8, shape (frames, layers × width): every layer's output, side by side.
    states: np.ndarray
    # The time in the recording of the middle of frame 0. It may be negative.
    origin: float


def encode_speech(samples: np.ndarray, start: float, end: float) -> Encoding:
    padded = np.pad(speech_cut(samples, start, end), (0, _PADDING_FRAMES * FRAME_SAMPLES))
    states = encoder().encode(padded, range(1, LAYERS + 1))[:-_PADDING_FRAMES]
    return Encoding(np.rint(states * _STEPS_PER_UNIT).clip(-127, 127).astype(np.int8), origin_of(start))
