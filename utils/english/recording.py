"""An English utterance after stages 2 and 3, whether a recipe stored it or a command has just heard it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from ..dsp.tracks import Tracks, TrackSettings, analyse
from ..formats.arrays import read_matrices, write_matrices
from ..formats.atomic import write_json, write_jsonl
from ..formats.text import read_json, read_jsonl
from ..formats.utterance import Rejected, Utterance
from .aligner import AlignSettings, align
from .alignment import AlignedWord
from .lexicon import Entry, Lexicon
from .phones import syllable_count
from .speech import Speech


@dataclass(frozen=True)
class Recording:
    utterance: Utterance
    # A failed recording keeps its words, without times, so that they can be counted as wrong.
    words: list[AlignedWord]
    tracks: Tracks | None
    failure: Rejected | None = None
    corpus: str = ""


@dataclass(frozen=True)
class Listener:
    """Audio and text to tracks and aligned words."""

    track_settings: TrackSettings
    align_settings: AlignSettings
    lexicon: Lexicon

    def hear(self, samples: np.ndarray, entries: Sequence[Entry]) -> tuple[Tracks, list[AlignedWord]]:
        tracks = analyse(samples, self.track_settings)
        return tracks, self.align(samples, tracks, entries)

    def align(self, samples: np.ndarray, tracks: Tracks, entries: Sequence[Entry]) -> list[AlignedWord]:
        return align(Speech(samples, *tracks.speech_seconds), entries, self.align_settings, tracks.median_f0)


def unaligned(entries: Iterable[Entry]) -> list[AlignedWord]:
    return [
        AlignedWord(e.word, e.pronunciations[0], (), tuple(e.expected(syllable_count(e.pronunciations[0]))), e.guessed)
        for e in entries
    ]


def write_alignments(path: Path, recordings: Iterable[Recording]) -> None:
    write_jsonl(
        path,
        (
            {
                "utterance": asdict(recording.utterance),
                "words": [asdict(word) for word in recording.words],
                "failure": recording.failure and asdict(recording.failure),
            }
            for recording in recordings
        ),
    )


def read_shard_recordings(features: Path, alignments: Path, corpus: str) -> Iterator[Recording]:
    header, matrices = read_matrices(features)
    shift = TrackSettings(**header["settings"]).shift_seconds
    for record in read_jsonl(alignments):
        utterance, failure = Utterance(**record["utterance"]), record["failure"] and Rejected(**record["failure"])
        tracks = None if failure else Tracks(matrices[utterance.id], shift)
        yield Recording(utterance, [AlignedWord.from_json(word) for word in record["words"]], tracks, failure, corpus)


def write_index(path: Path, corpus: str, features: Sequence[Path], alignments: Sequence[Path]) -> None:
    write_json(
        path, {"corpus": corpus, "shards": [[str(f), str(a)] for f, a in zip(features, alignments, strict=True)]}
    )


def write_recordings(index: Path, corpus: str, recordings: Sequence[Recording], settings: TrackSettings) -> None:
    """Store recordings, whose ids must differ, beside `index` as a corpus of one shard."""
    features, alignments = index.with_name("features.npz"), index.with_name("alignments.jsonl")
    write_matrices(
        features, {r.utterance.id: r.tracks.matrix for r in recordings if r.tracks}, {"settings": asdict(settings)}
    )
    write_alignments(alignments, recordings)
    write_index(index, corpus, [features], [alignments])


def read_recordings(indexes: Iterable[Path]) -> list[Recording]:
    """Whole corpora, each in id order, so that nothing downstream depends on the shards."""
    recordings: list[Recording] = []
    for index in map(read_json, indexes):
        shards = (read_shard_recordings(Path(f), Path(a), index["corpus"]) for f, a in index["shards"])
        recordings += sorted((r for shard in shards for r in shard), key=lambda recording: recording.utterance.id)
    return recordings
