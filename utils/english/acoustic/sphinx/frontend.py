"""The features that the Sphinx model was trained on, with a vocal-tract warp. pocketsphinx is the reference."""

from __future__ import annotations

from functools import cache

import numba
import numpy as np

from ....formats.audio import RATE

SHIFT = 160
SHIFT_SECONDS = SHIFT / RATE
CEPSTRA = 13

_WINDOW, _FFT, _FILTERS, _LIFTER = 410, 512, 25, 22
_LOWEST_HZ, _HIGHEST_HZ = 130.0, 6800.0
_WARP_KNEE_HZ = 5000.0


def power_spectra(samples: np.ndarray) -> np.ndarray:
    """Shape (frames, bins), of samples on the 16-bit scale. Frame i starts at sample i × SHIFT."""
    emphasised = np.append(samples[:1], samples[1:] - 0.97 * samples[:-1])
    frames = np.lib.stride_tricks.sliding_window_view(emphasised, _WINDOW)[::SHIFT]
    spectra = np.fft.rfft(frames * np.hamming(_WINDOW), _FFT)
    return spectra.real**2 + spectra.imag**2


def mel_cepstra(spectra: np.ndarray, warp: float = 1.0) -> np.ndarray:
    """A warp above 1 reads higher frequencies, as a short vocal tract needs."""
    return np.log(_suppress_noise(spectra @ _filterbank(warp)) + 1e-4) @ _cosines()


def with_dynamics(cepstra: np.ndarray) -> np.ndarray:
    """Sphinx's `1s_c_d_dd`: statics, a ±2 frame difference, and the ±1 frame difference of that."""
    padded = cepstra[np.clip(np.arange(-3, len(cepstra) + 3), 0, len(cepstra) - 1)]
    first = padded[4:] - padded[:-4]
    return np.hstack([cepstra, first[1:-1], first[2:] - first[:-2]]).astype(np.float32)


@cache
def _filterbank(warp: float) -> np.ndarray:
    mels = np.linspace(np.log1p(_LOWEST_HZ / 700), np.log1p(_HIGHEST_HZ / 700), _FILTERS + 2)
    step = RATE / _FFT
    edges = np.round(700 * np.expm1(mels) / step) * step
    heard = np.interp(
        np.arange(_FFT // 2 + 1) * step, [0, _WARP_KNEE_HZ * warp, RATE / 2], [0, _WARP_KNEE_HZ, RATE / 2]
    )
    triangles = [np.interp(heard, edges[i : i + 3], [0, 2 / (edges[i + 2] - edges[i]), 0]) for i in range(_FILTERS)]
    return np.array(triangles).T


@cache
def _cosines() -> np.ndarray:
    order = np.arange(CEPSTRA)
    basis = np.sqrt(2 / _FILTERS) * np.cos(np.pi * np.outer(np.arange(_FILTERS) + 0.5, order) / _FILTERS)
    basis[:, 0] /= np.sqrt(2)
    return basis * (1 + _LIFTER / 2 * np.sin(np.pi * order / _LIFTER))


@numba.njit(cache=True)
def _suppress_noise(energies: np.ndarray) -> np.ndarray:
    """Kim and Stern's asymmetric noise suppression with temporal masking, at the constants of the model."""
    frames, bands = energies.shape
    gains = np.empty((frames, bands))
    for band in range(bands):
        smooth = energies[0, band]
        noise = floor = smooth / 20
        peak = 0.0
        for t in range(frames):
            smooth += 0.3 * (energies[t, band] - smooth)
            noise += (0.005 if smooth >= noise else 0.5) * (smooth - noise)
            speech = max(smooth - noise, 1.0)
            floor += (0.005 if speech >= floor else 0.5) * (speech - floor)
            peak *= 0.85
            unmasked = speech if speech >= 0.85 * peak else 0.2 * peak
            peak = max(peak, speech)
            gains[t, band] = min(max(max(unmasked, floor) / max(smooth, 1e-30), 0.05), 20.0)
    cleaned = np.empty((frames, bands))
    for t in range(frames):
        for band in range(bands):
            low, high = max(band - 4, 0), min(band + 5, bands)
            total = 0.0
            for other in range(low, high):
                total += gains[t, other]
            cleaned[t, band] = energies[t, band] * total / (high - low)
    return cleaned
