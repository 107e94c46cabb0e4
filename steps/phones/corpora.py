"""The phones recipe's recordings, rooms and noises, by split."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...utils.english.alignment.recording import Recording
from ...utils.formats.labels import NON_NATIVE, UNDECLARED
from ...utils.gop.human_ratings import HumanRatings
from ...utils.workflow.job import Job
from ..corpus.recordings import read_recordings
from ..gop.corpora import has_many_speakers


@dataclass(frozen=True)
class Roles:
    natives: list[str]
    home: list[str]
    learners: list[str]
    held_out: list[str]


def read_splits(job: Job, index: Path) -> dict[str, list[Recording]]:
    """One corpus, split as `gop` splits it, so that the two recipes hold out the same speakers."""
    recordings, splitter = read_recordings([index]), job.splitter
    learners, by_speaker = job.settings(Roles).learners, has_many_speakers(recordings)
    splits: dict[str, list[Recording]] = {"train": [], "dev": [], "test": []}
    for recording in recordings:
        u = recording.utterance
        if recording.corpus in learners:
            split = splitter.of_speaker(u.speaker, u.labels.split)
        elif u.labels.group in (NON_NATIVE, UNDECLARED):
            continue
        else:
            name = u.speaker if by_speaker else " ".join(word.word for word in recording.words)
            split = "test" if u.labels.homograph else splitter.of(name)
        # Stage 3 has listed the others as left out.
        if recording.tracks and split in splits:
            splits[split].append(recording)
    return splits


def speaker_of(recording: Recording) -> str:
    return f"{recording.corpus}/{recording.utterance.speaker}"


def name_of(recording: Recording) -> str:
    return f"{recording.corpus}/{recording.utterance.id}"


def ratings_of(job: Job, recording: Recording) -> HumanRatings:
    u, words = recording.utterance, len(recording.words)
    learner = recording.corpus in job.settings(Roles).learners
    return HumanRatings.from_labels(u.id, u.labels, words) if learner else HumanRatings.perfect(words)
