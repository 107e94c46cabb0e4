"""The settings that the stages of several recipes share."""

# Annotations are not postponed here, since cattrs cannot resolve those of a NamedTuple.
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ...utils.dsp.tracks import TrackSettings
from ...utils.formats.utterance import Utterance
from ...utils.hub import Pretrained
from ...utils.workflow.job import Job, Limits
from ...utils.workflow.shards import read_shard


class Resource(NamedTuple):
    """A file or folder that the config names. Its stamp makes a job run again when it changes."""

    path: Path
    stamp: Any


@dataclass(frozen=True)
class Source:
    reader: str
    root: Path


@dataclass(frozen=True)
class CorpusSettings(Source):
    subset: int | None
    shard_size: int
    max_failed_share: float
    allow_commands: bool
    limits: Limits
    alignments: str | None = None


@dataclass(frozen=True)
class Analysis:
    features: TrackSettings


@dataclass(frozen=True)
class Speaking:
    """What a Piper voice is to say."""

    source: Pretrained
    voice: str
    purpose: str
    sentences: int


@dataclass(frozen=True)
class Tolerance:
    max_failed_share: float


@dataclass(frozen=True)
class _Shard:
    shard: Path


def utterances_of(job: Job) -> list[Utterance]:
    return read_shard(job.settings(_Shard).shard)
