"""The Japanese libraries, loaded late and kept from printing."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache
from io import StringIO
from typing import Any

from ..errors import require


@contextmanager
def hushed() -> Iterator[None]:
    """Drop what Python or C code writes to standard output, which `--json` must keep clean."""
    sys.stdout.flush()
    saved, sink = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(sink, 1)
        with redirect_stdout(StringIO()):
            yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)
        os.close(sink)


@cache
def openjtalk() -> Any:
    with hushed():
        return require("pyopenjtalk", "japanese")


@cache
def analyser() -> Any:
    return openjtalk().OpenJTalk(dn_mecab=openjtalk().OPEN_JTALK_DICT_DIR)


@cache
def sudachi() -> Any:
    """A second analyser, with another dictionary. pyopenjtalk-plus brings it."""
    return require("sudachipy", "japanese").Dictionary().create()
