"""Everything that the paper trains on one set of labelled recordings, its conventional rivals included."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...formats.arrays import nest, read_arrays, unnest, write_arrays
from ...hsmm.tied import TiedModel
from .acoustic import Transforms
from .conventional import GapGaussians
from .crfs import PaperCrfs

_KIND = "accent paper model"


@dataclass(frozen=True)
class PaperSystem:
    text: PaperCrfs
    acoustic: TiedModel
    # Those of the training speakers.
    transforms: dict[str, Transforms]
    # The conventional systems: a type CRF that also sees a contour cluster, and Gaussians for boundaries.
    contour_text: PaperCrfs
    contour_centres: np.ndarray
    gaussians: GapGaussians

    def save(self, path: Path) -> None:
        header, acoustic = self.acoustic.pack()
        arrays = (
            nest("acoustic", acoustic) | nest("text", self.text.pack()) | nest("contour_text", self.contour_text.pack())
        )
        arrays |= {"contour_centres": self.contour_centres, **nest("gaussians", vars(self.gaussians))}
        for number, blocks in enumerate(self.transforms.values()):
            arrays |= nest(f"speaker{number}", {str(k): block for k, block in enumerate(blocks)})
        write_arrays(path, _KIND, {"acoustic": header, "speakers": list(self.transforms)}, arrays)

    @classmethod
    def load(cls, path: Path) -> PaperSystem:
        header, arrays = read_arrays(path, _KIND)
        return cls(
            PaperCrfs.unpack(unnest("text", arrays)),
            TiedModel.unpack(header["acoustic"], unnest("acoustic", arrays)),
            {name: list(unnest(f"speaker{number}", arrays).values()) for number, name in enumerate(header["speakers"])},
            PaperCrfs.unpack(unnest("contour_text", arrays)),
            arrays["contour_centres"],
            GapGaussians(**unnest("gaussians", arrays)),
        )
