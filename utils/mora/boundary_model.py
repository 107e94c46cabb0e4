"""The shipped detector of boundaries: a local classifier of gaps, and the network over the whole utterance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..formats.arrays import nest, read_arrays, unnest, write_arrays
from ..learn.ensemble import Ensemble, EnsembleSettings
from ..learn.named import NamedEnsemble, fit_named, stacked
from .contour import contour_of
from .cues import gap_features
from .examples import TrainingExample, varied_copies
from .inputs import Inputs
from .loading import unpack_network
from .network import ContourNetwork
from .nucleus import LOCAL_SHARE
from .prosody import Prosody
from .training import NetworkSettings

_KIND = "mora boundary model"


@dataclass(frozen=True)
class BoundaryModel:
    local: NamedEnsemble
    network: ContourNetwork

    def local_odds(self, prosody: Prosody) -> np.ndarray:
        """The log odds of a boundary at each gap between morae, from pitch, power and timing alone."""
        return self.local.predict(gap_features(contour_of(prosody)))

    def odds(self, prosody: Prosody) -> np.ndarray:
        return LOCAL_SHARE * self.local_odds(prosody) + (1 - LOCAL_SHARE) * self.network.boundary_odds(Inputs(prosody))

    def save(self, path: Path) -> None:
        arrays = nest("local", self.local.ensemble.arrays) | nest("network", self.network.pack())
        write_arrays(path, _KIND, {"local_inputs": self.local.names}, arrays)

    @classmethod
    def load(cls, path: Path) -> BoundaryModel:
        header, arrays = read_arrays(path, _KIND)
        local = NamedEnsemble(tuple(header["local_inputs"]), Ensemble(unnest("local", arrays)))
        return cls(local, unpack_network(unnest("network", arrays)))


def train_boundary_model(
    examples: Sequence[TrainingExample],
    local: EnsembleSettings,
    network: NetworkSettings,
    *,
    members: int,
    copies: int,
    seed: int,
) -> BoundaryModel:
    """Each example says of all its gaps, in order, whether they are boundaries."""
    from .torch_network import train_network

    rows = stacked([gap_features(contour_of(example.prosody)) for example in examples])
    targets = np.array([cut for example in examples for cut in example.boundaries.values()], bool)
    varied = [*examples, *varied_copies(examples, copies, np.random.default_rng(seed))]
    return BoundaryModel(fit_named(rows, targets, local, seed), train_network(varied, network, members, seed))
