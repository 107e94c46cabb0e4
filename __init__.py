"""Inritsu: recipes and models for speech prosody.

The names in `__all__` are the whole public API. They are imported on first use, so that
`import inritsu` and `inritsu --help` are quick.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .steps.api.stress import StressResult, WordStress, stress
    from .utils.errors import InritsuError

__all__ = ["InritsuError", "StressResult", "WordStress", "stress"]

_HOMES = {
    "utils.errors": ("InritsuError",),
    "steps.api.stress": ("stress", "StressResult", "WordStress"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module '{__name__}' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
