"""The prosodic analysis of an utterance: mel-cepstra, power and F0 on one frame grid."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import InritsuError
from ..formats.audio import RATE, resample
from .frames import frame_signal
from .lpc import lpc_mel_cepstra
from .pitch import without_octave_errors
from .pitch_range import fitted_f0
from .power import log_power, speech_span

CEPSTRA = 10


@dataclass(frozen=True)
class TrackSettings:
    rate: int = 12000
    window: int = 256
    shift: int = 96
    lpc_order: int = 14
    alpha: float = 0.37
    preemphasis: float = 0.97
    lowest_f0: float = 60.0
    highest_f0: float = 500.0

    @property
    def shift_seconds(self) -> float:
        return self.shift / self.rate


@dataclass(frozen=True)
class Tracks:
    # Columns: mel-cepstra 1..CEPSTRA, log power, F0 in Hz (0 where unvoiced).
    matrix: np.ndarray
    shift_seconds: float

    @property
    def cepstra(self) -> np.ndarray:
        return self.matrix[:, :CEPSTRA]

    @property
    def power(self) -> np.ndarray:
        return self.matrix[:, CEPSTRA]

    @property
    def f0(self) -> np.ndarray:
        return self.matrix[:, CEPSTRA + 1]

    @cached_property
    def clean_f0(self) -> np.ndarray:
        return without_octave_errors(self.f0, self.power)

    @property
    def median_f0(self) -> float:
        return float(np.median(self.f0[self.f0 > 0]))

    @cached_property
    def speech(self) -> slice:
        return slice(*speech_span(self.power, self.shift_seconds))

    @property
    def speech_seconds(self) -> tuple[float, float]:
        return self.speech.start * self.shift_seconds, self.speech.stop * self.shift_seconds

    @property
    def is_voiced(self) -> bool:
        return bool(np.count_nonzero(self.f0[self.speech]) >= 3)

    def with_f0(self, f0: np.ndarray) -> Tracks:
        return Tracks(np.column_stack([self.matrix[:, : CEPSTRA + 1], f0]).astype(np.float32), self.shift_seconds)

    def check_voiced(self) -> None:
        if not self.is_voiced:
            remedy = "Record again, aloud and near the microphone."
            raise InritsuError("no_speech", f"the audio has no voiced sound. {remedy}")

    def check_covers(self, seconds: float, source: str) -> None:
        if seconds > (length := len(self.matrix) * self.shift_seconds) + 0.1:
            raise InritsuError(
                "bad_label", f"{source}: runs to {seconds:g} s, and the audio to {length:.2f} s. Check its time unit."
            )

    def frames(self, start: float, end: float) -> slice:
        """The frames of a time span; never none."""
        first = min(round(start / self.shift_seconds), len(self.matrix) - 1)
        return slice(first, min(max(round(end / self.shift_seconds), first + 1), len(self.matrix)))


def analyse(samples: np.ndarray, settings: TrackSettings) -> Tracks:
    """Analyse mono samples at the toolkit's rate. Raises when they hold no speech."""
    tracks = analyse_any(samples, settings)
    tracks.check_voiced()
    return tracks


def analyse_any(samples: np.ndarray, settings: TrackSettings) -> Tracks:
    """As `analyse`, but a whisper passes."""
    signal = resample(samples, RATE, settings.rate)
    window = np.hamming(settings.window)
    power = log_power(frame_signal(signal, settings.window, settings.shift) * window)
    emphasised = np.append(signal[:1], signal[1:] - settings.preemphasis * signal[:-1])
    windowed = frame_signal(emphasised, settings.window, settings.shift) * window
    cepstra = lpc_mel_cepstra(windowed, settings.lpc_order, CEPSTRA, settings.alpha)
    f0 = fitted_f0(signal, settings.rate, settings.shift, settings.lowest_f0, settings.highest_f0)
    # Archives hold float32, and a command must see the very numbers that its recipe saw.
    return Tracks(np.column_stack([cepstra, power, f0]).astype(np.float32), settings.shift_seconds)
