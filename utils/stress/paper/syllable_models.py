"""The paper's detector: syllable HSMMs, and one word score for each stress position."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from ...dsp.tracks import Tracks, TrackSettings
from ...english.alignment.words import AlignedWord
from ...formats.arrays import Arrays, read_arrays, write_arrays
from ...formats.text import JsonObject
from ...hsmm.chain import viterbi, viterbi_chains, viterbi_grid
from ...hsmm.model import UnitSet, pooled
from ...hsmm.train import Example, TrainSettings, train
from ..normalised import normalised_frames
from ..tokens import Token
from .features import STREAM_SIZES, WordFrames, paper_frames
from .schemes import BACK_OFF, hypotheses, word_classes
from .weights import UNIT_WEIGHTS

_KIND = "syllable model"
FRAMINGS = {"paper": paper_frames, "normalised": normalised_frames}


def output_scores(stream_scores: np.ndarray, rho: Sequence[float]) -> np.ndarray:
    """Equation 2 in logs: each stream's log density times its ρ, summed. Shape (states, frames)."""
    return np.einsum("s,sjt->jt", rho, stream_scores)


def viterbi_scores(outputs: np.ndarray, log_durations: np.ndarray, phi: float, chains: np.ndarray) -> np.ndarray:
    """Equation 1 in logs, at the last state and frame of each chain. A chain has no branch, so every a is 1."""
    return viterbi_chains(outputs, phi * log_durations, chains)


@dataclass(frozen=True)
class Hypotheses:
    """One word's state scores, computed once and shared by every hypothesis and every set of weights."""

    stream_scores: np.ndarray  # (streams, distinct states, frames)
    log_durations: np.ndarray  # (distinct states, longest)
    chains: np.ndarray  # (hypotheses, chain length), as rows of the two above

    def scores(self, weights: Sequence[float] = UNIT_WEIGHTS) -> np.ndarray:
        """The Viterbi score of each hypothesis."""
        return viterbi_scores(
            output_scores(self.stream_scores, weights[:-1]), self.log_durations, weights[-1], self.chains
        )

    def grid_scores(self, grid: np.ndarray) -> np.ndarray:
        """Shape (hypotheses, rows of `grid`). Each column is `scores` less a constant."""
        levelled = self.stream_scores - self.stream_scores.max(axis=1, keepdims=True)
        return np.array([viterbi_grid(levelled[:, chain], self.log_durations[chain], grid) for chain in self.chains])

    def cue_scores(self, weights: Sequence[float] = UNIT_WEIGHTS) -> np.ndarray:
        """What each stream and the durations add along each best path, unweighted. Shape (hypotheses, 4)."""
        scores, durations = output_scores(self.stream_scores, weights[:-1]), weights[-1] * self.log_durations
        return np.array(
            [self._along(chain, viterbi(scores[chain], durations[chain]).durations) for chain in self.chains]
        )

    def _along(self, chain: np.ndarray, spent: np.ndarray) -> list[float]:
        emitted = self.stream_scores[:, np.repeat(chain, spent), np.arange(spent.sum())].sum(axis=1)
        return [*emitted, self.log_durations[chain, spent - 1].sum()]


@dataclass(frozen=True)
class SyllableModels:
    scheme: str
    framing: str
    # The scheme's classes that had enough syllables, and those of the schemes behind it.
    units: UnitSet

    def frames(self, tracks: Tracks, words: Sequence[AlignedWord], position: int) -> WordFrames:
        return FRAMINGS[self.framing](tracks, words, position)

    def hypotheses(self, word: WordFrames) -> Hypotheses:
        chains = np.array([self.units.chain(row) for row in hypotheses(self.scheme, word.structures, self._trained)])
        states, rows = np.unique(chains, return_inverse=True)
        durations = self.units.log_durations[states, : len(word.frames)]
        return Hypotheses(self.units.stream_scores(word.frames, states), durations, rows.reshape(chains.shape))

    @cached_property
    def _trained(self) -> frozenset[str]:
        return frozenset(self.units.units)

    def pack(self) -> tuple[JsonObject, Arrays]:
        header, arrays = self.units.pack()
        return {"scheme": self.scheme, "framing": self.framing, **header}, arrays

    @classmethod
    def unpack(cls, header: JsonObject, arrays: Arrays) -> SyllableModels:
        return cls(header["scheme"], header["framing"], UnitSet.unpack(header, arrays))

    def save(self, path: Path, features: TrackSettings) -> None:
        header, arrays = self.pack()
        write_arrays(path, _KIND, {"features": asdict(features), **header}, arrays)

    @classmethod
    def load(cls, path: Path) -> SyllableModels:
        return cls.unpack(*read_arrays(path, _KIND))


def train_syllable_models(
    tokens: Sequence[Token], scheme: str, framing: str, settings: TrainSettings, min_count: int
) -> SyllableModels:
    """Each level of the back-off is trained on all words, seeded by the forced alignment."""
    words = [FRAMINGS[framing](*token.place) for token in tokens]
    levels = []
    for level in BACK_OFF[scheme]:
        examples = [
            Example(word.frames, word_classes(level, word.structures, token.stress), word.ends)
            for word, token in zip(words, tokens, strict=True)
        ]
        counts = Counter(name for example in examples for name in example.units)
        kept = [name for name in sorted(counts) if counts[name] >= min_count or level == "simple"]
        levels.append((train(sorted(counts), STREAM_SIZES, examples, settings), kept))
    return SyllableModels(scheme, framing, pooled(levels))
