"""Stage 6: the finished model on the development or the test split."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path

import cattrs

from ...utils.dsp.tracks import analyse
from ...utils.english.acoustic.model import AcousticModel
from ...utils.english.alignment.reading_graph import ReadingWeights
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.text import read_jsonl
from ...utils.phones.trials import Measured, Trial, failed, measure
from ...utils.workflow.job import Job
from ..corpus.settings import Analysis
from .trials import Trials

MODEL = "phones"


def main(job: Job) -> None:
    model = AcousticModel(job.input("model"))
    write_measured(
        job.output("gains"), ((MODEL, _measured(job, model, trial)) for trial in Trials(job, job.wildcards["split"]))
    )


def speech_seconds(job: Job, trial: Trial) -> tuple[float, float]:
    """As a command finds them."""
    return analyse(trial.samples, job.settings(Analysis).features).speech_seconds


def _measured(job: Job, model: AcousticModel, trial: Trial) -> Measured:
    try:
        heard = model.hear(trial.samples, *speech_seconds(job, trial))
        return measure(trial, heard.posteriors, ReadingWeights())
    except InritsuError:
        return failed(trial)


def write_measured(path: Path, rows: Iterable[tuple[str, Measured]]) -> None:
    write_jsonl(path, ({"system": system, **asdict(measured)} for system, measured in rows))


def read_measured(paths: Iterable[Path]) -> Iterator[tuple[str, Measured]]:
    return ((row["system"], cattrs.structure(row, Measured)) for path in paths for row in read_jsonl(path))
