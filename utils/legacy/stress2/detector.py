"""Normalised syllable HSMMs, a rescorer over their scores and the prosody, and a network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...dsp.tracks import Tracks, TrackSettings
from ...english.alignment.aligned_reading import AlignedReading
from ...english.alignment.aligner import AlignSettings
from ...english.alignment.recording import ForcedAligner
from ...english.alignment.words import AlignedWord
from ...english.lexicon.lookup import Lexicon
from ...formats.arrays import Arrays, unnest
from ...formats.text import JsonObject
from ...learn.choice import softmax
from ...learn.ensemble import Ensemble
from ...learn.named import Columns, matrix_of
from ...stress.judgement import Judgement, unless_garbled
from ...stress.paper.features import CUES
from ...stress.paper.syllable_models import Hypotheses, SyllableModels
from ...stress.paper.weights import UNIT_WEIGHTS
from ..tiny_en.encoding import Encoding
from .judgement import judge
from .network import StressNetwork
from .prosody import contrasts, syllable_prosody
from .reading import SphinxReading
from .verdict import Calibration


class Blend(NamedTuple):
    """How much each part's log score counts."""

    rescorer: float = 1.0
    hsmm: float = 0.0
    network: float = 0.0


class Scores(NamedTuple):
    """What each part says of each syllable."""

    rescorer: np.ndarray
    hypotheses: Hypotheses
    network: np.ndarray


@dataclass(frozen=True)
class Format2Detector:
    features: TrackSettings
    align: AlignSettings
    syllables: SyllableModels
    rescorer: Ensemble
    # The rescorer's inputs. A model of format 1 names none, and takes all in their order.
    inputs: tuple[str, ...] = ()
    # A model of format 1 has none.
    network: StressNetwork | None = None
    # Stage 6 sets the rest. The weights are (ρ, ρ, ρ, φ) of the HSMM's score.
    weights: Sequence[float] = UNIT_WEIGHTS
    blend: Blend = field(default_factory=Blend)
    # For a word said by itself.
    blend_alone: Blend = field(default_factory=Blend)
    calibration: Calibration = field(default_factory=Calibration)

    def aligner(self, lexicon: Lexicon) -> ForcedAligner:
        return ForcedAligner(self.features, self.align, lexicon)

    def scores(self, tracks: Tracks, words: Sequence[AlignedWord], position: int, encoding: Encoding | None) -> Scores:
        columns, hypotheses = syllable_inputs(self.syllables, tracks, words, position)
        odds = self.rescorer.predict(matrix_of(columns, self.inputs or tuple(columns)))
        if self.network is None:
            return Scores(odds, hypotheses, np.zeros(len(odds)))
        assert encoding is not None
        return Scores(odds, hypotheses, self.network.scores(columns, encoding, words[position]))

    def probabilities(
        self, tracks: Tracks, words: Sequence[AlignedWord], position: int, encoding: Encoding | None
    ) -> np.ndarray:
        """How probable it is that each syllable of a word is the stressed one."""
        if len(words[position].syllables) < 2:
            return np.ones(1)
        scores = self.scores(tracks, words, position, encoding)
        blend = self.blend_alone if len(words) == 1 else self.blend
        hsmm = scores.hypotheses.scores(self.weights)
        return softmax(blend.rescorer * scores.rescorer + blend.hsmm * hsmm + blend.network * scores.network)

    def judge(self, reading: AlignedReading) -> list[Judgement]:
        assert isinstance(reading, SphinxReading)
        tracks, words, found = reading.tracks, reading.words, []
        for index, (entry, position) in enumerate(zip(reading.entries, reading.positions, strict=True)):
            shares, quality = (
                self.probabilities(tracks, words, index, reading.encoding),
                reading.qualities.get(position),
            )
            judged = judge(self.calibration, shares, tracks, words, index, entry, quality)
            found.append(unless_garbled(judged, reading, index))
        return found

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> Format2Detector:
        return cls(
            TrackSettings(**header["features"]),
            AlignSettings(**header["align"]),
            SyllableModels.unpack(header["syllables"], unnest("syllables", arrays)),
            Ensemble(unnest("rescorer", arrays)),
            tuple(header.get("inputs", ())),
            StressNetwork.unpack(header["network"], unnest("network", arrays)) if header.get("network") else None,
            header["weights"],
            Blend(*header["blend"]),
            Blend(*header["blend_alone" if "blend_alone" in header else "blend"]),
            Calibration(**header.get("calibration", {})),
        )


def syllable_inputs(
    syllables: SyllableModels, tracks: Tracks, words: Sequence[AlignedWord], position: int
) -> tuple[Columns, Hypotheses]:
    """The prosody, and what each stream of the HSMMs makes of a stress on each syllable."""
    hypotheses = syllables.hypotheses(syllables.frames(tracks, words, position))
    by_cue = hypotheses.cue_scores()
    hsmm = {f"hsmm_{cue}": column for cue, column in zip(CUES, by_cue.T, strict=True)} | {"hsmm": by_cue.sum(axis=1)}
    margins = {name: np.arcsinh(column / 10) for name, column in contrasts(hsmm, ("mean", "rival")).items()}
    return syllable_prosody(tracks, words, position) | margins, hypotheses
