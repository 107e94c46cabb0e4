"""What every corpus reader returns: utterances, and the items that it had to leave out."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ..errors import InritsuError
from .labels import SPLITS, Labels
from .table import write_table
from .text import JsonObject

# Where a recording has several files, as a video and its sound, one of these yields to the other.
SECOND_CHOICE_SUFFIXES = frozenset(
    ".mp4 .webm .mov .mkv .3gp .3gpp .3g2 .m4v .avi .wmv .flv .mpg .mpeg .mts .m2ts .ogv "
    ".mka .m4b .amr .weba .wv .w64 .rf64 .mp2 .ac3 .aifc .spx".split()
)
AUDIO_SUFFIXES = SECOND_CHOICE_SUFFIXES | frozenset(
    ".wav .wave .flac .mp3 .ogg .oga .opus .m4a .aac .sph .nist .aif .aiff .au .caf .wma".split()
)


@dataclass(frozen=True)
class Utterance:
    id: str
    # An absolute path or a piped command; empty where a corpus has text alone.
    audio: str
    text: str
    speaker: str
    start: float = 0.0
    end: float | None = None
    labels: Labels = field(default_factory=Labels)
    # The file and line that list it, for messages.
    place: str = field(default="", compare=False)
    # From 0. None mixes them all.
    channel: int | None = None
    # What a Kaldi directory calls the recording that this is a segment of.
    recording: str = field(default="", compare=False)

    def with_labels(self, **changes: Any) -> Utterance:
        return replace(self, labels=replace(self.labels, **changes))

    def check_split(self) -> None:
        if (split := self.labels.split) not in (None, *SPLITS):
            raise InritsuError("bad_label", f"{self.id}: the split '{split}' is unknown. Write train, dev or test.")

    def to_json(self) -> JsonObject:
        return {**vars(self), "labels": self.labels.to_json()}

    @classmethod
    def from_json(cls, record: JsonObject) -> Utterance:
        return cls(**record | {"labels": Labels.from_json(record["labels"])})


@dataclass(frozen=True)
class Rejected:
    id: str
    status: str
    message: str

    @classmethod
    def of(cls, identifier: str, error: InritsuError) -> Rejected:
        return cls(identifier, error.status, error.message)


Item = Utterance | Rejected


def write_rejected(path: Path, rejected: Iterable[Rejected]) -> None:
    write_table(path, map(asdict, rejected), ["id", "status", "message"])
