"""Opening a gop model of any released format."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..dsp.tracks import TrackSettings
from ..english.acoustic.model import model_places
from ..english.alignment.aligner import AlignSettings
from ..english.alignment.recording import ForcedAligner
from ..english.lexicon.lookup import Lexicon
from ..errors import InritsuError
from ..formats.arrays import read_arrays, unnest
from ..stress import detector
from .examination import Follower
from .examiner import Examiner
from .scorer import MODEL_KIND, Scorer

if TYPE_CHECKING:
    from ..legacy.gop1.scorer import Format1Scorer
    from ..legacy.gop2.scorer import Format2Scorer


def load_scorer(path: Path, phones: Path, stress: Path) -> Scorer | Format2Scorer | Format1Scorer:
    """`phones` is an acoustic model to try, besides those near the file. `stress` is the shipped detector."""
    header, arrays = read_arrays(path, MODEL_KIND)
    if header["format_version"] > 2:
        places = model_places(path, phones)
        own_header, own_arrays = header["detector"], unnest("detector", arrays)
        # A rater that was stored beside a detector of format 2 is joined with the shipped one instead.
        if "acoustic_model" not in own_header:
            own_header, own_arrays = read_arrays(stress, detector.MODEL_KIND)
        return Scorer(
            Examiner.unpack(header, arrays, places, path),
            detector.Detector.unpack(own_header, own_arrays, [*places, stress.with_name("phones.onnx")], path),
        )
    if header["format_version"] == 2:
        from ..legacy.gop2.scorer import Format2Scorer

        return Format2Scorer.unpack(header, arrays)
    from ..legacy.gop1.scorer import Format1Scorer

    return Format1Scorer.unpack(header, arrays)


def load_examiner(path: Path, phones: Path) -> Examiner:
    return Examiner.unpack(*read_arrays(path, MODEL_KIND), model_places(path, phones), path)


def format2_follower(
    scorer: Format2Scorer, features: TrackSettings, align: AlignSettings, examiner: Examiner
) -> Follower:
    from ..legacy.gop2.follower import Format2Follower

    return Format2Follower(scorer, ForcedAligner(features, align, Lexicon()), examiner)


def load_format2_scorer(path: Path) -> Format2Scorer:
    from ..legacy.gop2.scorer import Format2Scorer

    header, arrays = read_arrays(path, MODEL_KIND)
    if header["format_version"] != 2:
        raise InritsuError("bad_model", f"{path}: not of format 2. Give a gop model of that format.")
    return Format2Scorer.unpack(header, arrays)
