"""Stage 6: how much the ear counts beside the text, chosen on development speakers and sentences."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import asdict, replace

import numpy as np

from ...utils.accent.ear import Hearing
from ...utils.accent.labeller import Labeller, Trust
from ...utils.accent.probes import probes
from ...utils.accent.text_model import word_spans
from ...utils.formats.table import write_table
from ...utils.japanese.recording import heard
from ...utils.learn.splits import generator
from ...utils.workflow.job import Job, run_job
from .corpora import read_real_sentences, read_speech, reference

_BOUNDARY_WEIGHTS = (0.25, 0.5, 0.75, 1.0)
_TYPE_WEIGHTS = (0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0)
_SURPRISES = (0.0, 0.003, 0.01, 0.03, 0.1, 0.2)
_LEAST_PROBES = 30

# The text's log probabilities, the ear's, and the right type.
Trial = tuple[np.ndarray, np.ndarray, int]


def main(job: Job) -> None:
    labeller = Labeller.load(job.input("model"))
    labelled = [
        (s, Hearing.of(tracks, timing, s.moras), *reference(r.phrases or []))
        for r, s, timing, tracks in heard(read_speech(job, "dev"))
    ]

    def boundary_errors(weight: float) -> int:
        tried = replace(labeller, trust=Trust(boundary_weight=weight))
        return sum(
            len(set(tried.label(s, hearing.pauses, hearing).edges) ^ set(edges)) for s, hearing, edges, _ in labelled
        )

    manual = [
        (labeller.text.phrase_scores(s.split_at(edges), span), audio, accent)
        for s, hearing, edges, accents in labelled
        for span, audio, accent in zip(
            word_spans(s.split_at(edges), edges), labeller.heard_types(hearing, edges), accents, strict=True
        )
    ]
    trials = list(_probe_trials(job, labeller))
    boundary_weight, rows = min(_BOUNDARY_WEIGHTS, key=boundary_errors), []
    for trust in itertools.starmap(Trust, itertools.product([boundary_weight], _TYPE_WEIGHTS, _SURPRISES)):
        rates = {"labelled": _right(trust, manual), "recovered": _right(trust, [misled for misled, _ in trials])}
        rows.append((trust, {**rates, "spoilt": 1 - _right(trust, [untouched for _, untouched in trials])}))

    def merit(rates: dict[str, float]) -> tuple[float, ...]:
        if len(trials) < _LEAST_PROBES:
            return (rates["labelled"],)
        return -max(rates["spoilt"], job.settings["max_spoilt"]), rates["recovered"], rates["labelled"]

    write_table(job.output("search"), [{**asdict(trust), **rates, "probes": len(trials)} for trust, rates in rows])
    replace(labeller, trust=max(rows, key=lambda row: merit(row[1]))[0]).save(job.output("model"))


def _right(trust: Trust, trials: list[Trial]) -> float:
    return sum(int(trust.combine(text, audio).argmax()) == accent for text, audio, accent in trials) / max(
        len(trials), 1
    )


def _probe_trials(job: Job, labeller: Labeller) -> Iterator[tuple[Trial, Trial]]:
    for r, sentence, timing, tracks in heard(read_real_sentences(job, "dev")):
        hearing = Hearing.of(tracks, timing, sentence.moras)
        for probe in probes(labeller, sentence, timing.pauses, generator(r.id)):
            edges = [probe.start, probe.stop]
            (span,), (audio,) = word_spans(sentence, edges), labeller.heard_types(hearing, edges)
            misled, untouched = (labeller.text.phrase_scores(text, span) for text in (probe.misled, sentence))
            yield (misled, audio, probe.accent), (untouched, audio, probe.accent)


if __name__ == "__main__":
    run_job(main)
