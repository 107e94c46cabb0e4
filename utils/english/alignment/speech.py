"""One utterance cut to its speech, as the phone models hear it."""

from __future__ import annotations

import numpy as np

from ...formats.audio import RATE
from ..acoustic.sphinx import frontend

_MARGIN_SECONDS = 0.2
_LEVEL = 3000.0
# Stands in for the room where a clip has none: the model has never heard digital silence.
_DITHER = 4.0
# A frame's label belongs to the middle 10 ms of its 25.6 ms window.
_FRAME_LEAD_SECONDS = 0.008


class Speech:
    """Level, margins and dither are fixed, so neither gain nor the silence around a clip matters."""

    def __init__(self, samples: np.ndarray, start: float, end: float) -> None:
        self.start, self.end = start, end
        margin = round(_MARGIN_SECONDS * RATE)
        first, stop = round(start * RATE), round(end * RATE)
        cut = np.pad(samples, (margin, margin + RATE // 10))[first : stop + 2 * margin]
        cut = cut * (_LEVEL / max(cut[margin:-margin].std(), 1e-12))
        self._spectra = frontend.power_spectra(cut + _DITHER * np.random.default_rng(0).standard_normal(len(cut)))
        self._cepstra: dict[float, np.ndarray] = {}

    def features(self, warp: float = 1.0) -> np.ndarray:
        if warp not in self._cepstra:
            self._cepstra[warp] = frontend.mel_cepstra(self._spectra, warp)
        cepstra = self._cepstra[warp]
        return frontend.with_dynamics(cepstra - cepstra.mean(axis=0))

    def seconds(self, frame: int) -> float:
        return self.start - _MARGIN_SECONDS + _FRAME_LEAD_SECONDS + frame * frontend.SHIFT_SECONDS

    def frame(self, seconds: float) -> int:
        return int(np.clip(round((seconds - self.seconds(0)) / frontend.SHIFT_SECONDS), 0, len(self._spectra) - 1))
