"""Learning the scorer from rated utterances."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InritsuError
from ..learn.ensemble import Ensemble, EnsembleSettings, fit_ensemble
from ..learn.splits import fraction
from .evidence import Evidence, Examiner
from .normalise import NativeStatistics
from .predictors import Predictors
from .scorer import ASPECTS, Scorer

_FOLDS = 3
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Rated:
    evidence: Evidence
    speaker: str
    native: bool
    # `scores`, `word_scores`, `phone_scores` and `stress_doubt`; None for a recording of other words.
    labels: dict[str, Any] | None

    def spoken(self, per_word: Sequence[Any]) -> list[Any]:
        return [value for value, skipped in zip(per_word, self.evidence.skipped, strict=True) if not skipped]

    def phone_targets(self) -> np.ndarray:
        """NaN where there is no rating for the phone."""
        rows = self.evidence.word_rows
        given = (
            self.spoken(self.labels["phone_scores"])
            if self.labels and "phone_scores" in self.labels
            else [[]] * len(rows)
        )
        targets = np.full(len(self.evidence.phones), 2.0 if self.native and self.labels else np.nan)
        for span, scores in zip(rows, given, strict=True):
            if len(scores) == span.stop - span.start:
                targets[span] = scores
        return targets


def perfect_labels(words: int) -> dict[str, Any]:
    """What a native reading is taken to deserve. No rater heard it."""
    return {
        "scores": dict.fromkeys(ASPECTS, 10.0),
        "word_scores": {"accuracy": [10.0] * words},
        "stress_doubt": [0.0] * words,
    }


def train_scorer(
    examiner: Examiner,
    data: Sequence[Rated],
    settings: dict[str, EnsembleSettings],
    min_count: int,
    flagged_share: float,
    seed: int,
) -> Scorer:
    natives = [item.evidence for item in data if item.native and item.labels]
    if not natives:
        raise InritsuError("no_training_data", "no native recording could be used. List one corpus under gop.natives.")
    likelihoods = _gathered(natives, lambda evidence: evidence.column("s2"), min_count)
    durations = _gathered(natives, lambda evidence: np.log(evidence.column("frames")), min_count)
    predictors = [Predictors(item.evidence, likelihoods, durations) for item in data]
    folds = np.array([int(fraction(seed, "fold", item.speaker) * _FOLDS) for item in data])
    heads, below = _phone_level(data, predictors, folds, settings["phone"], seed)
    rated = [
        (item, item.labels, p, scores) for item, p, scores in zip(data, predictors, below, strict=True) if item.labels
    ]
    words = np.vstack([p.word_inputs(scores) for _, _, p, scores in rated])
    accuracy = np.concatenate([item.spoken(labels["word_scores"]["accuracy"]) for item, labels, _, _ in rated])
    doubt = np.concatenate([item.spoken(labels["stress_doubt"]) for item, labels, _, _ in rated])
    long = np.array([len(shares) > 1 for item, *_ in rated for shares in item.evidence.stress])
    heads["word"] = fit_ensemble(words, accuracy, settings["word"], seed)
    heads["stress"] = fit_ensemble(words[long], doubt[long], settings["word"], seed)
    sentences = np.array([p.sentence_inputs(scores) for p, scores in zip(predictors, below, strict=True)])
    right_text = np.array([item.labels is not None for item in data])
    for aspect in ASPECTS:
        targets = np.array([labels["scores"][aspect] for _, labels, _, _ in rated], float)
        heads[aspect] = fit_ensemble(sentences[right_text], targets, settings["sentence"], seed)
    heads["mismatch"] = fit_ensemble(sentences, ~right_text, settings["sentence"], seed)
    held_out = heads["mismatch"].predict(sentences)
    for test, model in _cross_fits(sentences, ~right_text, folds, settings["sentence"], seed):
        held_out[test] = model.predict(sentences[test])
    learners = right_text & np.array([not item.native for item in data])
    threshold = max(float(np.quantile(held_out[learners & ~_single(data)], 1 - flagged_share)), 0.0)
    return Scorer(examiner, likelihoods, durations, heads, threshold)


def _single(data: Sequence[Rated]) -> np.ndarray:
    """The single words, unless there is nothing else."""
    single = np.array([len(item.evidence.skipped) == 1 for item in data])
    return single & any(not one and not item.native for one, item in zip(single, data, strict=True))


def _gathered(
    natives: Sequence[Evidence], values: Callable[[Evidence], np.ndarray], min_count: int
) -> NativeStatistics:
    return NativeStatistics.gather((p for e in natives for p in zip(e.contexts, values(e), strict=True)), min_count)


def _phone_level(
    data: Sequence[Rated], predictors: Sequence[Predictors], folds: np.ndarray, settings: EnsembleSettings, seed: int
) -> tuple[dict[str, Ensemble], list[np.ndarray]]:
    """The phone model, and each utterance's phone scores from trees that never heard its speaker."""
    sizes = [len(item.evidence.phones) for item in data]
    inputs = np.vstack([p.phone_inputs().astype(np.float32) for p in predictors])
    targets, phone_folds = np.concatenate([item.phone_targets() for item in data]), np.repeat(folds, sizes)
    known = np.isfinite(targets)
    _log.warning("training on %d phones", known.sum())
    model = fit_ensemble(inputs[known], targets[known], settings, seed)
    scores = model.predict_trees(inputs)
    for test, trees in _cross_fits(inputs, targets, phone_folds, replace(settings, networks=0), seed):
        scores[test] = trees.predict(inputs[test])
    return {"phone": model}, np.split(scores, np.cumsum(sizes)[:-1])


def _cross_fits(
    inputs: np.ndarray, targets: np.ndarray, folds: np.ndarray, settings: EnsembleSettings, seed: int
) -> Iterator[tuple[np.ndarray, Ensemble]]:
    """Each fold's rows, with a model of the other folds. A fold that leaves too little to learn from is passed over."""
    for fold in np.unique(folds):
        train = (folds != fold) & np.isfinite(targets)
        try:
            yield folds == fold, fit_ensemble(inputs[train], targets[train], settings, seed)
        except InritsuError as error:
            _log.info("fold %d is not held out: %s", fold, error)
