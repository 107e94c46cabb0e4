"""Recordings without manual labels as training examples, labelled by the text model."""

from __future__ import annotations

import numpy as np

from ..mora.examples import TrainingExample
from .acoustic_model import Speech
from .labeller import Labelling

# The share of phrases that a speaker says with a type that the text does not expect.
_DEPARTURES = 0.04


def with_departures(chances: np.ndarray) -> np.ndarray:
    return (1 - _DEPARTURES) * chances + _DEPARTURES / len(chances)


def model_labelled(labelling: Labelling, speech: Speech, confident: float, speaker: str = "") -> TrainingExample:
    """A phrase counts if its ends are so probable. Its type is left as open as the labelling leaves it."""
    phrases, alignment = labelling.phrases, speech.alignment
    types = [with_departures(phrase.type_chances) for phrase in phrases]
    weights = [p.span_chance * (p.span_chance >= confident and alignment.fits(p.start, p.stop)) for p in phrases]
    boundaries = {
        edge: chance
        for edge, chance in labelling.boundary_chances.items()
        if edge not in labelling.pauses and edge not in alignment.unsaid
    }
    return TrainingExample(speech.prosody, labelling.edges, types, weights, boundaries, speaker)
