"""What the functions share: their audio argument, their models and the shape of their results."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, fields, is_dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, TypeVar

import numpy as np

from ...local import PRETRAINED
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.errors import InritsuError
from ...utils.formats.audio import decode_audio, prepare_audio, read_audio, write_audio
from ...utils.formats.locate import composed, file_stamp
from ...utils.formats.text import JsonObject
from ...utils.report.view import View

if TYPE_CHECKING:
    import pandas as pd

    from ...utils.practice.faults import Fault

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Upload:
    """A recording that has a name, but is nowhere on the disk."""

    name: str
    file: BinaryIO


# A file, or samples of shape (frames,) or (frames, channels) with their sampling rate.
Audio = PathLike | tuple[np.ndarray, int] | Upload

T = TypeVar("T")

# Where an experiment directory keeps each model that a command can use.
_EXPERIMENT_MODELS = {
    "stress": "stress/6_weights/all/stress.npz",
    "habits": "habits/6_weights/habits.npz",
    "match": "match/6_weights/match.npz",
    "gop": "gop/6_weights/gop.npz",
    "accent": "accent/6_weights/accent.npz",
}
# What `load_file` has read, with each file's stamp, the last used last. Lexicons must not push a model out.
_files: dict[tuple[object, Path | None], tuple[object, Any]] = {}
_KEPT_FILES = 6


@dataclass(frozen=True)
class Take:
    """What it takes to correct a recording: its wrong stresses or accents, and the call that judged it."""

    samples: np.ndarray
    faults: Sequence[Fault]
    # The verdicts on another recording of the same text, by each fault's position.
    judge: Callable[[Audio], Mapping[int, str]]


@dataclass(frozen=True, kw_only=True)
class Result:
    id: str
    status: str = "ok"
    message: str = ""
    _views: tuple[View, ...] = field(default=(), repr=False, compare=False)
    _take: Take | None = field(default=None, repr=False, compare=False)
    _corrected: CorrectedResult | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> JsonObject:
        """What `--json` prints."""
        return {item.name: _plain(getattr(self, item.name)) for item in fields(self) if not item.name.startswith("_")}

    def to_frame(self) -> pd.DataFrame:
        """One row for each word, phrase or cue; or one row in all where the result has no such list."""
        import pandas as pd

        record = self.to_dict()
        parts = next((record[name] for name in ("words", "phrases", "cues") if name in record), None)
        return pd.DataFrame([{"id": self.id, **part} for part in parts] if parts else [record])


@dataclass(frozen=True, kw_only=True)
class SoundResult(Result):
    _audio: tuple[np.ndarray, int] = field(repr=False, compare=False)

    @property
    def audio(self) -> tuple[np.ndarray, int]:
        """Samples and their rate, as the functions take them."""
        return self._audio

    def write(self, path: PathLike) -> None:
        """As WAV or FLAC, by the name's ending."""
        write_audio(Path(path), *self._audio)


@dataclass(frozen=True)
class Correction:
    # The word's or the phrase's place in the result, from 0.
    position: int
    # In the recording as it was, and as it is now.
    start: float
    end: float
    new_start: float
    new_end: float
    # On the corrected recording.
    verdict: str


@dataclass(frozen=True, kw_only=True)
class CorrectedResult(SoundResult):
    corrections: list[Correction] = field(default_factory=list)


def load_audio(audio: Audio) -> tuple[str, np.ndarray]:
    """A name for the recording, and its samples."""
    if isinstance(audio, tuple):
        return "audio", prepare_audio(np.asarray(audio[0]), int(audio[1]))
    if isinstance(audio, Upload):
        return composed(Path(audio.name).stem), decode_audio(audio.file, audio.name)
    if isinstance(audio, np.ndarray):
        raise InritsuError("bad_call", "samples need their sampling rate. Pass (samples, rate).")
    return composed(Path(audio).stem), read_audio(os.fspath(audio))


@contextmanager
def naming(audio: Audio) -> Iterator[None]:
    """Put the file's name before an error raised by code that knows only its samples."""
    try:
        yield
    except InritsuError as error:
        if isinstance(audio, tuple):
            raise
        name = audio.name if isinstance(audio, Upload) else os.fspath(audio)
        raise InritsuError(error.status, f"{name}: {error.message}") from None


def load_model(recipe: str, model: PathLike | None, load: Callable[[Path], T]) -> T:
    """The shipped model, or the one in an experiment directory, a recipe's directory in it, or a file."""
    path = Path(model) if model else PRETRAINED / f"{recipe}.npz"
    if model and not path.exists() and (experiment := "exp" / path).is_dir():
        raise InritsuError("missing_file", f"{path}: no such file or folder. Did you mean {experiment}?")
    found = model_in(path, recipe) if path.is_dir() else path
    if found is None:
        remedy = f"Train it with `inritsu run {recipe} --exp NAME`."
        raise InritsuError("missing_file", f"{path}: no {_EXPERIMENT_MODELS[recipe]}. {remedy}")
    return _cached_model(load, found.absolute(), file_stamp(found))


def model_in(directory: Path, recipe: str) -> Path | None:
    candidates = (base / _EXPERIMENT_MODELS[recipe] for base in (directory, directory.absolute().parent))
    return next((path for path in candidates if path.is_file()), None)


def load_lexicon(path: PathLike | None) -> Lexicon:
    return load_file(Lexicon, Path(path) if path else None)


def load_file(load: Callable[[Path | None], T], path: Path | None) -> T:
    """Read again only when the file has changed."""
    key = load, path and path.absolute()
    if key not in _files or _files[key][0] != (path and file_stamp(path)):
        _files[key] = path and file_stamp(path), load(key[1])
    loaded = _files[key] = _files.pop(key)
    while len(_files) > _KEPT_FILES:
        del _files[next(iter(_files))]
    return loaded[1]


def forget_file(path: Path) -> None:
    for key in [key for key in _files if key[1] == path.absolute()]:
        del _files[key]


@lru_cache(maxsize=8)
def _cached_model(load: Callable[..., Any], path: Path, stamp: object) -> Any:
    return load(path)


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return asdict(value) if is_dataclass(value) and not isinstance(value, type) else value
