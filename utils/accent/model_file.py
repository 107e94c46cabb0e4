"""The shipped system as one file, in every format."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path

from ..dsp.tracks import TrackSettings
from ..formats.arrays import nest, read_arrays, unnest, write_arrays
from .acoustic_model import Calibration, NetworkModel
from .format1.classifiers import LocalClassifiers
from .format1.text_model import TaggingModel
from .fusion import FusionWeights
from .labeller import Labeller
from .text_model import RankingModel

_KIND = "accent model"


def save_labeller(path: Path, labeller: Labeller) -> None:
    text, acoustic = labeller.text, labeller.acoustic
    assert isinstance(text, RankingModel) and isinstance(acoustic, NetworkModel)
    header = {
        "features": asdict(labeller.features),
        "fusion": asdict(labeller.fusion),
        "calibration": asdict(acoustic.calibration),
        "local_inputs": acoustic.local[0].names,
        "wrong_below": labeller.wrong_below,
        "alone_wrong_below": labeller.alone_wrong_below,
        "review_below": labeller.review_below,
    }
    write_arrays(path, _KIND, header, nest("text", text.pack()) | nest("acoustic", acoustic.pack()))


def load_labeller(path: Path) -> Labeller:
    header, arrays = read_arrays(path, _KIND)
    features = TrackSettings(**header["features"])
    if "trust" in header:
        acoustic = LocalClassifiers.unpack(unnest("ear0", arrays)) if header["ears"] else None
        return Labeller(features, TaggingModel.unpack(arrays), acoustic, FusionWeights(**header["trust"]))
    return Labeller(
        features,
        RankingModel.unpack(unnest("text", arrays)),
        NetworkModel.unpack(unnest("acoustic", arrays), header["local_inputs"], Calibration(**header["calibration"])),
        FusionWeights(**header["fusion"]),
        **{name: header[name] for name in ("wrong_below", "alone_wrong_below", "review_below")},
    )
