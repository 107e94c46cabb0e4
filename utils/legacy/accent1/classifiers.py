"""The acoustic model of format 1: local classifiers of gaps and nuclei."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...accent.acoustic_model import AcousticModel, Speech, TypeEvidence
from ...formats.arrays import Arrays, unnest
from ...learn.ensemble import Ensemble
from ...learn.named import Columns, rows_of
from ...mora.cues import around, gap_features, nucleus_features
from .contour import contour_of

# The file has no names, so the order of these and of the columns of `cues` is part of the format.
_KINDS = "lengthens nasal closure glide bare voiceless_onset obstruent_onset high_vowel".split()


@dataclass(frozen=True)
class LocalClassifiers(AcousticModel):
    gaps: Ensemble
    nucleus: Ensemble
    gap_prior: float

    def boundary_evidence(self, speech: Speech) -> np.ndarray:
        columns = gap_features(contour_of(speech.tracks, speech.alignment.timing))
        columns |= rows_of(around(_kinds(speech), range(3)), slice(-1))
        return self.gaps.predict(_matrix(columns)) - self.gap_prior

    def hear(self, speech: Speech, edges: Sequence[int]) -> list[TypeEvidence]:
        contour = contour_of(speech.tracks, speech.alignment.timing)
        phrases = [nucleus_features(contour, a, b, _kinds(speech)) for a, b in zip(edges, edges[1:], strict=False)]
        scores = [np.append(0.0, self.nucleus.predict(_matrix(columns))) for columns in phrases]
        return [TypeEvidence(own - np.logaddexp.reduce(own), np.zeros(len(own))) for own in scores]

    @classmethod
    def unpack(cls, arrays: Arrays) -> LocalClassifiers:
        return cls(Ensemble(unnest("gaps", arrays)), Ensemble(unnest("nucleus", arrays)), float(arrays["gap_prior"]))


def _matrix(columns: Columns) -> np.ndarray:
    """In double precision, as its trees' thresholds are."""
    return np.array(list(columns.values()), float).T


def _kinds(speech: Speech) -> Columns:
    return {name: speech.prosody.kinds[name] for name in _KINDS}
