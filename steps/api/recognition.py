"""The recogniser that `inritsu.score` uses when it has no text."""

from __future__ import annotations

import multiprocessing
import os
import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ...utils.errors import InritsuError
from ...utils.hub import Pretrained
from ...utils.workflow.parallel import core_count
from .common import PathLike

if TYPE_CHECKING:
    from ...utils.practice.recogniser import Recogniser

DEFAULT_RECOGNISER = "openai/whisper-base@e37978b90ca9030d5170a5c07aadb050351a65bb"

_NEEDED = ("config.json", "preprocessor_config.json", "tokenizer.json", "tokenizer_config.json", "model.safetensors")
_SETTING = "--recogniser"


def recogniser_folder(name: PathLike | None) -> Path:
    """Of a Whisper model's NAME or NAME@REVISION, which is downloaded once; or of a folder."""
    return _folder(os.fspath(name or DEFAULT_RECOGNISER))


@lru_cache(maxsize=4)
def _folder(written: str) -> Path:
    source = Pretrained.parse(written)
    if not (source.folder or re.fullmatch(r"\w[\w.-]*/\w[\w.-]*", source.name)):
        remedy = f"Give {_SETTING} a Whisper model's folder, or a whole name such as openai/whisper-small."
        raise InritsuError("missing_file", f"{written}: no such folder. {remedy}")
    folder = [source.file(filename, _SETTING) for filename in _NEEDED][-1].parent
    with suppress(InritsuError):
        source.file("generation_config.json", _SETTING)
    return folder


def load_recogniser(name: PathLike | None) -> Recogniser:
    return _recogniser(recogniser_folder(name))


@lru_cache(maxsize=1)
def _recogniser(folder: Path) -> Recogniser:
    from ...utils.practice.recogniser import Recogniser

    # A batch's workers have one core each.
    return Recogniser(folder, 1 if multiprocessing.parent_process() else core_count())
