"""What a vowel sounds like, judged from the audio alone and not from the dictionary's vowel."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .posteriors import PHONE_NUMBERS, Posteriors
from .sphinx.model import sphinx_model

VOWEL_GROUPS = ("AH", "IH", "ER", "IY", "EH AE", "AA AO", "UH UW", "OW", "EY", "AY AW OY")
_VOWELS = " ".join(VOWEL_GROUPS).split()
_MEMBERS = np.array([[vowel in group.split() for vowel in _VOWELS] for group in VOWEL_GROUPS], float)
_STATES = 2 * np.array([PHONE_NUMBERS[vowel] for vowel in _VOWELS])


def heard_quality(posteriors: Posteriors, frames: slice) -> tuple[float, ...]:
    """The share of each of `VOWEL_GROUPS` in some frames, by the acoustic network."""
    states = np.exp(posteriors.states[frames])
    shares = (states[:, _STATES] + states[:, _STATES + 1]).sum(axis=0)
    return tuple((_MEMBERS @ shares / shares.sum()).round(3).tolist())


def vowel_quality(features: np.ndarray, spans: Sequence[tuple[int, int]]) -> np.ndarray:
    """The same by the Sphinx model, for each span of frames. Shape (spans, groups)."""
    model = sphinx_model()
    # Six frames of each vowel, two for each state, so that length does not sharpen the shares.
    frames = np.concatenate([np.linspace(start, max(stop - 1, start), 8)[1:-1].round() for start, stop in spans])
    senones = np.array([model.unit(vowel)[0] for vowel in _VOWELS]).ravel()
    scores = model.scores(features[frames.astype(int)], senones).reshape(len(_VOWELS), 3, len(spans), 3, 2)
    fits = np.einsum("vsnsf->nv", scores) / 6
    shares = np.exp(fits - fits.max(axis=1, keepdims=True))
    return (shares / shares.sum(axis=1, keepdims=True)) @ _MEMBERS.T
