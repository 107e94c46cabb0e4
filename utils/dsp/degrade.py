"""What rooms, microphones and telephones do to speech."""

from __future__ import annotations

import numpy as np

from ..formats.audio import RATE, resample


def with_noise(samples: np.ndarray, snr_db: float, rng: np.random.Generator, slope: float = 1.0) -> np.ndarray:
    """Add noise whose power falls as 1/f^slope: 0 is white and 1 pink. The ratio is to the speech, pauses aside."""
    frequencies = np.maximum(np.fft.rfftfreq(len(samples), 1 / RATE), 100.0)
    noise = np.fft.irfft(np.fft.rfft(rng.standard_normal(len(samples))) * frequencies ** (-slope / 2), len(samples))
    return samples + noise * np.sqrt(_speech_power(samples) / noise.var() / 10 ** (snr_db / 10))


def with_other_talker(samples: np.ndarray, talker: np.ndarray, below_db: float, rng: np.random.Generator) -> np.ndarray:
    """Someone else talks throughout, so much more quietly."""
    behind = np.resize(np.roll(talker, rng.integers(len(talker))), len(samples))
    if not talker.any():
        return samples
    return samples + behind * np.sqrt(_speech_power(samples) / _speech_power(talker) / 10 ** (below_db / 10))


def _speech_power(samples: np.ndarray) -> float:
    block = RATE // 50
    powers = (samples[: len(samples) // block * block].reshape(-1, block) ** 2).mean(axis=1)
    return powers[powers >= powers.max() / 1000].mean()


def narrowband(samples: np.ndarray) -> np.ndarray:
    return resample(resample(samples, RATE, 8000), 8000, RATE)


# The conditions under which every shipped model is also measured. The noise is pink.
TEST_CONDITIONS = {
    "8khz": lambda samples, rng: narrowband(samples),
    "snr20": lambda samples, rng: with_noise(samples, 20, rng),
    "snr10": lambda samples, rng: with_noise(samples, 10, rng),
}
