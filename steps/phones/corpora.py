"""The phones recipe's recordings, rooms and noises, by split."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...local.corpora.surroundings import read_noise, read_room, sound_files
from ...utils.dsp.augment import Surroundings
from ...utils.english.recording import Recording
from ...utils.formats.labels import NON_NATIVE, UNDECLARED
from ...utils.gop.human_ratings import HumanRatings
from ...utils.workflow.job import Job
from ..corpus.recordings import read_recordings
from ..corpus.settings import Resource
from ..gop.corpora import has_many_speakers


@dataclass(frozen=True)
class Roles:
    natives: list[str]
    home: list[str]
    learners: list[str]
    held_out: list[str]


@dataclass(frozen=True)
class _SurroundingsSettings:
    rooms: Resource | None
    noise: Resource | None
    # For "dev" and "test", parts of the names of the files that are kept for it.
    held_out_surroundings: dict[str, list[str]]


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


def read_surroundings(job: Job, split: str) -> Surroundings:
    settings = job.settings(_SurroundingsSettings)

    def files(folder: Resource | None) -> list[Path]:
        paths = sound_files(folder.path) if folder else []
        return [path for path in paths if split_of_sound(path, settings.held_out_surroundings) == split]

    return Surroundings(list(map(read_room, files(settings.rooms))), list(map(read_noise, files(settings.noise))))


def split_of_sound(path: Path, held_out: dict[str, list[str]]) -> str:
    return next((split for split in ("test", "dev") if any(part in path.stem for part in held_out[split])), "train")
