"""The tokens of the corpora that a job was given."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path

from ...utils.english.alignment.recording import Recording
from ...utils.english.lexicon.expectation import expected_words
from ...utils.english.lexicon.lookup import Entry, Lexicon
from ...utils.english.text.tokens import said_as
from ...utils.errors import InritsuError
from ...utils.formats.arrays import read_arrays
from ...utils.formats.labels import NON_NATIVE, UNDECLARED
from ...utils.stress.detector import MODEL_KIND, Detector
from ...utils.stress.tokens import Token, tokens_of
from ...utils.workflow.job import Job
from ..corpus.recordings import read_recordings

# A speaker cannot spare more of the words, and the only speaker none.
_MOST_RESERVED = 1 / 3


@dataclass(frozen=True, kw_only=True)
class Roles:
    """The corpora under each of the recipe's lists. A job that is given one corpus needs none."""

    words: list[str] = field(default_factory=list)
    sentences: list[str] = field(default_factory=list)
    learners: list[str] = field(default_factory=list)
    readers: list[str] = field(default_factory=list)
    home: list[str] = field(default_factory=list)

    def role_of(self, corpus: str) -> str:
        return next(role.name for role in fields(Roles) if corpus in getattr(self, role.name))

    @property
    def split_by_speaker(self) -> list[str]:
        return self.readers + self.home


def read_tokens(job: Job, name: str = "corpora") -> list[Token]:
    return tokens_of(labelled_recordings(job, name), job.splitter, job.settings(Roles).split_by_speaker)


def labelled_recordings(job: Job, name: str = "corpora") -> list[Recording]:
    """At home, only a native's stress can be taken from the dictionary."""
    home = job.settings(Roles).home
    return [
        recording
        for recording in read_recordings(job.inputs.get(name, []))
        if recording.corpus not in home or recording.utterance.labels.group not in (NON_NATIVE, UNDECLARED)
    ]


def without_reserved(job: Job, tokens: Sequence[Token]) -> list[Token]:
    """Less the first word corpus's takes of what learners say, so that `match` has native takes that are unseen."""
    roles = job.settings(Roles)
    words, learners = roles.words, roles.learners
    said = {token.word.word for token in tokens if token.recording.corpus in learners}
    shared = [token.word.word in said for token in tokens if token.recording.corpus == words[0] and not token.condition]
    if sum(shared) > _MOST_RESERVED * len(shared) or not any(token.recording.corpus in words[1:] for token in tokens):
        return list(tokens)
    return [token for token in tokens if token.recording.corpus != words[0] or token.word.word not in said]


def usable(tokens: Iterable[Token], split: str) -> list[Token]:
    """The words of a split whose stress is known."""
    chosen = [token for token in tokens if token.split == split and token.heard and token.accepted]
    if not chosen:
        raise InritsuError(
            "no_training_data",
            f"no word of two syllables or more with one known stress falls in the {split} split. "
            "Add recordings of more words; some tens are the least that can work.",
        )
    return chosen


def framed_words(job: Job) -> list[Token]:
    """The training words of a model that holds their frames."""
    return job.limited(usable(read_tokens(job), "train"), "framed_words", lambda token: token.id)


def own_detector(job: Job, path: Path) -> Detector:
    """One that this experiment trained."""
    return Detector.unpack(*read_arrays(path, MODEL_KIND), [job.input("acoustic_model")], path)


def expected_in(lexicon: Lexicon, recording: Recording, text: str | None = None) -> list[Entry]:
    """As a command finds them from a text, but in the forms that stage 3 heard, since the tokens count its words."""
    tokens = lexicon.tokens(text or recording.utterance.text)
    return expected_words(lexicon, said_as(tokens, [word.word for word in recording.words]))
