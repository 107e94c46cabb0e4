"""Stage 6: choose on development speakers what a wrong phone costs in the alignment, and finish the model."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import onnx

from ...utils.english.acoustic.model import AcousticModel
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.text import read_jsonl
from ...utils.phones.model_file import write_model
from ...utils.phones.trials import Timing, timing
from ...utils.workflow.job import Job
from .decode import speech_seconds
from .trials import Trials


@dataclass(frozen=True)
class Settings:
    wrong_phone_weights: list[float]


class Candidate(NamedTuple):
    weight: float
    timing: Timing


def main(job: Job) -> None:
    model, weights = AcousticModel(job.input("model")), job.settings(Settings).wrong_phone_weights
    readings = {weight: replace(model.description.reading, same_class=weight) for weight in weights}
    totals = np.zeros((len(readings), len(Timing._fields)), int)
    for trial in (trial for trial in Trials(job, "dev") if trial.reference or trial.spoken):
        # A recording that cannot be aligned favours no weight.
        with suppress(InritsuError):
            posteriors = model.hear(trial.samples, *speech_seconds(job, trial)).posteriors
            totals += [timing(trial, posteriors, reading) for reading in readings.values()]
    candidates = [Candidate(weight, Timing(*row)) for weight, row in zip(readings, totals.tolist(), strict=True)]
    description = replace(model.description, reading=readings[best_of(candidates).weight])
    write_jsonl(job.output("search"), ({"weight": weight, **own._asdict()} for weight, own in candidates))
    write_model(job.output("model"), onnx.load(job.input("model")), description)


def best_of(candidates: Sequence[Candidate]) -> Candidate:
    """By the shares of squeezed vowels and of misplaced boundaries together."""
    return min(
        candidates,
        key=lambda c: c.timing.squeezed / max(c.timing.vowels, 1) - c.timing.near / max(c.timing.boundaries, 1),
    )


def read_search(path: Path) -> list[Candidate]:
    return [Candidate(row.pop("weight"), Timing(**row)) for row in read_jsonl(path)]
