"""Continuous measures of each mora, which keep the steps in pitch that the shape codes throw away."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .prosody import Prosody

POINTS = ("early", "middle", "late")
MANNERS = ("voicing", "power", "length", "consonant_share")

# A voice is taken to move by about this many semitones until it shows otherwise.
_USUAL_SPREAD = 2.0


@dataclass(frozen=True)
class Contour:
    # (morae, POINTS): pitch in each mora's vowel, from the utterance's median, in units of its spread.
    pitch: np.ndarray
    # (morae, MANNERS)
    manner: np.ndarray
    # Seconds of pause before each mora, and after the last; the ends count as long pauses.
    pauses: np.ndarray
    spread: float

    @property
    def level(self) -> np.ndarray:
        return self.pitch[:, 1:].mean(axis=1)

    @classmethod
    def of(cls, semitones: np.ndarray, voicing: np.ndarray, power: np.ndarray, spans: np.ndarray) -> Contour:
        spread = float(np.hypot(semitones.std(), _USUAL_SPREAD) / np.sqrt(2))
        lengths = spans[:, 2] - spans[:, 0] + 0.01
        manner = (
            voicing,
            np.maximum(power - np.percentile(power, 80), -6) / 2,
            np.log(lengths / np.median(lengths)),
            (spans[:, 1] - spans[:, 0]) / lengths,
        )
        pauses = np.concatenate([[1.0], (spans[1:, 0] - spans[:-1, 2]).clip(0, 1), [1.0]])
        return cls(semitones / spread, np.column_stack(manner), pauses, spread)


def vowel_points(spans: np.ndarray) -> np.ndarray:
    """The times of each mora's POINTS."""
    return spans[:, 1:2] + np.array([0.1, 0.5, 0.9]) * (spans[:, 2:] - spans[:, 1:2])


def contour_of(prosody: Prosody) -> Contour:
    times = vowel_points(prosody.spans)
    semitones, voicing = prosody.pitch_at(times), np.interp(times, prosody.times, prosody.voicing).mean(axis=1)
    return Contour.of(semitones - np.median(semitones), voicing, prosody.power, prosody.spans)
