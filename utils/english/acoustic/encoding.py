"""One utterance cut to its speech, as the encoder hears it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...formats.audio import RATE
from .encoder import FRAME_SAMPLES, LAYERS, encoder

_LEAD_SECONDS, _TAIL_SECONDS = 0.2, 0.3
# Silence that the encoder hears after the tail, and whose frames are dropped.
_PADDING_FRAMES = 10
_LEVEL = 0.05
# States are kept in one byte each. Their deviation is near 0.6, so rounding adds 0.2% to their variance.
_STEPS_PER_UNIT = 12


class Encoding(NamedTuple):
    # int8, shape (frames, layers × width): every layer's output, side by side.
    states: np.ndarray
    # The time in the recording of the middle of frame 0. It may be negative.
    origin: float


def encode_speech(samples: np.ndarray, start: float, end: float) -> Encoding:
    """Level and margins are fixed, so neither gain nor the silence around a clip matters."""
    lead, tail = round(_LEAD_SECONDS * RATE), round(_TAIL_SECONDS * RATE)
    first, stop = round(start * RATE), round(end * RATE)
    cut = np.pad(samples, (lead, tail + RATE // 10))[first : stop + lead + tail]
    cut = cut * (_LEVEL / max(cut[lead:-tail].std(), 1e-12))
    padded = np.pad(cut, (0, _PADDING_FRAMES * FRAME_SAMPLES))
    states = encoder().encode(padded, range(1, LAYERS + 1))[:-_PADDING_FRAMES]
    return Encoding(np.rint(states * _STEPS_PER_UNIT).clip(-127, 127).astype(np.int8), origin_of(start))


def origin_of(start: float) -> float:
    return start - _LEAD_SECONDS
