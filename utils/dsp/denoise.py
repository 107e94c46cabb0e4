"""Spectral subtraction of steady noise and late echo, for an aligner that learnt from clean speech."""

from __future__ import annotations

import numpy as np
from scipy import ndimage, signal

from ..formats.audio import RATE

_WINDOW, _HOP = 512, 128
# The noise is so many times a low percentile of each band. The echo is a share of the sound so many frames before.
_NOISE_PERCENTILE, _NOISE_FACTOR = 12, 2.5
_ECHO_SHARE, _ECHO_FRAMES = 0.45, 7
_LEAST_GAIN = 0.2


def denoised(samples: np.ndarray) -> np.ndarray:
    transform = signal.ShortTimeFFT.from_window("hann", RATE, _WINDOW, _WINDOW - _HOP)
    spectra = transform.stft(np.pad(samples, (0, _WINDOW)))
    powers = np.abs(spectra) ** 2
    noise = _NOISE_FACTOR * np.percentile(
        ndimage.uniform_filter(powers, (3, 5)), _NOISE_PERCENTILE, axis=1, keepdims=True
    )
    lingering = signal.lfilter([0.3], [1, -0.7], powers, axis=1)
    echo = _ECHO_SHARE * np.pad(lingering, ((0, 0), (_ECHO_FRAMES, 0)))[:, :-_ECHO_FRAMES]
    gains = 1 - np.maximum(noise, echo) / np.maximum(ndimage.uniform_filter(powers, 3), 1e-20)
    return transform.istft(spectra * gains.clip(_LEAST_GAIN, 1))[: len(samples)]
