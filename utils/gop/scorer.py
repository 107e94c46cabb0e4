"""The best system: a recording and its text in, an assessment out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..dsp.tracks import analyse_any
from ..english.acoustic.encoding import encode_speech
from ..english.acoustic.model import AcousticModel, find_model
from ..english.aligned_reading import AlignedReading, Quality, align_reading
from ..english.lexicon import MARK, Entry
from ..english.phone_times import retimed
from ..english.phones import is_vowel
from ..english.reading import Reading
from ..english.reading_decoder import EncodedSpeech, ReadingDecoder
from ..english.reading_graph import ReadingWeights
from ..english.recording import ForcedAligner
from ..formats.arrays import Arrays, nest, unnest, write_arrays
from ..stress.detector import Detector
from ..stress.judgement import Judgement
from ..verdicts import WRONG as WRONG_STRESS
from .assessment import WRONG, Assessment
from .evidence import measure, without_additions
from .examination import examined, stresses_of
from .human_ratings import ASPECTS
from .rater import Features, Rater
from .troubles import is_whisper
from .verdicts import Rated, Thresholds, assessment_of

MODEL_KIND = "gop model"
# The stress detector was calibrated on format 2's log odds of the ratings, which spread half as far as the rater's.
_SLOPE, _WORD_OFFSET, _SENTENCE_OFFSET = 0.5, 1.2, 0.5


@dataclass(frozen=True)
class Scorer:
    acoustic_model: AcousticModel
    weights: ReadingWeights
    rater: Rater
    thresholds: Thresholds
    detector: Detector

    @property
    def decoder(self) -> ReadingDecoder:
        return ReadingDecoder(self.acoustic_model, self.weights)

    def hear(self, samples: np.ndarray) -> EncodedSpeech:
        return self.decoder.hear(samples, analyse_any(samples, self.detector.features))

    def assess(self, heard: EncodedSpeech, entries: Sequence[Entry], *, stress: bool = True) -> Assessment:
        """Without `stress`, which takes an encoder and an alignment of its own, no word's stress is judged."""
        rate = partial(self._rated, heard, entries)
        rated, mismatch = examined(self.decoder, heard, entries, rate, lambda r: r.mismatch, lambda r: r.unsaid)
        reading, warnings = rated.evidence.reading, rated.warnings
        whispered = is_whisper(warnings)
        if mismatch or not whispered:
            heard.tracks.check_voiced()
        stresses = self._stresses(heard, rated, bool(warnings)) if stress and not (mismatch or whispered) else {}
        timed = reading.words
        if not mismatch and any(
            score < WRONG and is_vowel(p) for p, score in zip(reading.phones, rated.phones, strict=True)
        ):
            timed = retimed(without_additions(heard.posteriors, reading), timed, self.weights)
        return assessment_of(rated, timed, heard.posteriors, stresses, mismatch=mismatch)

    def _rated(self, heard: EncodedSpeech, entries: Sequence[Entry], reading: Reading) -> Rated:
        evidence = measure(heard, entries, self.rater.features.layers, reading)
        return Rated(entries, evidence, self.rater.rate(evidence), self.thresholds)

    def _stresses(self, heard: EncodedSpeech, rated: Rated, troubled: bool) -> dict[int, Judgement]:
        found = stresses_of(self.detector, rated.evidence.reading, partial(_aligned, heard, rated))
        for position, judgement in found.items():
            entry = rated.entries[position]
            if judgement.verdict == WRONG_STRESS and entry.is_name and entry.settled_by != MARK:
                found[position] = judgement.doubted("a name may be stressed in another way")
            elif judgement.verdict == WRONG_STRESS and troubled:
                found[position] = judgement.doubted("the recording is too poor to be sure")
        return found

    def save(self, path: Path) -> None:
        detector, arrays = self.detector.pack()
        header = {
            "acoustic_model": self.acoustic_model.digest,
            "weights": asdict(self.weights),
            "features": asdict(self.rater.features),
            "thresholds": asdict(self.thresholds),
            "detector": detector,
        }
        graph = np.frombuffer(self.rater.graph, np.uint8)
        write_arrays(path, MODEL_KIND, header, {"rater_onnx": graph, **nest("detector", arrays)})

    @classmethod
    def unpack(cls, header: dict[str, Any], arrays: Arrays, places: Iterable[Path], path: Path) -> Scorer:
        """`places` are where its acoustic model may be."""
        return cls(
            find_model(header["acoustic_model"], places, path),
            ReadingWeights(**header["weights"]),
            Rater(arrays["rater_onnx"].tobytes(), Features(**{k: tuple(v) for k, v in header["features"].items()})),
            Thresholds(**header["thresholds"]),
            Detector.unpack(header["detector"], unnest("detector", arrays)),
        )


def _aligned(heard: EncodedSpeech, rated: Rated, aligner: ForcedAligner) -> AlignedReading:
    """The reading as the stress detector takes it, with how well each word was said."""
    reading, outputs, phones = rated.evidence.reading, rated.outputs, rated.phones
    encoding = encode_speech(heard.samples, *heard.tracks.speech_seconds)
    sentence = dict(zip(ASPECTS, _detector_scale(outputs.sentence, _SENTENCE_OFFSET), strict=True))
    fit, qualities, garbled = np.sinh(rated.evidence.phones["fit"]), {}, set()
    for word, rows, odds in zip(
        reading.words, reading.word_rows, _detector_scale(outputs.word, _WORD_OFFSET), strict=True
    ):
        qualities[word.position] = Quality(float(fit[rows].mean()), odds, sentence["total"], sentence["prosodic"])
        if np.mean(phones[rows] < WRONG) >= 0.4:
            garbled.add(word.position)
    aligned = align_reading(aligner, heard, encoding, rated.entries, reading)
    return aligned._replace(garbled=frozenset(garbled), qualities=qualities)


def _detector_scale(shares: np.ndarray, offset: float) -> list[float]:
    kept = shares.clip(0.02, 0.99)
    return (_SLOPE * np.log(kept / (1 - kept)) + offset).tolist()
