"""Stage 6: choose α, β and the stream weights, and hold the shared search against full rescoring."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...utils.accent.paper.acoustic import Transforms
from ...utils.accent.paper.rescore import Rescorer
from ...utils.accent.paper.system import PaperSystem
from ...utils.formats.arrays import read_matrices
from ...utils.formats.atomic import write_json
from ...utils.formats.text import read_jsonl
from ...utils.japanese.recording import heard
from ...utils.learn.outcomes import figure_of, item_sums
from ...utils.workflow.job import Job, progress
from .answers import MEASURES, outcomes
from .corpora import read_speech, read_spoken
from .rescore import Search
from .rows import Chosen, ChosenPoint, SentenceRow, SweepPoint
from .train_text import load_text_model

HEADLINE = "best text + HSMM"


def main(job: Job) -> None:
    condition, sweep = job.wildcards["condition"], list(_sweep(read_jsonl(job.input("decisions"))))
    streams = _best_streams([point for point in sweep if point["system"] == HEADLINE])
    sweep = [point for point in sweep if point["system"] != HEADLINE or point["streams"] == streams]
    stream_weights = job.settings(Search).stream_weights[streams]
    chosen: list[ChosenPoint] = []
    for system, task in dict.fromkeys((point["system"], point["task"]) for point in sweep):
        points = [point for point in sweep if (point["system"], point["task"]) == (system, task)]
        # Of weights that tie, the middle one is furthest from where the figure falls off.
        tied = [point for point in points if point["dev"] == max(other["dev"] for other in points)]
        chosen.append({**tied[len(tied) // 2], "best_on_test": max(point["test"] for point in points)})
    alpha = next(point["weight"] for point in chosen if (point["system"], point["task"]) == (HEADLINE, "edges"))
    agreed = _agreement(job, alpha, stream_weights) if condition == "closed" else []
    found = Chosen(condition=condition, sweep=sweep, chosen=chosen, stream_weights=stream_weights, agreed=agreed)
    write_json(job.output("chosen"), found)


def _sweep(rows: list[SentenceRow]) -> Iterator[SweepPoint]:
    dev, test = ([row for row in rows if row["split"] == split] for split in ("dev", "test"))
    for name, tasks in next(row["answers"] for row in rows if row["answers"]).items():
        # A name is the system's, then any α or β, then the number of any stream weights.
        system, _, numbers = name.partition("@")
        weight, _, streams = numbers.partition("@")
        if not weight:
            continue
        for task in tasks:
            yield SweepPoint(
                system=system,
                name=name,
                task=task,
                weight=float(weight),
                streams=int(streams or 0),
                dev=_figure(dev, name, task),
                test=_figure(test, name, task),
            )


def _best_streams(points: list[SweepPoint]) -> int:
    """The stream weights under which both tasks together, each at its own best α, do best on development data."""

    def merit(streams: int) -> float:
        return sum(max(p["dev"] for p in points if (p["streams"], p["task"]) == (streams, task)) for task in MEASURES)

    return max(sorted({point["streams"] for point in points}), key=merit)


def read_transforms(path: Path) -> dict[str, Transforms]:
    transforms = defaultdict(list)
    for name, column in read_matrices(path)[1].items():
        transforms[name.split(" ", 1)[1]].append(column.reshape(math.isqrt(len(column)), -1))
    return transforms


def _figure(rows: list[SentenceRow], name: str, task: str) -> float:
    return float(
        np.nan_to_num(figure_of(MEASURES[task], item_sums(MEASURES[task], outcomes(rows, name, task)).sum(axis=0)))
    )


def _agreement(job: Job, alpha: float, stream_weights: list[float]) -> list[bool]:
    model, text = PaperSystem.load(job.input("model")).acoustic, load_text_model(job.input("best"))
    recordings, transforms = read_speech(job, "test"), read_transforms(job.input("transforms"))
    search, spoken, agreed = job.settings(Search), read_spoken(job, recordings), []
    for r, sentence, timing, _ in progress(list(heard(r for r in recordings if r.id in spoken)), "full rescoring"):
        candidates = text.candidates(
            sentence.split_at(timing.pauses), timing.pauses, search.phrasings, search.sequences
        )
        rescorer = Rescorer(model, spoken[r.id], transforms[r.utterance.speaker], candidates, stream_weights)
        agreed.append(rescorer.best(alpha) == rescorer.best(alpha, shortlist=None))
    return agreed
