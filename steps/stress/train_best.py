"""Stage 4: the stress network, with one member for each fold of the speakers."""

from __future__ import annotations

from dataclasses import dataclass

from ...utils.dsp.tracks import TrackSettings
from ...utils.english.acoustic.model import AcousticModel
from ...utils.errors import InritsuError
from ...utils.learn.splits import fraction
from ...utils.stress.detector import Detector, StressNetwork
from ...utils.stress.examples import WordWeights
from ...utils.stress.network import NetworkSettings, export, lesson_of, train_network
from ...utils.workflow.job import Job
from .stored_examples import read_examples

# A model that only tests a voice that it never heard has so many members, to save time.
_TEST_MEMBERS = 2


@dataclass(frozen=True)
class Settings:
    features: TrackSettings
    network: NetworkSettings
    counts_as: WordWeights


def main(job: Job) -> None:
    settings, seed, training = job.settings(Settings), job.seed, job.wildcards["training"]
    examples = [e for e in read_examples(job.inputs["examples"]) if e.truth.split == "train"]
    examples = [example for example in examples if training != f"without-{example.truth.corpus}"]
    examples = job.limited(examples, "stress_words", lambda example: example.truth.id)
    if not examples:
        remedy = "Add recordings of more words; some tens are the least that can work."
        raise InritsuError("no_training_data", f"no word with one known stress is left to train on. {remedy}")
    names, folds = tuple(examples[0].inputs.columns), settings.network.folds
    lessons = [lesson_of(example, names, settings.counts_as) for example in examples]
    # A corpus of few voices has none to spare.
    voices = sorted(
        {e.truth.speaker for e in examples if e.truth.many_voices}, key=lambda name: fraction(seed, "fold", name)
    )
    held_out = tuple(tuple(sorted(voices[fold::folds])) for fold in range(folds))
    held_out = held_out if training == "all" else held_out[:_TEST_MEMBERS]
    members = []
    for fold, kept in enumerate(map(set, held_out)):
        own = [lesson for lesson, e in zip(lessons, examples, strict=True) if e.truth.speaker not in kept]
        members.append(train_network(own or lessons, names, settings.network, 1000 * seed + fold))
    network = StressNetwork(export(members, lessons[0]), tuple(settings.network.layers), names, held_out)
    Detector(settings.features, AcousticModel(job.input("acoustic_model")), network).save(job.output("model"))
