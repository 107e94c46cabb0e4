"""Stage 5: the phone network of a format 2 gop model, on the same recordings."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...utils.english.alignment.reading_graph import ReadingWeights
from ...utils.errors import InritsuError
from ...utils.gop.loading import load_format2_scorer
from ...utils.phones.trials import Measured, Trial, failed, measure
from ...utils.workflow.job import Job
from ..corpus.settings import Resource
from .decode import speech_seconds, write_measured
from .trials import Trials

if TYPE_CHECKING:
    from ...utils.legacy.tiny_en.phone_network import PhoneNetwork

BASELINE, BASELINE_HEARD = "format 2", "format 2, trained on this voice"


@dataclass(frozen=True)
class Settings:
    baseline: Resource


def main(job: Job) -> None:
    scorer = load_format2_scorer(job.settings(Settings).baseline.path)
    rows = (
        row
        for trial in Trials(job, job.wildcards["split"])
        for row in _measured(job, scorer.network, scorer.weights, trial)
    )
    write_measured(job.output("gains"), rows)


def _measured(job: Job, whole: PhoneNetwork, weights: ReadingWeights, trial: Trial) -> Iterator[tuple[str, Measured]]:
    """A voice that the ensemble trained on is measured by the members that did not, and by all of them."""
    networks = {BASELINE: whole.not_trained_on(trial.speaker)}
    if len(networks[BASELINE].members) < len(whole.members):
        networks[BASELINE_HEARD] = whole
    try:
        encoding = whole.encode(trial.samples, *speech_seconds(job, trial))
        rows = [measure(trial, network.posteriors(encoding), weights) for network in networks.values()]
    except InritsuError:
        rows = [failed(trial)] * len(networks)
    return zip(networks, rows, strict=True)
