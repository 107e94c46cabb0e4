"""What the codecs of browsers, messengers and telephones do to speech. Every sound keeps its time."""

from __future__ import annotations

import io

import numpy as np
import soundfile

from ..formats.audio import RATE, resample

# libsndfile's container and encoding, and the sampling rate.
CODECS = {
    "mp3": ("MP3", "MPEG_LAYER_III", RATE),
    "opus": ("OGG", "OPUS", RATE),
    "gsm": ("WAV", "GSM610", 8000),
    "mu_law": ("WAV", "ULAW", 8000),
}


def through_codec(samples: np.ndarray, codec: str, compression: float) -> np.ndarray:
    """`compression` is from 0 to under 1, and counts for the codecs whose bit rate can be set."""
    container, encoding, rate = CODECS[codec]
    scale, file = 0.7 / max(np.abs(samples).max(), 1e-12), io.BytesIO()
    level = None if container == "WAV" else compression
    soundfile.write(
        file, resample(samples * scale, RATE, rate), rate, encoding, None, container, compression_level=level
    )
    file.seek(0)
    decoded = resample(soundfile.read(file)[0], rate, RATE)[: len(samples)] / scale
    return np.pad(decoded, (0, len(samples) - len(decoded)))
