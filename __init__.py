"""Inritsu: recipes and models for speech prosody.

The names in `__all__` are the whole public API. They are imported on first use, so that
`import inritsu` and `inritsu --help` are quick.
"""

from __future__ import annotations

import importlib
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .steps.api.accent import AccentResult, accent
    from .steps.api.common import CorrectedResult, Result
    from .steps.api.corrected import corrected
    from .steps.api.diff import DiffResult, diff
    from .steps.api.fetch import FetchResult, fetch
    from .steps.api.habits import HabitsResult, habits
    from .steps.api.match import MatchResult, match
    from .steps.api.run import RunResult, run
    from .steps.api.say import say
    from .steps.api.say_result import SayResult
    from .steps.api.score import ScoreResult, score
    from .steps.api.stress import StressResult, stress
    from .steps.api.validate import validate
    from .utils.errors import InritsuError

__all__ = [
    "AccentResult", "CorrectedResult", "DiffResult", "FetchResult", "HabitsResult", "InritsuError", "MatchResult",
    "Result", "RunResult", "SayResult", "ScoreResult", "StressResult", "accent", "corrected", "diff", "fetch", "habits",
    "match", "run", "say", "score", "stress", "validate",
]  # fmt: skip

# Compiled kernels must not be written into the installation, which may be shared or read-only.
_CACHE = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
os.environ.setdefault("NUMBA_CACHE_DIR", str(_CACHE / "inritsu" / "numba"))
# ONNX Runtime would otherwise report to its maker over the network, and keep a device id.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    command = name.removesuffix("Result").lower() or "common"
    module = "utils.errors" if name == "InritsuError" else f"steps.api.{command}"
    return getattr(importlib.import_module(f"{__name__}.{module}"), name)


def __dir__() -> list[str]:
    return __all__
