"""The models that a speaker is read against, and how native speakers came out under them."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np

from ..dsp.tracks import TrackSettings
from ..english.alignment.aligner import AlignSettings
from ..formats.arrays import read_arrays, write_arrays
from ..hsmm.model import UnitSet
from .vowel_models import VowelModels

_KIND = "habits model"


@dataclass(frozen=True)
class Native:
    speaker: str
    # Most of the words were said alone.
    isolated: bool
    # One for each cue.
    weights: list[float]
    strengths: list[float]


@dataclass(frozen=True)
class HabitsModel:
    features: TrackSettings
    # Only a model of format 1 or 2 has these, for the Sphinx alignment that its norms rest on.
    align: AlignSettings | None
    vowels: VowelModels
    min_words: int
    bootstrap: int
    # Stage 6 adds them.
    natives: list[Native] = field(default_factory=list)

    def native_strengths(self, isolated: bool) -> np.ndarray:
        """Stress is weaker in running speech, so like is compared with like where the model has both."""
        alike = [native for native in self.natives if native.isolated == isolated] or self.natives
        return np.mean([native.strengths for native in alike], axis=0) if alike else np.zeros(4)

    def save(self, path: Path) -> None:
        vowels, arrays = self.vowels.units.pack()
        header = {
            **vars(self),
            "features": asdict(self.features),
            "align": self.align and asdict(self.align),
            "vowels": vowels,
        }
        write_arrays(path, _KIND, header | {"natives": list(map(asdict, self.natives))}, arrays)

    @classmethod
    def load(cls, path: Path) -> HabitsModel:
        header, arrays = read_arrays(path, _KIND)
        settings = TrackSettings(**header["features"]), header["align"] and AlignSettings(**header["align"])
        vowels = VowelModels(UnitSet.unpack(header["vowels"], arrays))
        return cls(
            *settings, vowels, header["min_words"], header["bootstrap"], [Native(**n) for n in header["natives"]]
        )
