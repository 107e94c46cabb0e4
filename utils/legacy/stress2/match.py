"""The judge of formats 1 and 2, which also asks how well each take is pronounced."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from scipy.special import expit

from ...english.lexicon.lookup import MARK
from ...formats.arrays import Arrays
from ...formats.text import JsonObject
from ...match.judge import Said, agreement, reconciled
from ...stress.judgement import Judgement
from .detector import Format2Detector
from .judgement import judge
from .reading import SphinxReading

# Values of `Quality` that most natives' words reach, and above which it says nothing more of the stress.
_WELL_SAID = {"fit": -0.6, "word_rating": 3.0}


@dataclass(frozen=True)
class Format2Judge:
    detector: Format2Detector
    # The slope and intercept from `agreement` to the log odds of a same pair.
    calibration: Sequence[float]
    # What the worse take's shortfall from each of `_WELL_SAID` adds to those log odds. Format 1 has none.
    shortfall_weights: Mapping[str, float]

    def compare(self, model: Said, take: Said) -> tuple[float, Judgement]:
        found, qualities = [], []
        for said in (model, take):
            assert isinstance(reading := said.reading, SphinxReading)
            found.append(self.detector.probabilities(reading.tracks, reading.words, said.number, reading.encoding))
            qualities += [reading.qualities[said.position]] if said.position in reading.qualities else []
        first, second = found
        odds = self.calibration[0] * agreement(first, second) + self.calibration[1]
        for name, weight in self.shortfall_weights.items():
            odds += weight * max([0.0, *(_WELL_SAID[name] - getattr(quality, name) for quality in qualities)])
        chance, calibration = float(expit(odds)) if len(first) > 1 else 1.0, self.detector.calibration
        words = take.reading.expecting(take.number, int(first.argmax()))
        entry = replace(take.reading.entries[take.number], settled_by=MARK)
        judged = judge(calibration, second, take.reading.tracks, words, take.number, entry)
        garbled, unclear = model.garbled or take.garbled, first.max() < calibration.right_from
        return chance, reconciled(judged, chance, garbled=garbled, unclear=unclear)

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> Format2Judge:
        detector = Format2Detector.unpack(header["detector"], arrays)
        return cls(detector, header["calibration"], header.get("shortfall_weights", {}))
