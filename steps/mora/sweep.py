"""Stage 6: the paper's HMMs over model combinations, windows and state counts; then the best on each condition."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_json
from ...utils.japanese.recording import heard
from ...utils.mora.paper.boundaries import BoundaryModels, Gaps, Window, train_boundary_models
from ...utils.mora.paper.shapes import Codebook
from ...utils.workflow.job import Job, progress
from .corpora import CLOSED, DEV, bunsetsu_boundaries, read_conditions
from .rows import Sweep, SweepRow


@dataclass(frozen=True)
class Settings:
    windows: list[int]
    states: list[int]
    iterations: int


class _Rates(NamedTuple):
    c: float
    c_b: float


def main(job: Job) -> None:
    settings, codebook = job.settings(Settings), Codebook.load(job.input("codebook"))
    gaps = {
        condition: {
            r.id: Gaps(codebook.encode(tracks, timing), bunsetsu_boundaries(r, s))
            for r, s, timing, tracks in heard(recordings)
        }
        for condition, recordings in read_conditions(job).items()
    }
    windows = itertools.starmap(Window, itertools.product(settings.windows, repeat=2))
    shapes = [(window, states) for window in windows for states in settings.states if states <= sum(window)]
    rows, trained = list[SweepRow](), {}
    for window, states in progress(shapes, "models"):
        models = train_boundary_models(list(gaps[CLOSED].values()), window, states, codebook.size, settings.iterations)
        trained[*window, states] = models
        closed, dev = (_rates(models, list(gaps[name].values())) for name in (CLOSED, DEV))
        rows += [
            SweepRow(
                models=name,
                before=window.before,
                after=window.after,
                states=states,
                closed_c=closed[name].c,
                closed_c_b=closed[name].c_b,
                dev_c=dev[name].c,
                dev_c_b=dev[name].c_b,
            )
            for name in models.combinations()
        ]
    if not rows:
        raise InritsuError(
            "no_training_data", "no sentence has a boundary, or no window holds the states. Check mora.paper."
        )
    # C alone favours finding nothing, so the paper asks for a compromise between the two rates.
    best = max(rows, key=lambda row: row["dev_c"] + row["dev_c_b"] / 2)
    models, everything = (
        trained[best["before"], best["after"], best["states"]],
        {k: v for part in gaps.values() for k, v in part.items()},
    )
    scores, ends = (
        models.scores(list(everything.values())),
        np.cumsum([len(item.distances) for item in everything.values()]),
    )
    found = {}
    for system, priors in (("paper", False), ("paper, with class priors", True)):
        parts = np.split(models.detect(scores, best["models"], priors=priors), ends[:-1])
        found[system] = {name: np.flatnonzero(part).tolist() for name, part in zip(everything, parts, strict=True)}
    write_json(job.output("sweep"), Sweep(role=job.wildcards["role"], rows=rows, best=best, gaps=found))


def _rates(models: BoundaryModels, utterances: list[Gaps]) -> dict[str, _Rates]:
    scores, truth = models.scores(utterances), np.concatenate([gaps.distances for gaps in utterances]) != 0
    found = {combination: models.detect(scores, combination) for combination in models.combinations()}
    return {
        name: _Rates(float(np.mean(b == truth)), float((b & truth).sum() / max(truth.sum(), 1)))
        for name, b in found.items()
    }
