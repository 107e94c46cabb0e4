"""Format 2's acoustic model, which averages the contour network with local classifiers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...accent.acoustic_model import NetworkModel, Speech
from ...formats.arrays import Arrays, unnest
from ...learn.ensemble import Ensemble
from ...learn.named import NamedEnsemble
from ...mora.nucleus import LOCAL_SHARE, phrase_cues, type_scores


@dataclass(frozen=True)
class BlendedModel(NetworkModel):
    local: tuple[NamedEnsemble, ...] = ()

    def type_scores(self, speech: Speech, edges: Sequence[int]) -> list[np.ndarray]:
        pairs = zip(
            super().type_scores(speech, edges), type_scores(self.local, phrase_cues(speech.prosody, edges)), strict=True
        )
        return [(1 - LOCAL_SHARE) * whole + LOCAL_SHARE * local for whole, local in pairs]


def local_classifiers(arrays: Arrays, names: Sequence[str], count: int) -> tuple[NamedEnsemble, ...]:
    return tuple(NamedEnsemble(tuple(names), Ensemble(unnest(f"local{number}", arrays))) for number in range(count))
