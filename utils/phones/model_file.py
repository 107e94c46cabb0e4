"""Writing the acoustic model's ONNX file."""

from __future__ import annotations

from pathlib import Path

import onnx

from ..english.acoustic.model import METADATA_KEY, Description
from ..formats.atomic import atomic_path


def write_model(path: Path, graph: onnx.ModelProto, description: Description) -> None:
    onnx.helper.set_model_props(graph, {METADATA_KEY: description.to_metadata()})
    with atomic_path(path) as scratch:
        scratch.write_bytes(graph.SerializeToString())
