"""The one error type that users see."""

from __future__ import annotations

import importlib
import warnings
from types import ModuleType


class InritsuError(Exception):
    """Input that cannot be used. The message names the item, the cause and the remedy."""

    def __init__(self, status: str, message: str) -> None:
        super().__init__(status, message)
        self.status = status
        self.message = message

    def __str__(self) -> str:
        return self.message


def require(module: str, extra: str | None = None) -> ModuleType:
    """Import a library late, and name the extra that brings it when it is missing."""
    try:
        with warnings.catch_warnings():
            # pysptk and pyworld warn about pkg_resources, which users can do nothing about.
            warnings.simplefilter("ignore")
            return importlib.import_module(module)
    except ImportError as error:
        target = f".[{extra}]" if extra else "."
        raise InritsuError(
            "missing_package",
            f"{module} cannot be imported ({error}). Run `pip install '{target}'` in a checkout of Inritsu.",
        ) from error
