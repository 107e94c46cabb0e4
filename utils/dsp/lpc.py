"""LPC mel-cepstra for all frames at once. pysptk, frame by frame, is the reference."""

from __future__ import annotations

from functools import cache

import numba
import numpy as np

# Long enough that cutting the LPC cepstrum here leaves the low mel-cepstra unchanged.
_CEPSTRUM_ORDER = 40


def lpc_mel_cepstra(windowed: np.ndarray, lpc_order: int, order: int, alpha: float) -> np.ndarray:
    """Mel-cepstra 1..order, shape (frames, order), of windowed frames. A silent frame gives zeros."""
    return _lpc_cepstra(np.ascontiguousarray(windowed, np.float64), lpc_order) @ _warping(order, alpha)


@cache
def _warping(order: int, alpha: float) -> np.ndarray:
    """Oppenheim's frequency transform, which is linear in the cepstrum: row n is the image of c[n + 1]."""
    images = np.zeros((_CEPSTRUM_ORDER + 1, order + 1))
    images[0, 0] = 1.0
    for n in range(1, _CEPSTRUM_ORDER + 1):
        before, image = images[n - 1], images[n]
        image[0] = alpha * before[0]
        image[1] = (1 - alpha * alpha) * before[0] + alpha * before[1]
        for m in range(2, order + 1):
            image[m] = before[m - 1] + alpha * (before[m] - image[m - 1])
    return images[1:, 1:]


@numba.njit(cache=True, fastmath=True)
def _lpc_cepstra(frames: np.ndarray, order: int) -> np.ndarray:
    count, length = frames.shape
    cepstra = np.zeros((count, _CEPSTRUM_ORDER))
    correlation, predictor, previous = np.empty(order + 1), np.empty(order + 1), np.empty(order + 1)
    for t in range(count):
        frame, cepstrum = frames[t], cepstra[t]
        for lag in range(order + 1):
            later, total = frame[lag:], 0.0
            for n in range(length - lag):
                total += frame[n] * later[n]
            correlation[lag] = total
        predictor[:] = 0.0
        error = correlation[0]
        for m in range(1, order + 1):
            if error <= 1e-12 * correlation[0]:
                break
            residual = correlation[m]
            for k in range(1, m):
                residual -= predictor[k] * correlation[m - k]
                previous[k] = predictor[k]
            reflection = residual / error
            for k in range(1, m):
                predictor[k] -= reflection * previous[m - k]
            predictor[m] = reflection
            error *= 1 - reflection * reflection
        for n in range(1, _CEPSTRUM_ORDER + 1):
            total = 0.0
            for k in range(max(1, n - order), n):
                total += k * cepstrum[k - 1] * predictor[n - k]
            cepstrum[n - 1] = total / n + (predictor[n] if n <= order else 0.0)
    return cepstra
