"""Stage 6: calibrate the acoustic model, weigh it against the text, and set the thresholds of review and verdict.

Real sentences are heard by the member of the model that has not learnt from their speaker.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...utils.accent.acoustic_model import Calibration, NetworkModel, Speech
from ...utils.accent.calibration import CalibrationPhrase, fit_calibration
from ...utils.accent.examples import model_labelled
from ...utils.accent.fusion import FusionWeights
from ...utils.accent.labeller import Labeller
from ...utils.accent.model_file import load_labeller, save_labeller
from ...utils.accent.verdict import check_phrases
from ...utils.formats.table import write_table
from ...utils.japanese.readings import likeliest
from ...utils.verdicts import WRONG
from ...utils.workflow.job import Job
from . import corpora
from .corpora import LabelledText
from .trials import HeldOutSpeech, ManuallyLabelled, accuracy, labelled_trials, paired_trials, probe_trials

# These are chosen on labelled speech, which is synthetic by default and flatters the audio. So they stop at a half.
_BOUNDARY_WEIGHTS, _AGREEMENT_WEIGHTS = (0.25, 0.5), (0.0, 0.25, 0.5)
_TYPE_WEIGHTS = (0.5, 0.75, 1.0, 1.1, 1.25, 1.5, 2.0)
_SURPRISES = (0.0, 0.003, 0.01, 0.03, 0.1)
_WRONG_BELOW = (0.2, 0.17, 0.15, 0.12, 0.1, 0.08, 0.06, 0.05, 0.04, 0.03, 0.02, 0.01, 0.005)
_LEAST_TRIALS = 30


@dataclass(frozen=True)
class FalseAlarmShares:
    sentences: float
    words: float


@dataclass(frozen=True)
class Settings:
    confident: float
    max_spoilt: float
    min_recovered: float
    review_share: float
    accused_shares: FalseAlarmShares


def main(job: Job) -> None:
    settings = job.settings(Settings)
    labeller, real = load_labeller(job.input("model")), corpora.read_real_sentences(job)
    assert isinstance(labeller.acoustic, NetworkModel)
    recordings = real["train"] + real["dev"]
    folds = corpora.speaker_folds(recordings, len(labeller.acoustic.network.members))
    held_out = [
        HeldOutSpeech(r.id, speech, folds[r.utterance.speaker])
        for r, speech in corpora.with_speech(recordings)
        if folds
    ]
    splitter = corpora.text_splitter(job)
    texts = [text for text in corpora.read_text(job.inputs["text"]) if splitter.of(text.text) == "dev"]
    labelled = [
        ManuallyLabelled(speech, *corpora.reference(r.phrases or []))
        for r, speech in corpora.with_speech(corpora.read_speech(job, "dev"))
    ]
    calibration = _calibration(labeller, held_out, labelled, settings.confident)
    labeller = replace(labeller, acoustic=replace(labeller.acoustic, calibration=calibration))
    labeller = replace(labeller, fusion=_type_weights(job, labeller, held_out, texts, labelled))
    labeller = replace(labeller, fusion=_phrasing_weights(labeller, labelled))
    confidences = [
        phrase.confidence
        for text in texts
        for phrase in labeller.label(likeliest(labeller.text.weighed(text.unread or text.sentence))).phrases
    ]
    if confidences:
        review_below = round(float(np.quantile(confidences, settings.review_share)), 3)
        labeller = replace(labeller, review_below=review_below)
    words = [(labeller, speech) for _, speech in corpora.with_speech(r for r, _ in corpora.read_words(job, "dev"))]
    sentences, shares = [(real.held_out(labeller), real.speech) for real in held_out], settings.accused_shares
    labeller = replace(
        labeller,
        wrong_below=_wrong_below(sentences, shares.sentences, labeller.wrong_below),
        alone_wrong_below=_wrong_below(words, shares.words, labeller.alone_wrong_below),
    )
    save_labeller(job.output("model"), labeller)


def _calibration(
    labeller: Labeller, held_out: Sequence[HeldOutSpeech], labelled: Sequence[ManuallyLabelled], confident: float
) -> Calibration:
    text_only, phrases = replace(labeller, acoustic=None), []
    cuts = [
        edge in edges
        for speech, edges, _ in labelled
        for edge in speech.alignment.sentence.edges[1:-1]
        if edge not in speech.alignment.timing.pauses
    ]
    chances: list[float] = []
    for real in held_out:
        read = text_only.label(real.speech.alignment.sentence, real.speech)
        example = model_labelled(read, real.speech, confident)
        heard = real.held_out(labeller).hear(read.sentence, read.edges, real.speech)
        phrases += [
            CalibrationPhrase(own.posterior, types)
            for own, types, weight in zip(heard, example.types, example.weights, strict=True)
            if weight
        ]
        chances += example.boundaries.values()
    share = (sum(chances) + sum(cuts) + 1) / (len(chances) + len(cuts) + 2)
    return fit_calibration(phrases, Calibration(gap_prior=round(float(np.log(share / (1 - share))), 3)))


def _type_weights(
    job: Job,
    labeller: Labeller,
    held_out: Sequence[HeldOutSpeech],
    texts: Sequence[LabelledText],
    labelled: Sequence[ManuallyLabelled],
) -> FusionWeights:
    trials = {
        "paired": list(paired_trials(labeller, held_out, texts)),
        "labelled": list(labelled_trials(labeller, labelled)),
    }
    probed = list(probe_trials(labeller, held_out))
    trials |= {"recovered": [misled for misled, _ in probed], "kept": [untouched for _, untouched in probed]}
    grid = [FusionWeights(type_weight=w, surprise=s) for w, s in itertools.product((0.0, *_TYPE_WEIGHTS), _SURPRISES)]
    rates = {weights: {name: accuracy(weights, own) for name, own in trials.items()} for weights in grid}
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
    settings = job.settings(Settings)
    least_kept = min(1 - settings.max_spoilt, max(rates[weights]["kept"] for weights in grid))
    allowed = [weights for weights in grid if rates[weights]["kept"] >= least_kept]
    least = min(settings.min_recovered, max(rates[weights]["recovered"] for weights in allowed))
    return max((w for w in allowed if rates[w]["recovered"] >= least), key=lambda w: rates[w]["paired"])


def _phrasing_weights(labeller: Labeller, labelled: Sequence[ManuallyLabelled]) -> FusionWeights:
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
    """The highest threshold that calls no more than this share of their phrases wrong."""
    checks = [check for own, speech in natives for check in check_phrases(own, speech.alignment.sentence, speech)[1]]
    if len(checks) < _LEAST_TRIALS:
        return default
    false_alarms = {
        t: np.mean([replace(check, wrong_below=t).verdict == WRONG for check in checks]) for t in _WRONG_BELOW
    }
    return max((threshold for threshold in _WRONG_BELOW if false_alarms[threshold] <= share), default=min(_WRONG_BELOW))
