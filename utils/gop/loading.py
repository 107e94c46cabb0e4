"""Opening a gop model of any released format."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..formats.arrays import read_arrays
from .scorer import MODEL_KIND, Scorer

if TYPE_CHECKING:
    from .format1.scorer import Format1Scorer


def load_scorer(path: Path) -> Scorer | Format1Scorer:
    header, arrays = read_arrays(path, MODEL_KIND)
    if header["format_version"] > 1:
        return Scorer.unpack(header, arrays)
    from .format1.scorer import Format1Scorer

    return Format1Scorer.unpack(header, arrays)
