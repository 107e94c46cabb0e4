"""How stages 2 and 3 store a corpus, in any language: an index of shards, each with tracks and alignments."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from ..dsp.tracks import Tracks, TrackSettings
from ..errors import InritsuError
from ..formats.atomic import write_json
from ..formats.lazy_arrays import StoredMatrix, list_matrices
from ..formats.text import JsonObject, read_json
from ..formats.utterance import Rejected, Utterance

T = TypeVar("T")


class Stored(NamedTuple):
    corpus: str
    utterance: Utterance
    tracks: Tracks | None
    failure: Rejected | None
    record: JsonObject


class _TracksOnDisk(Tracks):
    """Its frames are read when used, and only the latest few recordings' are kept."""

    _stored: StoredMatrix

    def __init__(self, stored: StoredMatrix, shift_seconds: float) -> None:
        vars(self).update(_stored=stored, shift_seconds=shift_seconds)

    @property
    def matrix(self) -> np.ndarray:
        return self._stored.read()

    @property
    def clean_f0(self) -> np.ndarray:
        return _clean_f0(self._stored)


@lru_cache(maxsize=64)
def _clean_f0(stored: StoredMatrix) -> np.ndarray:
    return Tracks(stored.read(), 0.0).clean_f0


class StoredTracks:
    """One shard of stage 2."""

    def __init__(self, path: Path) -> None:
        header, self._matrices = list_matrices(path)
        self._shift = TrackSettings(**header["settings"]).shift_seconds
        self._rejected = {record["id"]: Rejected(**record) for record in header.get("rejected", [])}

    def of(self, identifier: str) -> Tracks:
        """Raises again whatever the analysis raised."""
        if rejected := self._rejected.get(identifier):
            raise InritsuError(rejected.status, rejected.message)
        return _TracksOnDisk(self._matrices[identifier], self._shift)


class _Numbers(dict[str, float]):
    """Times and shares are rounded, so a corpus has few different ones, and its records can share them."""

    def __missing__(self, written: str) -> float:
        return self.setdefault(written, float(written))


def read_stored_shard(features: Path, alignments: Path, corpus: str) -> Iterator[Stored]:
    tracks, decoder = StoredTracks(features), json.JSONDecoder(parse_float=_Numbers().__getitem__)
    with alignments.open(encoding="utf-8", newline="\n") as lines:
        for record in map(decoder.decode, lines):
            utterance, failure = (
                Utterance.from_json(record["utterance"]),
                record["failure"] and Rejected(**record["failure"]),
            )
            yield Stored(corpus, utterance, None if failure else tracks.of(utterance.id), failure, record)


def write_index(
    path: Path, corpus: str, features: Sequence[Path], alignments: Sequence[Path], archives: Sequence[Path] = ()
) -> None:
    shards = [[str(f), str(a)] for f, a in zip(features, alignments, strict=True)]
    write_json(path, {"corpus": corpus, "shards": shards, "archives": list(map(str, archives))})


def read_stored(indexes: Iterable[Path], convert: Callable[[Stored], T]) -> Iterator[T]:
    """Whole corpora, each in id order, so that nothing downstream depends on the shards."""
    for index in map(read_json, indexes):
        shards = (read_stored_shard(Path(f), Path(a), index["corpus"]) for f, a in index["shards"])
        by_id = {item.utterance.id: convert(item) for shard in shards for item in shard}
        yield from (by_id[identifier] for identifier in sorted(by_id))
