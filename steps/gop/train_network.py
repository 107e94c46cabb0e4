"""Stage 4: one member of the phone network, from the speakers of all folds but its own."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from ...utils.english.acoustic.front_end import origin_of
from ...utils.english.acoustic.network_training import NetworkSettings, TrainingUtterance, train_network
from ...utils.english.acoustic.phone_network import Member, PhoneNetwork
from ...utils.gop.frame_labels import frame_labels
from ...utils.workflow.job import Job
from ..corpus.encodings import StoredEncodings
from .corpora import read_splits
from .network_data import NetworkData, network_cases, read_copies, speaker_folds, write_network


@dataclass(frozen=True)
class Settings(NetworkData):
    folds: int
    training: NetworkSettings


def main(job: Job) -> None:
    settings = job.settings(Settings)
    fold, seed = int(job.wildcards["fold"]), job.seed
    cases, states = network_cases(job, read_splits(job)["train"]), StoredEncodings(job.inputs["encodings"])
    folds = speaker_folds(cases, settings.folds, seed)
    data = [copy for path in job.inputs["copies"] for speaker, copy in read_copies(path) if folds[speaker] != fold]
    for case in cases:
        if folds[case.truth.speaker] != fold and (tracks := case.recording.tracks):
            commonwealth = case.recording.corpus in settings.commonwealth_natives
            labels = frame_labels(case, origin_of(tracks.speech_seconds[0]), commonwealth=commonwealth)
            data.append(TrainingUtterance(partial(states.states, case.recording), labels))
    held_out = tuple(speaker for speaker, own in folds.items() if own == fold)
    member = Member(train_network(data, settings.training, seed + fold), held_out)
    write_network(job.output("network"), PhoneNetwork(tuple(settings.training.layers), (member,)))
