"""Stage 6's answers to the test cases."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...utils.english.lexicon.lookup import Entry
from ...utils.formats.text import read_jsonl
from ...utils.gop.assessment import Assessment, WordScore
from ...utils.gop.cases import Truth


@dataclass(frozen=True)
class Scored:
    truth: Truth
    status: str
    # None where the recording failed. It then counts as if no word had been said.
    assessment: Assessment | None

    @property
    def words(self) -> list[WordScore]:
        return (
            self.assessment.words
            if self.assessment
            else [WordScore.unsaid(Entry(word, ())) for word in self.truth.words]
        )

    def score(self, aspect: str) -> float:
        return self.assessment.sentence[aspect] if self.assessment else 0.0


def read_scored(paths: Iterable[Path]) -> defaultdict[str, list[Scored]]:
    """By kind, in id order."""
    by_kind = defaultdict(list)
    for row in sorted((row for path in paths for row in read_jsonl(path)), key=lambda row: row["truth"]["id"]):
        assessment = row["assessment"] and Assessment.from_json(row["assessment"])
        by_kind[row["truth"]["kind"]].append(Scored(Truth.from_json(row["truth"]), row["status"], assessment))
    return by_kind
