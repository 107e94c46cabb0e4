"""Following a reading with the phones model and the rater, which every English command does first."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from ..english.acoustic.model import AcousticModel, find_model
from ..english.alignment.aligned_reading import AlignedReading, aligned_reading
from ..english.alignment.phone_times import with_heard_vowels
from ..english.alignment.reading import Reading
from ..english.alignment.reading_decoder import EncodedSpeech, ReadingDecoder
from ..english.alignment.reading_graph import ReadingWeights
from ..english.lexicon.lookup import Entry
from ..english.phones import is_vowel, syllable_count
from ..formats.arrays import Arrays
from ..formats.text import JsonObject
from .assessment import WRONG
from .evidence import measure
from .examination import Followed, examined
from .rater import Features, Rater
from .verdicts import Rated, Thresholds

# A word with this share of wrong phones may be another word. A vowel counts half, since the stress changes it.
_GARBLED_SHARE = 0.4
# With its vowels free, another word fits better too, so it must pass by these log odds.
_SECOND_TRY_ODDS = 1.5


@dataclass(frozen=True)
class Examiner:
    acoustic_model: AcousticModel
    weights: ReadingWeights
    rater: Rater
    thresholds: Thresholds

    @property
    def decoder(self) -> ReadingDecoder:
        return ReadingDecoder(self.acoustic_model, self.weights)

    def examine(self, heard: EncodedSpeech, entries: Sequence[Entry]) -> tuple[Rated, bool]:
        """The rated reading, and whether the recording is of other words."""
        rate = partial(self._rated, heard, entries)
        return examined(self.decoder, heard, entries, rate, lambda r: r.mismatch, lambda r: r.unsaid)

    def follow(self, heard: EncodedSpeech, entries: Sequence[Entry], lengths: Mapping[int, int]) -> Followed:
        entries = [entry.of_length(lengths[k]) if k in lengths else entry for k, entry in enumerate(entries)]
        rated, mismatch = self.examine(heard, entries)
        if not mismatch:
            return Followed(rated_reading(heard, rated), rated.warnings)
        # Another stress brings other vowels, which must not make it another word.
        words, lenient = rated.evidence.reading.words, list(entries)
        for word, phones in zip(words, with_heard_vowels(heard.posteriors, words), strict=True):
            if syllable_count(phones) > 1:
                lenient[word.position] = Entry(entries[word.position].word, (phones,))
        again, mismatch = self.examine(heard, lenient) if lenient != entries else (rated, True)
        if mismatch or again.outputs.mismatch[0] > self.thresholds.mismatch - _SECOND_TRY_ODDS:
            return Followed(None, rated.warnings)
        return Followed(rated_reading(heard, replace(again, entries=entries)), again.warnings)

    def _rated(self, heard: EncodedSpeech, entries: Sequence[Entry], reading: Reading) -> Rated:
        evidence = measure(heard, entries, self.rater.features.layers, reading)
        return Rated(entries, evidence, self.rater.rate(evidence), self.thresholds)

    def pack(self) -> tuple[JsonObject, Arrays]:
        header = {
            "acoustic_model": self.acoustic_model.digest,
            "weights": asdict(self.weights),
            "features": asdict(self.rater.features),
            "thresholds": asdict(self.thresholds),
        }
        return header, {"rater_onnx": np.frombuffer(self.rater.graph, np.uint8)}

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays, places: Iterable[Path], path: Path) -> Examiner:
        """`places` are where its acoustic model may be."""
        return cls(
            find_model(header["acoustic_model"], places, path),
            ReadingWeights(**header["weights"]),
            Rater(arrays["rater_onnx"].tobytes(), Features(**{k: tuple(v) for k, v in header["features"].items()})),
            Thresholds(**header["thresholds"]),
        )


def rated_reading(heard: EncodedSpeech, rated: Rated) -> AlignedReading:
    reading = rated.evidence.reading
    aligned = aligned_reading(heard, rated.entries, reading)
    faults = (rated.phones < WRONG) * np.where(list(map(is_vowel, reading.phones)), 0.5, 1.0)
    wrong = [faults[rows].mean() for rows in reading.word_rows]
    return replace(
        aligned,
        garbled=frozenset(
            place for place, share in zip(aligned.positions, wrong, strict=True) if share >= _GARBLED_SHARE
        ),
        troubled=bool(rated.warnings),
        scores=dict(zip(aligned.positions, rated.words.tolist(), strict=True)),
    )
