"""Folders of room impulse responses or of background noise: audio files, or the Aachen database's MATLAB files."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from scipy.io import loadmat

from ...utils.errors import InritsuError
from ...utils.formats.audio import MAX_SECONDS, RATE, audio_seconds, read_audio, resample
from ...utils.formats.utterance import AUDIO_SUFFIXES

_AIR_RATE = 48000
# What is left of a response once all but this share of its energy has come is the measurement's noise.
_TAIL_SHARE = 1e-5


def sound_files(root: Path) -> list[Path]:
    if not (paths := sorted(p for p in root.rglob("[!.]*") if p.suffix.lower() in (*AUDIO_SUFFIXES, ".mat"))):
        raise InritsuError("missing_file", f"{root}: no audio or .mat file in it. Check phones.rooms and phones.noise.")
    return paths


def read_noise(path: Path) -> np.ndarray:
    """Its first two minutes."""
    samples = read_audio(path, 0.0, min(audio_seconds(str(path)), MAX_SECONDS - 1))
    if not samples.any():
        raise InritsuError("bad_audio", f"{path}: it is silent. Take it out of the folder.")
    return samples.astype(np.float32)


def read_room(path: Path) -> np.ndarray:
    response = _air_response(path) if path.suffix.lower() == ".mat" else read_noise(path)
    energy = np.cumsum(response**2)
    return response[: np.searchsorted(energy, (1 - _TAIL_SHARE) * energy[-1]) + 1]


def _air_response(path: Path) -> np.ndarray:
    try:
        return resample(loadmat(path)["h_air"].ravel().astype(np.float64), _AIR_RATE, RATE)
    # scipy has several errors for a damaged file.
    except Exception:
        raise InritsuError(
            "bad_audio", f"{path}: not an impulse response with the variable h_air. Convert it to WAV, or remove it."
        ) from None
