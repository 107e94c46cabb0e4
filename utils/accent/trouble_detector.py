"""Hearing what is wrong with a recording itself. It needs no text, so it can explain a refusal too."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import fft

from ..dsp.melody import SHIFT_SECONDS, Melody
from ..formats.arrays import Arrays
from ..formats.audio import RATE
from ..formats.onnx_session import open_session
from ..troubles import LEARNT_CAUSES, WHISPER, RecordingWarning

CAUSES = (*LEARNT_CAUSES, WHISPER)
INPUT, OUTPUT = "frames", "odds"

_WINDOW, _SHIFT = 512, round(SHIFT_SECONDS * RATE)
_BAND_EDGES = np.unique(np.geomspace(3, _WINDOW // 2 - 16, 26).astype(int))
_FLOOR_DB = 70
# Training sees no more than a sentence, and a maximum grows with the length. So it listens in pieces.
LONGEST_FRAMES = 400


@dataclass(frozen=True)
class TroubleDetector:
    graph: bytes
    # Log odds, by CAUSES.
    thresholds: np.ndarray

    def odds(self, frames: np.ndarray) -> np.ndarray:
        pieces = np.array_split(frames.astype(np.float32), -(-len(frames) // LONGEST_FRAMES))
        return np.mean([self._session.run(None, {INPUT: piece[None]})[0][0] for piece in pieces], axis=0)

    def warnings(self, samples: np.ndarray, melody: Melody) -> list[RecordingWarning]:
        heard = self.odds(trouble_frames(samples, melody)) > self.thresholds
        return [RecordingWarning.of(cause) for cause, found in zip(CAUSES, heard, strict=True) if found]

    @cached_property
    def _session(self) -> Any:
        return open_session(self.graph)

    def pack(self) -> Arrays:
        return {"onnx": np.frombuffer(self.graph, np.uint8), "thresholds": self.thresholds}

    @classmethod
    def unpack(cls, arrays: Arrays) -> TroubleDetector:
        return cls(arrays["onnx"].tobytes(), arrays["thresholds"])


def trouble_frames(samples: np.ndarray, melody: Melody) -> np.ndarray:
    """For each frame of the melody: band levels, how much of it is near the peak, voicing, and the pitch's leaps."""
    padded = np.pad(samples / max(np.abs(samples).max(), 1e-9), (_WINDOW // 2, 2 * _WINDOW))
    frames = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::_SHIFT][: len(melody.f0)]
    powers = np.add.reduceat(np.abs(fft.rfft(frames * np.hanning(_WINDOW))) ** 2, _BAND_EDGES, axis=1)
    levels = 10 * np.log10(powers / (powers.max() + 1e-20) + 10 ** (-_FLOOR_DB / 10))
    octaves, voiced = np.log2(melody.f0.astype(float)), melody.voicing > 0.5
    usual = np.median(octaves[voiced]) if voiced.any() else 0.0
    others = (
        *(np.sqrt((np.abs(frames) > share).mean(axis=1)) * 4 for share in (0.6, 0.9)),
        2 * melody.voicing - 1,
        voiced * 3 * np.abs(octaves - usual).clip(0, 1),
        voiced * 8 * np.abs(np.diff(octaves, prepend=octaves[0])).clip(0, 0.4),
    )
    changes = np.diff(levels, axis=0, prepend=levels[:1]).clip(-20, 20) / 6
    return np.column_stack([levels / 18 + 2, changes, *others]).astype(np.float16)
