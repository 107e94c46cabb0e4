"""The best detector: normalised syllable HSMMs, and a rescorer over their scores and the syllables' prosody."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..dsp.tracks import Tracks, TrackSettings
from ..english.aligner import AlignSettings
from ..english.alignment import AlignedWord
from ..english.lexicon import Lexicon
from ..english.recording import Listener
from ..formats.arrays import Arrays, nest, read_arrays, unnest, write_arrays
from ..learn.choice import softmax
from ..learn.ensemble import Ensemble, EnsembleSettings, fit_ensemble
from .paper.syllable_models import Hypotheses, SyllableModels
from .paper.weights import UNIT_WEIGHTS
from .prosody import contrasts, syllable_prosody
from .tokens import Token

_KIND = "stress model"


@dataclass(frozen=True)
class Detector:
    features: TrackSettings
    align: AlignSettings
    syllables: SyllableModels
    rescorer: Ensemble
    # (ρ, ρ, ρ, φ) of the HSMM score, and how much the rescorer and that score each count. Stage 6 sets both.
    weights: Sequence[float] = UNIT_WEIGHTS
    blend: Sequence[float] = (1.0, 0.0)

    def listener(self, lexicon: Lexicon) -> Listener:
        return Listener(self.features, self.align, lexicon)

    def evidence(self, tracks: Tracks, words: Sequence[AlignedWord], position: int) -> tuple[np.ndarray, Hypotheses]:
        """The rescorer's log odds for each syllable, and the HSMM's hypotheses."""
        features, hypotheses = _rescorer_input(self.syllables, tracks, words, position)
        return self.rescorer.predict(features), hypotheses

    def probabilities(self, tracks: Tracks, words: Sequence[AlignedWord], position: int) -> np.ndarray:
        """How probable it is that each syllable of a word is the stressed one."""
        if len(words[position].syllables) < 2:
            return np.ones(1)
        odds, hypotheses = self.evidence(tracks, words, position)
        return softmax(self.blend[0] * odds + self.blend[1] * hypotheses.scores(self.weights))

    def pack(self) -> tuple[dict[str, Any], Arrays]:
        syllables, arrays = self.syllables.pack()
        settings = {"features": asdict(self.features), "align": asdict(self.align)}
        header = {**settings, "syllables": syllables, "weights": list(self.weights), "blend": list(self.blend)}
        return header, nest("syllables", arrays) | nest("rescorer", self.rescorer.arrays)

    @classmethod
    def unpack(cls, header: dict[str, Any], arrays: Arrays) -> Detector:
        return cls(
            TrackSettings(**header["features"]),
            AlignSettings(**header["align"]),
            SyllableModels.unpack(header["syllables"], unnest("syllables", arrays)),
            Ensemble(unnest("rescorer", arrays)),
            header["weights"],
            header["blend"],
        )

    def save(self, path: Path) -> None:
        write_arrays(path, _KIND, *self.pack())

    @classmethod
    def load(cls, path: Path) -> Detector:
        return cls.unpack(*read_arrays(path, _KIND))


def train_rescorer(
    syllables: SyllableModels, tokens: Sequence[Token], settings: EnsembleSettings, seed: int
) -> Ensemble:
    rows = [_rescorer_input(syllables, *token.place)[0] for token in tokens]
    stressed = [np.arange(len(token.word.syllables)) == token.stress for token in tokens]
    return fit_ensemble(np.vstack(rows), np.concatenate(stressed), settings, seed)


def _rescorer_input(
    syllables: SyllableModels, tracks: Tracks, words: Sequence[AlignedWord], position: int
) -> tuple[np.ndarray, Hypotheses]:
    hypotheses = syllables.hypotheses(syllables.frames(tracks, words, position))
    cues = hypotheses.cue_scores()
    cues = np.column_stack([cues, cues.sum(axis=1)])
    against_rivals = np.arcsinh(contrasts(cues)[:, : 2 * cues.shape[1]] / 10)
    return np.hstack([syllable_prosody(tracks, words, position), against_rivals]), hypotheses
