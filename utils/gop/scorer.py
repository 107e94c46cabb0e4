"""The best system: a recording and its text in, an assessment out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..dsp.tracks import analyse_any
from ..english.alignment.phone_times import retimed
from ..english.alignment.reading_decoder import EncodedSpeech, ReadingDecoder
from ..english.lexicon.lookup import Entry
from ..english.phones import is_vowel
from ..formats.arrays import nest, write_arrays
from ..stress.detector import Detector
from ..troubles import is_whisper
from .assessment import WRONG, Assessment
from .evidence import without_additions
from .examiner import Examiner, rated_reading
from .verdicts import assessment_of

MODEL_KIND = "gop model"


@dataclass(frozen=True)
class Scorer:
    examiner: Examiner
    detector: Detector

    @property
    def decoder(self) -> ReadingDecoder:
        return self.examiner.decoder

    def hear(self, samples: np.ndarray) -> EncodedSpeech:
        return self.decoder.hear(samples, analyse_any(samples, self.detector.features))

    def assess(self, heard: EncodedSpeech, entries: Sequence[Entry]) -> Assessment:
        rated, mismatch = self.examiner.examine(heard, entries)
        reading, whispered, stresses = rated.evidence.reading, is_whisper(rated.warnings), {}
        if mismatch or not whispered:
            heard.tracks.check_voiced()
        if not (mismatch or whispered):
            aligned = rated_reading(heard, rated)
            stresses = dict(zip(aligned.positions, self.detector.judge(aligned), strict=True))
        timed = reading.words
        if not mismatch and any(
            score < WRONG and is_vowel(p) for p, score in zip(reading.phones, rated.phones, strict=True)
        ):
            timed = retimed(without_additions(heard.posteriors, reading), timed, self.examiner.weights)
        return assessment_of(rated, timed, heard.posteriors, stresses, mismatch=mismatch)

    def save(self, path: Path) -> None:
        (header, arrays), (detector, own) = self.examiner.pack(), self.detector.pack()
        write_arrays(path, MODEL_KIND, header | {"detector": detector}, arrays | nest("detector", own))
