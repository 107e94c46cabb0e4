"""A recording and its text in, an assessment out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...dsp.tracks import Tracks, analyse
from ...english.acoustic.encoding import Encoding
from ...english.acoustic.phone_network import PhoneNetwork
from ...english.acoustic.posteriors import Posteriors
from ...english.aligned_reading import AlignedReading, Quality, align_reading
from ...english.lexicon import Entry
from ...english.reading_decoder import EncodedSpeech, ReadingDecoder
from ...english.reading_graph import ReadingWeights
from ...english.recording import ForcedAligner
from ...formats.arrays import Arrays, unnest
from ...gop.assessment import Assessment
from ...gop.examination import examined, stresses_of
from ...stress.detector import Detector
from .evidence import Evidence, measure, word_qualities
from .rater import Rater
from .verdicts import assessment_of


@dataclass(frozen=True)
class Format2Scorer:
    network: PhoneNetwork
    weights: ReadingWeights
    detector: Detector
    rater: Rater

    @property
    def decoder(self) -> ReadingDecoder:
        return ReadingDecoder(self.network, self.weights)

    def hear(self, samples: np.ndarray) -> EncodedSpeech:
        return self.decoder.hear(samples, analyse(samples, self.detector.features))

    def assess(self, heard: EncodedSpeech, entries: Sequence[Entry], *, stress: bool = True) -> Assessment:
        evidence, mismatch = self.examine(heard, entries)
        aligned = partial(self.aligned, heard=heard, entries=entries, evidence=evidence)
        stresses = stresses_of(self.detector, evidence.reading, aligned) if stress and not mismatch else {}
        return assessment_of(
            entries, evidence, self.rater.rate(evidence), heard.posteriors, stresses, mismatch=mismatch
        )

    def examine(self, heard: EncodedSpeech, entries: Sequence[Entry]) -> tuple[Evidence, bool]:
        measured = partial(measure, heard.posteriors, heard.tracks)
        return examined(self.decoder, heard, entries, measured, self.rater.mismatch, self.rater.unsaid)

    def aligned(
        self,
        aligner: ForcedAligner,
        heard: EncodedSpeech,
        entries: Sequence[Entry],
        evidence: Evidence,
        syllables: int | None = None,
    ) -> AlignedReading:
        encoding = Encoding(heard.states, heard.posteriors.origin)
        reading = align_reading(aligner, heard, encoding, entries, evidence.reading, syllables)
        return reading._replace(garbled=self.rater.garbled(evidence), qualities=word_qualities(evidence))

    def qualities(self, posteriors: Posteriors, tracks: Tracks, entries: Sequence[Entry]) -> dict[int, Quality]:
        """With every word given a place."""
        reading = self.decoder.follow(posteriors, tracks, entries, said=range(len(entries)))
        return word_qualities(measure(posteriors, tracks, reading))

    @classmethod
    def unpack(cls, header: dict[str, Any], arrays: Arrays) -> Format2Scorer:
        return cls(
            PhoneNetwork.unpack(header["follower"]["network"], unnest("follower", arrays)),
            ReadingWeights(**header["follower"]["weights"]),
            Detector.unpack(header["detector"], unnest("detector", arrays)),
            Rater.unpack(header["rater"], unnest("rater", arrays)),
        )
