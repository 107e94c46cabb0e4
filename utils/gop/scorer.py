"""The best system: evidence in, ratings out."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..dsp.tracks import Tracks, analyse
from ..english.lexicon import Entry
from ..english.speech import Speech
from ..formats.arrays import nest, read_arrays, unnest, write_arrays
from ..hsmm.model import UnitSet
from ..learn.ensemble import Ensemble
from ..stress.detector import Detector
from .evidence import Evidence, Examiner
from .normalise import NativeStatistics
from .phone_hmms import PhoneHmms
from .predictors import Predictors

ASPECTS = ("total", "accuracy", "fluency", "prosodic")
HEADS = ("phone", "word", "stress", "mismatch", *ASPECTS)

_KIND = "gop model"
# What was not said at all cannot get more than the raters give to a word that is hard to make out.
_MISMATCH_CEILING = 3.0


@dataclass(frozen=True)
class Ratings:
    """On speechocean762's scales: phones 0 to 2, word stress 5 to 10, and all else 0 to 10."""

    sentence: dict[str, float]
    # One value for each spoken word or phone.
    word_accuracy: np.ndarray
    word_stress: np.ndarray
    phones: np.ndarray
    # The recording is probably not of this text.
    mismatch: bool


@dataclass(frozen=True)
class Scorer:
    examiner: Examiner
    likelihoods: NativeStatistics
    durations: NativeStatistics
    heads: dict[str, Ensemble]
    # The log odds above which a recording is flagged as being of other words.
    mismatch_threshold: float

    def examine(self, samples: np.ndarray, entries: list[Entry]) -> tuple[Evidence, Tracks]:
        tracks = analyse(samples, self.examiner.detector.features)
        return self.examiner.examine(Speech(samples, *tracks.speech_seconds), tracks, entries), tracks

    def rate(self, evidence: Evidence) -> Ratings:
        predictors = Predictors(evidence, self.likelihoods, self.durations)
        phone_inputs = predictors.phone_inputs()
        # The upper levels learnt from the trees' held-out answers, so the trees' answers are what they get.
        below = self.heads["phone"].predict_trees(phone_inputs)
        words, whole = predictors.word_inputs(below), predictors.sentence_inputs(below)[None]
        sentence = {aspect: float(self.heads[aspect].predict(whole)[0].clip(0, 10)) for aspect in ASPECTS}
        completeness = 1 - float(np.mean(evidence.skipped))
        sentence |= {aspect: min(sentence[aspect], 10 * completeness) for aspect in ("total", "accuracy")}
        odds = float(self.heads["mismatch"].predict(whole)[0])
        mismatch = odds > self.mismatch_threshold
        # The other heads never saw a wrong text, so their scores hold only as far as the text is right.
        chance = 1.0 if mismatch else 1 / (1 + np.exp(-odds))
        sentence = {aspect: float(_discounted(np.array(score), chance)) for aspect, score in sentence.items()}
        accuracy = _discounted(self.heads["word"].predict(words).clip(0, 10), chance)
        doubt = self.heads["stress"].predict(words).clip(0, 1) * [len(shares) > 1 for shares in evidence.stress]
        return Ratings(
            sentence, accuracy, 10 - 5 * doubt, self.heads["phone"].predict(phone_inputs).clip(0, 2), mismatch
        )

    def save(self, path: Path) -> None:
        (detector, detector_arrays), (phones, phone_arrays) = (
            self.examiner.detector.pack(),
            self.examiner.learner_model.units.pack(),
        )
        header = {"detector": detector, "phones": phones, "skip_weight": self.examiner.skip_weight}
        header |= {
            "likelihoods": vars(self.likelihoods),
            "durations": vars(self.durations),
            "mismatch_threshold": self.mismatch_threshold,
        }
        arrays = nest("detector", detector_arrays) | nest("phones", phone_arrays)
        for name, head in self.heads.items():
            arrays |= nest(f"head.{name}", head.arrays)
        write_arrays(path, _KIND, header, arrays)

    @classmethod
    def load(cls, path: Path) -> Scorer:
        header, arrays = read_arrays(path, _KIND)
        detector = Detector.unpack(header["detector"], unnest("detector", arrays))
        phones = PhoneHmms(UnitSet.unpack(header["phones"], unnest("phones", arrays)))
        natives = NativeStatistics(**header["likelihoods"]), NativeStatistics(**header["durations"])
        heads = {name: Ensemble(unnest(f"head.{name}", arrays)) for name in HEADS}
        return cls(Examiner(detector, phones, header["skip_weight"]), *natives, heads, header["mismatch_threshold"])


def _discounted(scores: np.ndarray, chance: float) -> np.ndarray:
    return scores - chance * np.maximum(scores - _MISMATCH_CEILING, 0)
