"""Stage 5's artifact: each speaker's words, as cue scores."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from ...utils.formats.arrays import read_matrices, write_matrices
from ...utils.habits.profile import ScoredWord


@dataclass(frozen=True)
class About:
    speaker: str
    group: str
    # Most of the words were said alone.
    isolated: bool
    # The planted cue and any degradation; "" for a real speaker.
    planted: str


@dataclass(frozen=True)
class ScoredSpeaker:
    about: About
    # By token, in the speaker's random order.
    words: dict[str, ScoredWord]


def write_scores(path: Path, speakers: Sequence[ScoredSpeaker]) -> None:
    listing = [asdict(s.about) | {"stresses": {name: w.stress for name, w in s.words.items()}} for s in speakers]
    write_matrices(path, {name: w.cue_scores for s in speakers for name, w in s.words.items()}, {"speakers": listing})


def read_scores(path: Path) -> list[ScoredSpeaker]:
    header, scores = read_matrices(path)
    speakers = []
    for record in header.get("speakers", []):
        words = {name: ScoredWord(scores[name], stress) for name, stress in record.pop("stresses").items()}
        speakers.append(ScoredSpeaker(About(**record), words))
    return speakers
