"""Stage 6: calibrate the acoustic model, weigh it against the text, and set the thresholds of review and verdict.

Real sentences are heard by the member of the model that has not learnt from their speaker.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...utils.accent.acoustic_model import Calibration, Heard, NetworkModel, Speech
from ...utils.accent.calibration import CalibrationPhrase, fit_calibration
from ...utils.accent.examples import model_labelled
from ...utils.accent.fusion import FusionWeights
from ...utils.accent.labeller import Labeller
from ...utils.accent.language_model import word_spans
from ...utils.accent.model_file import load_labeller, save_labeller
from ...utils.accent.probes import probes
from ...utils.accent.verdict import check_phrases
from ...utils.formats.table import write_table
from ...utils.japanese.readings import likeliest
from ...utils.learn.splits import Splitter, generator
from ...utils.verdicts import WRONG
from ...utils.workflow.job import Job, run_job
from . import corpora
from .corpora import LabelledText

_BOUNDARY_WEIGHTS, _AGREEMENT_WEIGHTS = (0.25, 0.5, 0.75, 1.0), (0.0, 0.25, 0.5)
_TYPE_WEIGHTS = (0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0)
_SURPRISES = (0.0, 0.003, 0.01, 0.03, 0.1)
_WRONG_BELOW = (0.2, 0.17, 0.15, 0.12, 0.1, 0.08, 0.06, 0.05, 0.04, 0.03, 0.02, 0.01, 0.005)
_LEAST_TRIALS, _PAIRINGS, _CERTAIN = 30, 5, 0.85
# Weights whose accuracy is this near the best are as good, and the one that restores most accents is taken.
_AS_GOOD = 0.003


class Trial(NamedTuple):
    text: np.ndarray
    heard: Heard
    accent: int


class Unheard(NamedTuple):
    """A real sentence, and the fold whose member has not learnt from its speaker."""

    id: str
    speech: Speech
    fold: int


def main(job: Job) -> None:
    labeller, real = load_labeller(job.input("model")), corpora.read_real_sentences(job)
    assert isinstance(labeller.acoustic, NetworkModel)
    recordings = real["train"] + real["dev"]
    folds = corpora.speaker_folds(recordings, len(labeller.acoustic.local))
    unheard = [
        Unheard(r.id, speech, folds[r.utterance.speaker]) for r, speech in corpora.with_speech(recordings) if folds
    ]
    splitter = Splitter(**job.settings["text_split"])
    texts = [text for text in corpora.read_text(job.inputs["text"]) if splitter.of(text.text) == "dev"]
    labelled = [
        (speech, *corpora.reference(r.phrases or []))
        for r, speech in corpora.with_speech(corpora.read_speech(job, "dev"))
    ]
    calibration = _calibration(labeller, unheard, labelled, job.settings["confident"])
    labeller = replace(labeller, acoustic=replace(labeller.acoustic, calibration=calibration))
    labeller = replace(labeller, fusion=_type_weights(job, labeller, unheard, texts, labelled))
    labeller = replace(labeller, fusion=_phrasing_weights(labeller, labelled))
    confidences = [
        phrase.confidence
        for text in texts
        for phrase in labeller.label(likeliest(labeller.text.weighed(text.unread or text.sentence))).phrases
    ]
    review_below = round(float(np.quantile(confidences, job.settings["review_share"])), 3) if confidences else 0.8
    words = [(labeller, speech) for _, speech in corpora.with_speech(r for r, _ in corpora.read_words(job, "dev"))]
    sentences, shares = (
        [(_member(labeller, fold), speech) for _, speech, fold in unheard],
        job.settings["accused_shares"],
    )
    labeller = replace(
        labeller,
        review_below=review_below,
        wrong_below=_wrong_below(sentences, shares["sentences"], labeller.wrong_below),
        alone_wrong_below=_wrong_below(words, shares["words"], labeller.alone_wrong_below),
    )
    save_labeller(job.output("model"), labeller)


Manual = Sequence[tuple[Speech, list[int], list[int]]]


def _member(labeller: Labeller, fold: int) -> Labeller:
    assert isinstance(labeller.acoustic, NetworkModel)
    return replace(labeller, acoustic=labeller.acoustic.member(fold))


def _calibration(labeller: Labeller, unheard: Sequence[Unheard], labelled: Manual, confident: float) -> Calibration:
    deaf, phrases = replace(labeller, acoustic=None), []
    cuts = [
        edge in edges
        for speech, edges, _ in labelled
        for edge in speech.alignment.sentence.edges[1:-1]
        if edge not in speech.alignment.timing.pauses
    ]
    chances: list[float] = []
    for _, speech, fold in unheard:
        read = deaf.label(speech.alignment.sentence, speech)
        example, heard = (
            model_labelled(read, speech, confident),
            _member(labeller, fold).hear(read.sentence, read.edges, speech),
        )
        phrases += [
            CalibrationPhrase(own.posterior, types)
            for own, types, weight in zip(heard, example.types, example.weights, strict=True)
            if weight
        ]
        chances += example.boundaries.values()
    share = (sum(chances) + sum(cuts) + 1) / (len(chances) + len(cuts) + 2)
    return fit_calibration(phrases, Calibration(gap_prior=round(float(np.log(share / (1 - share))), 3)))


def _type_weights(
    job: Job, labeller: Labeller, unheard: Sequence[Unheard], texts: Sequence[LabelledText], labelled: Manual
) -> FusionWeights:
    trials = {
        "paired": list(_paired_trials(labeller, unheard, texts)),
        "labelled": [
            Trial(labeller.text.phrase_scores(sentence, span), heard, accent)
            for speech, edges, accents in labelled
            for sentence in [speech.alignment.sentence.split_at(edges)]
            for span, heard, accent in zip(
                word_spans(sentence, edges), labeller.hear(sentence, edges, speech), accents, strict=True
            )
        ],
    }
    probed = list(_probe_trials(labeller, unheard))
    trials |= {"recovered": [misled for misled, _ in probed], "kept": [untouched for _, untouched in probed]}
    grid = [FusionWeights(type_weight=w, surprise=s) for w, s in itertools.product((0.0, *_TYPE_WEIGHTS), _SURPRISES)]
    rates = {weights: {name: _right(weights, own) for name, own in trials.items()} for weights in grid}
    write_table(
        job.output("search"),
        [
            {"type_weight": w.type_weight, "surprise": w.surprise, **own, "probes": len(probed)}
            for w, own in rates.items()
        ],
    )
    grid = [weights for weights in grid if weights.type_weight]
    if min(len(probed), len(trials["paired"])) < _LEAST_TRIALS:
        return max(grid, key=lambda weights: rates[weights]["labelled"])
    least_kept = min(1 - job.settings["max_spoilt"], max(rates[weights]["kept"] for weights in grid))
    allowed = [weights for weights in grid if rates[weights]["kept"] >= least_kept]
    best = max(rates[weights]["paired"] for weights in allowed)
    return max((w for w in allowed if rates[w]["paired"] >= best - _AS_GOOD), key=lambda w: rates[w]["recovered"])


def _right(weights: FusionWeights, trials: Sequence[Trial]) -> float:
    return sum(int(weights.joint(text, heard).argmax()) == accent for text, heard, accent in trials) / max(
        len(trials), 1
    )


def _paired_trials(labeller: Labeller, unheard: Sequence[Unheard], texts: Sequence[LabelledText]) -> Iterator[Trial]:
    """No corpus has both manual labels and real voices. So each manually labelled phrase is paired with what was
    heard in real phrases of the same length whose type the text is sure of, and is the same.
    """
    deaf, heard_as, rng = replace(labeller, acoustic=None), defaultdict(list), generator("pairs")
    for _, speech, fold in unheard:
        read, acoustic = deaf.label(speech.alignment.sentence, speech), _member(labeller, fold).acoustic
        for phrase, heard in zip(read.phrases, acoustic.hear(speech, read.edges) if acoustic else (), strict=True):
            if phrase.confidence >= _CERTAIN and speech.alignment.fits(phrase.start, phrase.stop):
                heard_as[phrase.stop - phrase.start, phrase.accent].append(heard)
    for text in texts:
        edges, accents = corpora.reference(text.phrases)
        sentence = text.sentence.split_at(edges)
        for span, length, accent in zip(word_spans(sentence, edges), np.diff(edges).tolist(), accents, strict=True):
            scores, pool = labeller.text.phrase_scores(sentence, span), heard_as[length, accent]
            yield from (
                Trial(scores, pool[k], accent) for k in (rng.integers(len(pool), size=_PAIRINGS) if pool else ())
            )


def _probe_trials(labeller: Labeller, unheard: Sequence[Unheard]) -> Iterator[tuple[Trial, Trial]]:
    for identifier, speech, fold in unheard:
        sentence, own = speech.alignment.sentence, _member(labeller, fold)
        for probe in probes(labeller, sentence, speech.alignment.timing.pauses, generator(identifier)):
            edges = labeller.label(sentence, pauses=speech.alignment.timing.pauses).edges
            index, whole = edges.index(probe.start), sentence.split_at(edges)
            span, heard = word_spans(whole, edges)[index], own.hear(whole, edges, speech)[index]
            misled, untouched = probe.text.phrase_scores(probe.misled, span), labeller.text.phrase_scores(whole, span)
            yield Trial(misled, heard, probe.accent), Trial(untouched, heard, probe.accent)


def _phrasing_weights(labeller: Labeller, labelled: Manual) -> FusionWeights:
    """Those that make the manual boundaries of the development sentences most probable."""

    def likelihood(weights: FusionWeights) -> float:
        tried = replace(labeller, fusion=weights)
        return sum(
            np.log(0.01 + (chance if edge in edges else 1 - chance))
            for speech, edges, _ in labelled
            for edge, chance in tried.label(speech.alignment.sentence, speech).boundary_chances.items()
        )

    grid = itertools.product(_BOUNDARY_WEIGHTS, _AGREEMENT_WEIGHTS)
    return max((replace(labeller.fusion, boundary_weight=b, agreement_weight=a) for b, a in grid), key=likelihood)


def _wrong_below(natives: Sequence[tuple[Labeller, Speech]], share: float, default: float) -> float:
    """The highest threshold that accuses no more than this share of their phrases."""
    checks = [check for own, speech in natives for check in check_phrases(own, speech.alignment.sentence, speech)[1]]
    if len(checks) < _LEAST_TRIALS:
        return default
    accused = {t: np.mean([replace(check, wrong_below=t).verdict == WRONG for check in checks]) for t in _WRONG_BELOW}
    return max((threshold for threshold in _WRONG_BELOW if accused[threshold] <= share), default=min(_WRONG_BELOW))


if __name__ == "__main__":
    run_job(main)
