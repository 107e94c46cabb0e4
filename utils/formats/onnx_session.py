"""Opening an ONNX file to run."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..errors import require


def open_session(model: Path | bytes) -> Any:
    runtime = require("onnxruntime")
    options = runtime.SessionOptions()
    # Jobs run side by side, one to a core.
    options.intra_op_num_threads = 1
    return runtime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
