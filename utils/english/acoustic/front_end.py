"""What Whisper's encoder is given: the speech cut from its recording, as log mel spectra."""

from __future__ import annotations

from functools import cache

import numpy as np

from ...formats.audio import RATE

FRAME_SECONDS = 0.02
FRAME_SAMPLES = 320

_WINDOW, _HOP = 400, 160
_LEAD_SECONDS, _TAIL_SECONDS = 0.2, 0.3
_LEVEL = 0.05


def speech_cut(samples: np.ndarray, start: float, end: float) -> np.ndarray:
    """Level and margins are fixed, so neither gain nor the silence around a clip matters."""
    lead, tail = round(_LEAD_SECONDS * RATE), round(_TAIL_SECONDS * RATE)
    first, stop = round(start * RATE), round(end * RATE)
    cut = np.pad(samples, (lead, tail + RATE // 10))[first : stop + lead + tail]
    return levelled(cut, cut[lead:-tail])


def levelled(samples: np.ndarray, speech: np.ndarray) -> np.ndarray:
    """Scaled so that `speech`, a part of the samples, has the level that the networks expect."""
    return samples * (_LEVEL / max(speech.std(), 1e-12))


def origin_of(start: float) -> float:
    """The time in the recording of the middle of a cut's frame 0. It may be negative."""
    return start - _LEAD_SECONDS


def log_mels(samples: np.ndarray, bands: int = 80, warp: float = 1.0) -> np.ndarray:
    """Shape (frames of 10 ms, bands), for a whole number of the encoder's frames. `warp` scales all frequencies."""
    count = 2 * (len(samples) // FRAME_SAMPLES)
    padded = np.pad(samples, _WINDOW // 2, mode="reflect")
    frames = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::_HOP][:count]
    spectra = np.fft.rfft(frames * np.hanning(_WINDOW + 1)[:-1])
    levels = np.log10(np.maximum((spectra.real**2 + spectra.imag**2) @ _mel_filters(bands, warp), 1e-10))
    return ((np.maximum(levels, levels.max() - 8) + 4) / 4).astype(np.float32)


@cache
def _mel_filters(bands: int, warp: float) -> np.ndarray:
    """Triangles of equal area on Slaney's scale, which is linear up to 1 kHz, its 15th mel."""
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(RATE / 2000) / step, bands + 2)
    edges = np.where(mels < 15, mels * 1000 / 15, 1000 * np.exp(step * (mels - 15)))
    bins = np.fft.rfftfreq(_WINDOW, 1 / RATE) * warp
    return np.array([np.interp(bins, edges[i : i + 3], [0, 2 / (edges[i + 2] - edges[i]), 0]) for i in range(bands)]).T
