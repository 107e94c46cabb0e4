"""Stage 5: the phone network of a format 2 gop model, on the same recordings."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...utils.english.acoustic.encoder import encoder
from ...utils.english.acoustic.encoding import encode_speech
from ...utils.english.reading_decoder import ReadingDecoder
from ...utils.errors import InritsuError
from ...utils.gop.loading import load_scorer
from ...utils.gop.scorer import Scorer
from ...utils.phones.trials import Measured, Trial, failed, measure
from ...utils.workflow.job import Job
from ..corpus.settings import Resource
from .decode import speech_seconds, write_measured
from .trials import Trials

BASELINE, BASELINE_HEARD = "format 2", "format 2, trained on this voice"


@dataclass(frozen=True)
class Settings:
    baseline: Resource


def main(job: Job) -> None:
    path = job.settings(Settings).baseline.path
    if not isinstance(scorer := load_scorer(path), Scorer):
        raise InritsuError("bad_model", f"{path}: not of format 2. Set phones.baseline to such a gop model, or null.")
    # Missing weights are a fault of the run, not of each recording.
    encoder()
    rows = (row for trial in Trials(job, job.wildcards["split"]) for row in _measured(job, scorer.decoder, trial))
    write_measured(job.output("gains"), rows)


def _measured(job: Job, decoder: ReadingDecoder, trial: Trial) -> Iterator[tuple[str, Measured]]:
    """A voice that the ensemble trained on is measured by the members that did not, and by all of them."""
    networks = {BASELINE: decoder.network.not_trained_on(trial.speaker)}
    if len(networks[BASELINE].members) < len(decoder.network.members):
        networks[BASELINE_HEARD] = decoder.network
    try:
        encoding = encode_speech(trial.samples, *speech_seconds(job, trial))
        rows = [measure(trial, network.posteriors(encoding), decoder.weights) for network in networks.values()]
    except InritsuError:
        rows = [failed(trial)] * len(networks)
    return zip(networks, rows, strict=True)
