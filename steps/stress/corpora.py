"""The tokens of the corpora that a job was given."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...utils.errors import InritsuError
from ...utils.learn.splits import Splitter
from ...utils.stress.tokens import Token, tokens_of
from ...utils.workflow.job import Job
from ..corpus.recordings import read_recordings


def read_tokens(job: Job, name: str = "corpora") -> list[Token]:
    return tokens_of(read_recordings(job.inputs.get(name, [])), Splitter(**job.settings["split"]))


def usable(tokens: Iterable[Token], split: str) -> list[Token]:
    """The words of a split that a model can learn from."""
    chosen = [token for token in tokens if token.split == split and token.heard and token.accepted]
    if not chosen:
        raise InritsuError(
            "no_training_data",
            f"no word of two syllables or more with one known stress falls in the {split} split. "
            "Add recordings of more words; some tens are the least that can work.",
        )
    return chosen


def decision(token: Token, detected: int | None) -> dict[str, Any]:
    """One row of a decisions file. Syllables count from 1, and a word that failed is wrong."""
    return {
        "id": token.id,
        "corpus": token.recording.corpus,
        "split": token.split,
        "condition": token.condition,
        "word": token.word.word,
        "syllables": len(token.word.syllables),
        "reference": token.stress + 1,
        "detected": 0 if detected is None else detected + 1,
        "correct": detected == token.stress,
    }
