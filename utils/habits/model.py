"""The models that a speaker is read against, and how native speakers came out under them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..dsp.tracks import Tracks, TrackSettings
from ..english.aligner import AlignSettings
from ..english.alignment import AlignedWord
from ..formats.arrays import read_arrays, write_arrays
from ..stress.syllable_models import SyllableModels

_KIND = "habits model"


@dataclass(frozen=True)
class HabitsModel:
    features: TrackSettings
    align: AlignSettings
    syllables: SyllableModels
    min_words: int
    bootstrap: int
    # Each native's `speaker`, `isolated`, `weights` and `strengths`. Stage 6 adds them.
    natives: list[dict[str, Any]] = field(default_factory=list)

    def cue_scores(self, tracks: Tracks, words: Sequence[AlignedWord], position: int) -> np.ndarray:
        """Shape (hypotheses, cues)."""
        return self.syllables.hypotheses(self.syllables.frames(tracks, words, position)).cue_scores()

    def native_strengths(self, isolated: bool) -> np.ndarray:
        """Stress is weaker in running speech, so like is compared with like where the model has both."""
        alike = [native for native in self.natives if native["isolated"] == isolated] or self.natives
        return np.mean([native["strengths"] for native in alike], axis=0) if alike else np.zeros(4)

    def save(self, path: Path) -> None:
        syllables, arrays = self.syllables.pack()
        header = {**vars(self), "features": asdict(self.features), "align": asdict(self.align), "syllables": syllables}
        write_arrays(path, _KIND, header, arrays)

    @classmethod
    def load(cls, path: Path) -> HabitsModel:
        header, arrays = read_arrays(path, _KIND)
        settings = TrackSettings(**header["features"]), AlignSettings(**header["align"])
        syllables = SyllableModels.unpack(header["syllables"], arrays)
        return cls(*settings, syllables, header["min_words"], header["bootstrap"], header["natives"])
