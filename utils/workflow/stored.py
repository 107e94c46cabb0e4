"""How stages 2 and 3 store a corpus, in any language: an index of shards, each with tracks and alignments."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..dsp.tracks import Tracks, TrackSettings
from ..errors import InritsuError
from ..formats.arrays import read_matrices
from ..formats.atomic import write_json
from ..formats.text import read_json, read_jsonl
from ..formats.utterance import Rejected, Utterance


class Stored(NamedTuple):
    corpus: str
    utterance: Utterance
    tracks: Tracks | None
    failure: Rejected | None
    record: dict[str, Any]


class StoredTracks:
    """One shard of stage 2."""

    def __init__(self, path: Path) -> None:
        header, self._matrices = read_matrices(path)
        self._shift = TrackSettings(**header["settings"]).shift_seconds
        self._rejected = {record["id"]: Rejected(**record) for record in header.get("rejected", [])}

    def of(self, identifier: str) -> Tracks:
        """Raises again whatever the analysis raised."""
        if rejected := self._rejected.get(identifier):
            raise InritsuError(rejected.status, rejected.message)
        return Tracks(self._matrices[identifier], self._shift)


def read_stored_shard(features: Path, alignments: Path, corpus: str) -> Iterator[Stored]:
    tracks = StoredTracks(features)
    for record in read_jsonl(alignments):
        utterance, failure = Utterance(**record["utterance"]), record["failure"] and Rejected(**record["failure"])
        yield Stored(corpus, utterance, None if failure else tracks.of(utterance.id), failure, record)


def write_index(
    path: Path, corpus: str, features: Sequence[Path], alignments: Sequence[Path], archives: Sequence[Path] = ()
) -> None:
    shards = [[str(f), str(a)] for f, a in zip(features, alignments, strict=True)]
    write_json(path, {"corpus": corpus, "shards": shards, "archives": list(map(str, archives))})


def read_stored(indexes: Iterable[Path]) -> Iterator[Stored]:
    """Whole corpora, each in id order, so that nothing downstream depends on the shards."""
    for index in map(read_json, indexes):
        shards = (read_stored_shard(Path(f), Path(a), index["corpus"]) for f, a in index["shards"])
        yield from sorted((item for shard in shards for item in shard), key=lambda item: item.utterance.id)
