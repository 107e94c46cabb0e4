"""Stage 5's artifact: each speaker's words, as cue scores."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from ...utils.formats.arrays import read_matrices, write_matrices
from ...utils.habits.profile import ScoredWord

_RETRACKED = "~retracked"


@dataclass(frozen=True)
class About:
    speaker: str
    group: str
    # Most of the words were said alone.
    isolated: bool
    # The planted cue and any degradation; "" for a real speaker.
    planted: str
    split: str


@dataclass(frozen=True)
class ScoredSpeaker:
    about: About
    # By token, in the speaker's random order.
    words: dict[str, ScoredWord]
    # The first of those, on which groups are compared, under the second pitch tracker.
    retracked: dict[str, ScoredWord]


def write_scores(path: Path, speakers: Sequence[ScoredSpeaker]) -> None:
    listing = [asdict(s.about) | {"stresses": {name: w.stress for name, w in s.words.items()}} for s in speakers]
    matrices = {name: word.cue_scores for s in speakers for name, word in s.words.items()}
    matrices |= {name + _RETRACKED: word.cue_scores for s in speakers for name, word in s.retracked.items()}
    write_matrices(path, matrices, {"speakers": listing})


def read_scores(paths: Iterable[Path]) -> list[ScoredSpeaker]:
    speakers = []
    for header, scores in map(read_matrices, paths):
        for record in header.get("speakers", []):
            stresses = record.pop("stresses").items()
            words, retracked = (
                {name: ScoredWord(scores[name + end], stress) for name, stress in stresses if name + end in scores}
                for end in ("", _RETRACKED)
            )
            speakers.append(ScoredSpeaker(About(**record), words, retracked))
    return sorted(speakers, key=lambda speaker: speaker.about.speaker)
