"""The shipped acoustic model: the contour network, calibrated on held-out speakers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..dsp.melody import Melody
from ..dsp.tracks import Tracks
from ..japanese.aligner import Alignment
from ..mora.inputs import Inputs
from ..mora.network import ContourNetwork
from ..mora.prosody import Prosody
from ..troubles import RecordingWarning


@dataclass(frozen=True)
class Speech:
    """A recording, analysed and aligned."""

    alignment: Alignment
    tracks: Tracks
    melody: Melody
    warnings: Sequence[RecordingWarning] = ()

    @cached_property
    def prosody(self) -> Prosody:
        return Prosody.of(self.melody, self.tracks, self.alignment.timing)

    @cached_property
    def inputs(self) -> Inputs:
        return Inputs(self.prosody)


@dataclass(frozen=True)
class TypeEvidence:
    """One phrase's log probabilities of its types, after listening and before."""

    posterior: np.ndarray
    prior: np.ndarray


class AcousticModel(ABC):
    @abstractmethod
    def boundary_evidence(self, speech: Speech) -> np.ndarray:
        """The log likelihood ratio of a boundary after each mora but the last."""

    @abstractmethod
    def hear(self, speech: Speech, edges: Sequence[int]) -> list[TypeEvidence]: ...


@dataclass(frozen=True)
class Calibration:
    # On a voice that it has not heard, a network may be too sure or too timid, and misjudge the share of flat phrases.
    sharpness: float = 1.0
    flat_bias: float = 0.0
    # The log odds of a boundary between words before listening, which the text model knows better.
    gap_prior: float = 0.0

    def applied(self, scores: np.ndarray, *, alone: bool = False) -> np.ndarray:
        """The bias is that of sentences. A phrase that is said `alone` is learnt with its types balanced."""
        scores = self.sharpness * scores + (not alone) * self.flat_bias * (np.arange(len(scores)) == 0)
        return scores - np.logaddexp.reduce(scores)


@dataclass(frozen=True)
class NetworkModel(AcousticModel):
    # One member for each fold of the training speakers.
    network: ContourNetwork
    calibration: Calibration = Calibration()

    def boundary_evidence(self, speech: Speech) -> np.ndarray:
        return self.network.boundary_odds(speech.inputs) - self.calibration.gap_prior

    def hear(self, speech: Speech, edges: Sequence[int]) -> list[TypeEvidence]:
        pairs = zip(self.type_scores(speech, edges), self.network.type_priors(speech.inputs, edges), strict=True)
        return [TypeEvidence(self.calibration.applied(own, alone=len(edges) == 2), prior) for own, prior in pairs]

    def type_scores(self, speech: Speech, edges: Sequence[int]) -> list[np.ndarray]:
        return self.network.type_scores(speech.inputs, edges)

    def member(self, fold: int) -> NetworkModel:
        """The part that has not heard this fold's speakers."""
        return replace(self, network=replace(self.network, members=(self.network.members[fold],)))
