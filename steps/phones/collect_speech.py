"""Stage 3: one corpus's training and development speech, decoded once and stored with its phones."""

from __future__ import annotations

from dataclasses import dataclass

from ...utils.english.alignment.recording import Recording
from ...utils.english.lexicon.varieties import COMMONWEALTH
from ...utils.formats.audio import read_utterance
from ...utils.learn.splits import sample
from ...utils.phones.clips import Clip, write_clips
from ...utils.phones.labels import clip_of
from ...utils.workflow.job import Job, progress
from .corpora import name_of, ratings_of, read_splits, speaker_of

# For the loss curve.
_DEV_RECORDINGS = 12


@dataclass(frozen=True)
class Settings:
    commonwealth: list[str]
    least_accuracy: float


def main(job: Job) -> None:
    settings, splits = job.settings(Settings), read_splits(job, job.input("corpus"))

    def clip(recording: Recording) -> Clip:
        commonwealth = recording.corpus in settings.commonwealth or recording.utterance.labels.dialect == COMMONWEALTH
        samples, ratings = read_utterance(recording.utterance, job.allow_commands), ratings_of(job, recording)
        return clip_of(speaker_of(recording), samples, recording.words, ratings.words, commonwealth=commonwealth)

    train, dev = (
        [r for r in splits[split] if ratings_of(job, r).sentence["accuracy"] >= settings.least_accuracy]
        for split in ("train", "dev")
    )
    write_clips(job.output("train"), map(clip, progress(job.limited(train, "phones_recordings", name_of), "speech")))
    write_clips(job.output("dev"), map(clip, sample(dev, _DEV_RECORDINGS, name_of, job.seed)))
