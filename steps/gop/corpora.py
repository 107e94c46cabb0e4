"""The gop recipe's recordings, by role and split."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ...utils.english.alignment.recording import Recording
from ...utils.english.lexicon.varieties import COMMONWEALTH
from ...utils.formats.labels import NON_NATIVE, UNDECLARED
from ...utils.gop.cases import HOME, Case, some
from ...utils.learn.splits import fraction
from ...utils.workflow.job import Job
from ..corpus.recordings import read_recordings

# A native corpus with so many speakers is split by speaker. A smaller one is split by text.
MANY_SPEAKERS = 10


@dataclass(frozen=True)
class _Roles:
    learners: list[str]
    unheard_natives: list[str]
    home: list[str]
    commonwealth_natives: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Shards:
    shards: int


@dataclass
class Split:
    learners: list[Case] = field(default_factory=list)
    # Natives whose voices no other split has, and natives who are in every split, with other texts.
    readers: list[Case] = field(default_factory=list)
    shared_voices: list[Case] = field(default_factory=list)
    # Natives on their own microphones.
    home: list[Case] = field(default_factory=list)
    # Natives' recordings with a word that the lexicon lacks.
    with_guesses: list[Case] = field(default_factory=list)

    @property
    def natives(self) -> list[Case]:
        return self.readers + self.shared_voices


def read_splits(job: Job) -> dict[str, Split]:
    """Under "train", "dev" and "test". A native's recording that failed is left out."""
    settings, splitter = job.settings(_Roles), job.splitter
    splits = {name: Split() for name in ("train", "dev", "test")}
    origins = dict.fromkeys(settings.commonwealth_natives, COMMONWEALTH) | dict.fromkeys(settings.home, HOME)
    for index in job.inputs["corpora"]:
        recordings = read_recordings([index])
        by_speaker = has_many_speakers(recordings)
        for recording in recordings:
            u, held_out = recording.utterance, recording.corpus in settings.unheard_natives
            if recording.corpus in settings.learners:
                name = splitter.of_speaker(u.speaker, u.labels.split)
                # Stage 3 has listed an unknown split as left out.
                if name in splits:
                    splits[name].learners.append(Case.of(recording, native=False))
            elif recording.tracks and u.labels.group not in (NON_NATIVE, UNDECLARED):
                case = Case.of(recording, native=True, origin=origins.get(recording.corpus, ""))
                for_test = held_out or u.labels.homograph
                split = splits["test" if for_test else splitter.of(u.speaker if by_speaker else " ".join(case.words))]
                if any(word.guessed for word in recording.words):
                    split.with_guesses.append(case)
                elif case.truth.origin == HOME:
                    split.home.append(case)
                else:
                    (split.readers if by_speaker or held_out else split.shared_voices).append(case)
    for split in splits.values():
        split.learners = job.limited(split.learners, "learner_sentences", lambda case: case.id)
    return splits


def has_many_speakers(recordings: Sequence[Recording]) -> bool:
    return len({recording.utterance.speaker for recording in recordings}) >= MANY_SPEAKERS


def by_corpus(cases: Iterable[Case]) -> dict[str, list[Case]]:
    groups: dict[str, list[Case]] = {}
    for case in cases:
        groups.setdefault(case.recording.corpus, []).append(case)
    return groups


def from_each_corpus(cases: Sequence[Case], count: int, purpose: object) -> list[Case]:
    return [case for group in by_corpus(cases).values() for case in some(group, count, purpose)]


def this_shard(job: Job, cases: Iterable[Case]) -> list[Case]:
    """Cases that share their sound come together."""
    part, parts = int(job.wildcards["part"]), job.settings(Shards).shards
    own = (case for case in cases if int(fraction(case.source) * parts) == part)
    return sorted(own, key=lambda case: (case.source, str(case.sound), case.id))
