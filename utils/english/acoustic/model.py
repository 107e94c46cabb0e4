"""The English acoustic model that the `phones` recipe trains: one ONNX file, run without PyTorch."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import InritsuError
from ...formats.arrays import FORMAT_VERSION
from ...formats.locate import file_hash, file_stamp
from ...formats.onnx_session import open_session
from ..phones import PHONES
from .front_end import log_mels, origin_of, speech_cut
from .posteriors import Posteriors

METADATA_KEY = "inritsu"
INPUT, OUTPUTS = "log_mels", ("logits", "states")
# Attention costs the square of the length, and training sees nothing longer. So a recording of more frames than the
# first figure is heard in pieces, each with the second as context on both sides.
LONGEST_FRAMES, _CONTEXT = 600, 50

_KIND, _FEATURES = "phones model", "whisper_log_mels"


@dataclass(frozen=True)
class Description:
    """What a model file says of itself."""

    # The pretrained encoder, as a name and revision or a folder.
    encoder: str
    # As "corpus/speaker". A later recipe must not take these for held-out.
    speakers: tuple[str, ...]

    def to_metadata(self) -> str:
        fixed = {"format_version": FORMAT_VERSION, "kind": _KIND, "features": _FEATURES, "phones": PHONES}
        return json.dumps(fixed | asdict(self))

    @classmethod
    def from_metadata(cls, text: str, path: Path) -> Description:
        header = json.loads(text)
        if (version := header["format_version"]) > FORMAT_VERSION:
            raise InritsuError(
                "newer_format",
                f"{path}: format {version}, and this Inritsu reads up to {FORMAT_VERSION}. Upgrade Inritsu.",
            )
        if (header["kind"], header["features"], tuple(header["phones"])) != (_KIND, _FEATURES, PHONES):
            raise InritsuError("bad_model", f"{path}: not a {_KIND} of Inritsu's features and phones. Remake it.")
        return cls(header["encoder"], tuple(header["speakers"]))


class Heard(NamedTuple):
    # Of phone states and CTC labels.
    posteriors: Posteriors
    # Shape (frames, layers, width): the output of each of the encoder's layers, standardised by frame.
    states: np.ndarray


class AcousticModel:
    def __init__(self, path: Path) -> None:
        if not path.is_file():
            raise InritsuError("missing_file", f"{path}: no such {_KIND} file. Check the path, or run its recipe.")
        try:
            self._session = open_session(path)
            metadata = self._session.get_modelmeta().custom_metadata_map[METADATA_KEY]
            self.description = Description.from_metadata(metadata, path)
        except InritsuError:
            raise
        # ONNX Runtime's errors have no common class.
        except Exception:
            raise InritsuError("bad_model", f"{path}: damaged, or not a {_KIND} file. Restore or remake it.") from None
        self._path, self._bands = path, self._session.get_inputs()[0].shape[-1]

    @cached_property
    def digest(self) -> str:
        return file_hash(self._path)[:16]

    def hear(self, samples: np.ndarray, start: float, end: float) -> Heard:
        """The speech between two times, with a margin, in frames of 20 ms."""
        mels = log_mels(speech_cut(samples, start, end), self._bands)
        frames = len(mels) // 2
        count = 1 if frames <= LONGEST_FRAMES else -(-frames // (LONGEST_FRAMES - 2 * _CONTEXT))
        edges, pieces = np.linspace(0, frames, count + 1).astype(int), []
        for begin, stop in zip(edges, edges[1:], strict=False):
            first = max(begin - _CONTEXT, 0)
            outputs = self._session.run(OUTPUTS, {INPUT: mels[None, 2 * first : 2 * (stop + _CONTEXT)]})
            pieces.append([output[0, begin - first : stop - first] for output in outputs])
        logits, states = map(np.concatenate, zip(*pieces, strict=True))
        return Heard(Posteriors(logits, origin_of(start)), states)


def open_model(path: Path) -> AcousticModel:
    """Several models rest on one file, which is opened once."""
    return _opened(path.absolute(), file_stamp(path))


@lru_cache(maxsize=4)
def _opened(path: Path, stamp: object) -> AcousticModel:
    return AcousticModel(path)


def model_places(user: Path, other: Path) -> list[Path]:
    """Where the model file `user` may have its acoustic model: beside it, where its recipe keeps one, or `other`."""
    return [
        user.with_name("phones.onnx"),
        *(up / "4_train" / "phones.onnx" for up in user.absolute().parents[1:3]),
        other,
    ]


def find_model(digest: str, places: Iterable[Path], user: Path) -> AcousticModel:
    """The very model that the model `user` was trained on."""
    for model in map(open_model, filter(Path.is_file, places)):
        if model.digest == digest:
            return model
    raise InritsuError(
        "missing_file",
        f"{user}: the {_KIND} that it was trained on is not beside it. Copy 4_train/phones.onnx from its experiment.",
    )
