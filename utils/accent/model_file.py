"""The shipped system as one file, in every format."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path

from ..dsp.tracks import TrackSettings
from ..formats.arrays import Arrays, nest, read_arrays, unnest, write_arrays
from ..formats.text import JsonObject
from ..mora.loading import unpack_network
from .acoustic_model import Calibration, NetworkModel
from .fusion import FusionWeights
from .labeller import Labeller
from .ranking_model import RankingModel
from .trouble_detector import TroubleDetector

_KIND = "accent model"
_THRESHOLDS = ("wrong_below", "alone_wrong_below", "review_below")


def save_labeller(path: Path, labeller: Labeller) -> None:
    text, acoustic = labeller.text, labeller.acoustic
    assert isinstance(text, RankingModel) and isinstance(acoustic, NetworkModel) and labeller.troubles
    sources, arrays = text.pack()
    header = {
        "features": asdict(labeller.features),
        "fusion": asdict(labeller.fusion),
        "calibration": asdict(acoustic.calibration),
        **sources,
        **{name: getattr(labeller, name) for name in _THRESHOLDS},
    }
    heard = nest("acoustic.network", acoustic.network.pack()) | nest("troubles", labeller.troubles.pack())
    write_arrays(path, _KIND, header, nest("text", arrays) | heard)


def load_labeller(path: Path) -> Labeller:
    header, arrays = read_arrays(path, _KIND)
    features = TrackSettings(**header["features"])
    if "trust" in header:
        return _format_1(features, header, arrays)
    network, calibration = unpack_network(unnest("acoustic.network", arrays)), Calibration(**header["calibration"])
    chosen = {"fusion": FusionWeights(**header["fusion"]), **{name: header[name] for name in _THRESHOLDS}}
    if "local_inputs" in header:
        from ..legacy.accent2.acoustic_model import BlendedModel, local_classifiers
        from ..legacy.accent2.text_model import RankingModel as OneSourceModel

        local = local_classifiers(unnest("acoustic", arrays), header["local_inputs"], len(network.members))
        return Labeller(
            features, OneSourceModel.unpack(unnest("text", arrays)), BlendedModel(network, calibration, local), **chosen
        )
    text, troubles = (
        RankingModel.unpack(header, unnest("text", arrays)),
        TroubleDetector.unpack(unnest("troubles", arrays)),
    )
    return Labeller(features, text, NetworkModel(network, calibration), troubles=troubles, **chosen)


def _format_1(features: TrackSettings, header: JsonObject, arrays: Arrays) -> Labeller:
    from ..legacy.accent1.classifiers import LocalClassifiers
    from ..legacy.accent1.text_model import TaggingModel

    acoustic = LocalClassifiers.unpack(unnest("ear0", arrays)) if header["ears"] else None
    return Labeller(features, TaggingModel.unpack(arrays), acoustic, FusionWeights(**header["trust"]))
