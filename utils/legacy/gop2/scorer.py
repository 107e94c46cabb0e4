"""A recording and its text in, an assessment out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...dsp.tracks import analyse
from ...english.alignment.reading_decoder import EncodedSpeech, ReadingDecoder
from ...english.alignment.reading_graph import ReadingWeights
from ...english.alignment.recording import ForcedAligner
from ...english.lexicon.lookup import Entry, Lexicon
from ...english.phones import syllable_count
from ...errors import InritsuError
from ...formats.arrays import Arrays, unnest
from ...formats.text import JsonObject
from ...gop.assessment import Assessment
from ...gop.examination import examined
from ...stress.judgement import ONE_SYLLABLE, Judgement
from ..stress2.detector import Format2Detector
from ..stress2.reading import SphinxReading, align_reading
from ..tiny_en.encoder import encoder
from ..tiny_en.phone_network import PhoneNetwork
from .evidence import Evidence, measure, word_qualities
from .rater import Rater
from .verdicts import assessment_of


@dataclass(frozen=True)
class Format2Scorer:
    network: PhoneNetwork
    weights: ReadingWeights
    detector: Format2Detector
    rater: Rater

    @property
    def decoder(self) -> ReadingDecoder:
        return ReadingDecoder(self.network, self.weights)

    def hear(self, samples: np.ndarray) -> EncodedSpeech:
        return self.decoder.hear(samples, analyse(samples, self.detector.features))

    def assess(self, heard: EncodedSpeech, entries: Sequence[Entry]) -> Assessment:
        evidence, mismatch = self.examine(heard, entries)
        stresses = {} if mismatch else self._stresses(heard, entries, evidence)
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
        lengths: Mapping[int, int],
    ) -> SphinxReading:
        reading = align_reading(aligner, heard, entries, evidence.reading, lengths)
        return replace(reading, garbled=self.rater.garbled(evidence), qualities=word_qualities(evidence))

    def _stresses(self, heard: EncodedSpeech, entries: Sequence[Entry], evidence: Evidence) -> dict[int, Judgement]:
        """By each word's place in the text."""
        words = evidence.reading.words
        if all(syllable_count(word.phones) < 2 for word in words):
            return dict.fromkeys((word.position for word in words), ONE_SYLLABLE)
        try:
            found = self.aligned(self.detector.aligner(Lexicon()), heard, entries, evidence, {})
        except InritsuError:
            # The words are too squeezed for that aligner, and their phones' scores say so.
            return {}
        return dict(zip(found.positions, self.detector.judge(found), strict=True))

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> Format2Scorer:
        # Missing weights are a fault of a call, not of each of its items.
        encoder()
        return cls(
            PhoneNetwork.unpack(header["follower"]["network"], unnest("follower", arrays)),
            ReadingWeights(**header["follower"]["weights"]),
            Format2Detector.unpack(header["detector"], unnest("detector", arrays)),
            Rater.unpack(header["rater"], unnest("rater", arrays)),
        )
