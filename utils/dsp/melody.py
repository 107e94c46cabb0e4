"""Pitch by SwiftF0, which the Japanese models hear, and `habits` checks its findings with.

It follows creak, noise and high voices where RAPT halves or doubles, and says how sure it is of each frame.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ..errors import require
from ..formats.audio import RATE

SHIFT_SECONDS = 0.016

_LOWEST_F0, _HIGHEST_F0 = 50.0, 1000.0
_VOICED = 0.5


@dataclass(frozen=True)
class Melody:
    # Columns: F0 in Hz, which every frame has, and the probability that the frame is voiced.
    matrix: np.ndarray

    @property
    def f0(self) -> np.ndarray:
        return self.matrix[:, 0]

    @property
    def voicing(self) -> np.ndarray:
        return self.matrix[:, 1]

    @property
    def times(self) -> np.ndarray:
        return np.arange(len(self.matrix)) * SHIFT_SECONDS

    def f0_at(self, times: np.ndarray) -> np.ndarray:
        """In Hz, and 0 where unvoiced."""
        nearest = np.rint(times / SHIFT_SECONDS).astype(int).clip(0, len(self.matrix) - 1)
        return np.where(self.voicing > _VOICED, self.f0, 0.0)[nearest]


def track_melody(samples: np.ndarray) -> Melody:
    levelled = samples * (0.5 / max(np.abs(samples).max(), 1e-9))
    found = _tracker().detect(levelled, RATE, _LOWEST_F0, _HIGHEST_F0)
    # Archives hold float32, and a command must see the very numbers that its recipe saw.
    return Melody(np.column_stack([found.pitch_hz, found.confidence]).astype(np.float32))


@cache
def _tracker() -> Any:
    return require("swift_f0").SwiftF0(threads=1, spin=False)
