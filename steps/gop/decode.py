"""Stage 5: measure one shard of the cases that the rater learns from, and of the development cases."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...utils.english.acoustic.model import AcousticModel
from ...utils.english.alignment.reading_decoder import ReadingDecoder
from ...utils.english.alignment.reading_graph import ReadingWeights
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.errors import InritsuError
from ...utils.gop.cases import Case
from ...utils.gop.conditions import Scene
from ...utils.gop.evidence import measure
from ...utils.gop.examples import Example
from ...utils.workflow.job import Job
from ..corpus.english import lexicon_of
from .corpora import read_splits, this_shard
from .hearing import hearings, scene_of
from .speak import read_spoken
from .stored_examples import write_examples
from .training_cases import CaseCounts, development_cases, training_cases


@dataclass(frozen=True)
class Settings:
    reading: ReadingWeights
    counts: CaseCounts
    layers: list[int]


def main(job: Job) -> None:
    settings, lexicon, splits = job.settings(Settings), lexicon_of(job), read_splits(job)
    decoder = ReadingDecoder(AcousticModel(job.input("acoustic_model")), settings.reading)
    spoken = list(read_spoken(job.inputs.get("spoken", [])))
    cases = {
        "train": training_cases(splits["train"], spoken, lexicon, settings.counts, job.seed),
        "dev": development_cases(splits["dev"], settings.counts, job.seed),
    }
    for name, own in cases.items():
        scene = scene_of(job, name, splits[name])
        write_examples(
            job.output(name), list(examples_of(this_shard(job, own), scene, decoder, lexicon, settings.layers))
        )


def examples_of(
    cases: Sequence[Case], scene: Scene, decoder: ReadingDecoder, lexicon: Lexicon, layers: Sequence[int]
) -> Iterator[Example]:
    for case, hearing in hearings(cases, scene, decoder):
        try:
            (heard, troubles), entries = hearing(), case.training_entries(lexicon)
            readings = [decoder.follow(heard.posteriors, heard.tracks, entries)]
            if any(readings[0].skipped) and (case.truth.ratings or len(case.truth.unsaid) == 1):
                readings.append(decoder.follow(heard.posteriors, heard.tracks, entries, said=range(len(entries))))
        except InritsuError as error:
            logging.getLogger("inritsu").info("%s is not learnt from: %s", case.id, error)
            continue
        for forced, reading in zip((False, True), readings, strict=False):
            yield Example(case.truth, measure(heard, entries, layers, reading), case.sound.condition, troubles, forced)
