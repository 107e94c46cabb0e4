"""Opening a gop model of any released format."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InritsuError
from ..formats.arrays import read_arrays
from .scorer import MODEL_KIND, Scorer

if TYPE_CHECKING:
    from ..legacy.gop1.scorer import Format1Scorer
    from ..legacy.gop2.scorer import Format2Scorer


def load_scorer(path: Path, shipped_phones: Path) -> Scorer | Format2Scorer | Format1Scorer:
    header, arrays = read_arrays(path, MODEL_KIND)
    if header["format_version"] > 2:
        # Beside it, where its recipe keeps one, and the shipped one.
        places = (path.with_name("phones.onnx"), path.parent.parent / "4_train" / "phones.onnx", shipped_phones)
        return Scorer.unpack(header, arrays, places, path)
    if header["format_version"] == 2:
        from ..legacy.gop2.scorer import Format2Scorer

        return Format2Scorer.unpack(header, arrays)
    from ..legacy.gop1.scorer import Format1Scorer

    return Format1Scorer.unpack(header, arrays)


def load_format2_scorer(path: Path) -> Format2Scorer:
    from ..legacy.gop2.scorer import Format2Scorer

    header, arrays = read_arrays(path, MODEL_KIND)
    if header["format_version"] != 2:
        raise InritsuError("bad_model", f"{path}: not of format 2. Give a gop model of that format.")
    return Format2Scorer.unpack(header, arrays)
