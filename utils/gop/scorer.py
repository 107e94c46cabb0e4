"""The best system: a recording and its text in, an assessment out."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..dsp.tracks import Tracks, analyse
from ..english.acoustic.posteriors import Posteriors
from ..english.follower import Follower
from ..english.insertions import added_speech
from ..english.lexicon import Entry, Lexicon
from ..english.phones import syllable_count
from ..english.reading import Reading
from ..english.reading_search import doubtful_skips
from ..errors import InritsuError
from ..formats.arrays import Arrays, nest, read_arrays, unnest, write_arrays
from ..stress.detector import Detector
from .assessment import Assessment
from .evidence import Evidence, measure
from .inputs import stress_inputs
from .rater import Rater
from .verdicts import assessment_of

MODEL_KIND = "gop model"


class Heard(NamedTuple):
    """All that does not depend on the text."""

    samples: np.ndarray
    tracks: Tracks
    posteriors: Posteriors


@dataclass(frozen=True)
class Scorer:
    follower: Follower
    detector: Detector
    rater: Rater

    def score(self, samples: np.ndarray, entries: Sequence[Entry]) -> tuple[Assessment, Tracks]:
        heard = self.hear(samples)
        return self.assess(heard, entries), heard.tracks

    def hear(self, samples: np.ndarray) -> Heard:
        tracks = analyse(samples, self.detector.features)
        return Heard(samples, tracks, self.follower.hear(samples, tracks))

    def assess(self, heard: Heard, entries: Sequence[Entry], *, stress: bool = True) -> Assessment:
        """Without `stress`, which takes an alignment of its own, every word's stress gets full marks."""
        evidence, mismatch = self.examine(heard, entries)
        ratings = self.rater.rate(evidence, self._stress(heard, entries, evidence.reading) if stress else {})
        return assessment_of(entries, evidence, ratings, heard.posteriors, mismatch=mismatch)

    def examine(self, heard: Heard, entries: Sequence[Entry]) -> tuple[Evidence, bool]:
        """The reading with its measures, and whether the recording is of other words.

        The search leaves short words out readily. Each is then given a place, to see whether it was really unsaid.
        """

        def measured(said: Collection[int]) -> Evidence:
            reading = self.follower.follow(heard.posteriors, heard.tracks, entries, said)
            return measure(heard.posteriors, heard.tracks, reading)

        first = measured(said=())
        mismatch, doubted = self.rater.mismatch(first), doubtful_skips(first.reading, entries)
        if mismatch or not doubted:
            return first, mismatch
        found = {word.position for word in first.reading.words}
        try:
            placed = measured(found | doubted)
        except InritsuError:
            # The recording has no room for them.
            return first, False
        tried = doubted - self.rater.unsaid(placed)
        return (first if not tried else placed if tried == doubted else measured(found | tried)), False

    def _stress(self, heard: Heard, entries: Sequence[Entry], reading: Reading) -> dict[int, dict[str, float]]:
        """The detector's view of each word of several syllables, by its place in the text."""
        if all(syllable_count(word.phones) < 2 for word in reading.words):
            return {}
        insertions = added_speech(reading, heard.posteriors)
        said = [entries[word.position].as_said(word.phones) for word in reading.words]
        try:
            tracks, words = self.detector.listener(Lexicon()).align_around(
                heard.samples, heard.tracks, said, insertions
            )
        except InritsuError:
            # The words are too squeezed for that aligner, and their phones' scores say so.
            return {}
        views = stress_inputs(self.detector, tracks, words)
        return {reading.words[place].position: view for place, view in views.items()}

    def save(self, path: Path) -> None:
        header: dict[str, Any] = {}
        arrays: Arrays = {}
        for name, part in (("follower", self.follower), ("detector", self.detector), ("rater", self.rater)):
            header[name], own = part.pack()
            arrays |= nest(name, own)
        write_arrays(path, MODEL_KIND, header, arrays)

    @classmethod
    def load(cls, path: Path) -> Scorer:
        return cls.unpack(*read_arrays(path, MODEL_KIND))

    @classmethod
    def unpack(cls, header: dict[str, Any], arrays: Arrays) -> Scorer:
        return cls(
            Follower.unpack(header["follower"], unnest("follower", arrays)),
            Detector.unpack(header["detector"], unnest("detector", arrays)),
            Rater.unpack(header["rater"], unnest("rater", arrays)),
        )
