"""Opening a stress or match model of any released format."""

from __future__ import annotations

from pathlib import Path

from ..english.acoustic.model import model_places
from ..formats.arrays import read_arrays
from ..match import judge
from . import detector
from .judgement import StressModel


def load_detector(path: Path, phones: Path) -> StressModel:
    """`phones` is an acoustic model to try, besides those near the file."""
    header, arrays = read_arrays(path, detector.MODEL_KIND)
    if header["format_version"] > 2:
        return detector.Detector.unpack(header, arrays, model_places(path, phones), path)
    from ..legacy.stress2.detector import Format2Detector

    return Format2Detector.unpack(header, arrays)


def load_judge(path: Path, phones: Path) -> judge.MatchModel:
    header, arrays = read_arrays(path, judge.MODEL_KIND)
    if header["format_version"] > 2:
        own = detector.Detector.unpack(header["detector"], arrays, model_places(path, phones), path)
        return judge.Judge(own, header["calibration"])
    from ..legacy.stress2.match import Format2Judge

    return Format2Judge.unpack(header, arrays)
