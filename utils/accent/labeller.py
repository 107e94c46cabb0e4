"""The best system: the text model, and what the ear adds to it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..dsp.tracks import TrackSettings
from ..formats.arrays import nest, read_arrays, unnest, write_arrays
from ..japanese.phrases import Phrase, make_phrases
from ..japanese.sentence import Sentence
from ..learn.choice import softmax
from .ear import Ear, Hearing, Lesson
from .text_model import TextModel, word_spans

_KIND = "accent model"
_PHRASINGS = 20


@dataclass(frozen=True)
class Trust:
    """How much the audio counts beside the text. Stage 6 chooses these."""

    boundary_weight: float = 0.5
    type_weight: float = 1.0
    # The chance that the speaker says a type that the text gave no reason to expect.
    surprise: float = 0.02

    def combine(self, text: np.ndarray, audio: np.ndarray) -> np.ndarray:
        expected = (1 - self.surprise) * np.exp(text) + self.surprise / len(text)
        return softmax(np.log(expected + 1e-300) + self.type_weight * audio)


class Labelling(NamedTuple):
    edges: list[int]
    accents: list[int]
    # For each phrase, the probability of its two ends, and of its type given them.
    span_chances: list[float]
    type_chances: list[float]

    @property
    def confidences(self) -> list[float]:
        return [span * accent for span, accent in zip(self.span_chances, self.type_chances, strict=True)]

    def phrases(self, sentence: Sentence, pauses: Collection[int]) -> list[Phrase]:
        return make_phrases(sentence.moras, self.edges, self.accents, pauses, sentence.questions)

    def lesson(self, sentence: Sentence, hearing: Hearing, least: float) -> Lesson:
        """The phrases that are sure enough to learn from."""
        boundaries: dict[int, bool] = {}
        accents: dict[tuple[int, int], int] = {}
        for start, stop, accent, span, chance in zip(
            self.edges, self.edges[1:], self.accents, self.span_chances, self.type_chances, strict=False
        ):
            if span >= least:
                boundaries |= {edge: edge in (start, stop) for edge in sentence.edges[1:-1] if start <= edge <= stop}
                accents |= {(start, stop): accent} if chance >= least else {}
        return Lesson(hearing, boundaries, accents)


@dataclass(frozen=True)
class Labeller:
    features: TrackSettings
    text: TextModel
    # For --audio-only: its boundary CRF knows parts of speech and lengths, and no accents.
    plain_text: TextModel
    # Their evidence is averaged. Adaptation adds one to the shipped one.
    ears: tuple[Ear, ...]
    trust: Trust = Trust()

    def label(
        self, sentence: Sentence, pauses: Collection[int], hearing: Hearing | None = None, *, audio_only: bool = False
    ) -> Labelling:
        """`pauses` are heard in the audio, or else taken from the punctuation."""
        sentence, text = sentence.split_at(pauses), self.plain_text if audio_only else self.text
        scores = text.boundary_scores(sentence, pauses)
        if hearing and self.ears and len(scores):
            evidence = np.mean([ear.boundary_evidence(hearing, sentence.edges[1:-1]) for ear in self.ears], axis=0)
            scores[:, 1] += self.trust.boundary_weight * evidence
        phrasings = text.phrasings(sentence, scores, _PHRASINGS)
        edges, held = phrasings[0][0], [(set(zip(e, e[1:], strict=False)), np.exp(chance)) for e, chance in phrasings]
        total = sum(chance for _, chance in held)
        spans = [
            float(sum(chance for own, chance in held if span in own) / total)
            for span in zip(edges, edges[1:], strict=False)
        ]
        types = self.type_probabilities(sentence, edges, hearing, audio_only=audio_only)
        return Labelling(edges, [int(row.argmax()) for row in types], spans, [float(row.max()) for row in types])

    def type_probabilities(
        self, sentence: Sentence, edges: Sequence[int], hearing: Hearing | None, *, audio_only: bool = False
    ) -> list[np.ndarray]:
        heard = self.heard_types(hearing, edges) if hearing and self.ears else []
        if audio_only and heard:
            return list(map(softmax, heard))
        read = [self.text.phrase_scores(sentence, span) for span in word_spans(sentence, edges)]
        return list(map(self.trust.combine, read, heard)) if heard else list(map(softmax, read))

    def heard_types(self, hearing: Hearing, edges: Sequence[int]) -> list[np.ndarray]:
        return [
            np.mean(rows, axis=0) for rows in zip(*(ear.type_scores(hearing, edges) for ear in self.ears), strict=True)
        ]

    def save(self, path: Path) -> None:
        arrays = nest("text", self.text.pack()) | nest("plain_text", self.plain_text.pack())
        for index, ear in enumerate(self.ears):
            arrays |= nest(f"ear{index}", ear.pack())
        write_arrays(
            path,
            _KIND,
            {"features": asdict(self.features), "trust": asdict(self.trust), "ears": len(self.ears)},
            arrays,
        )

    @classmethod
    def load(cls, path: Path) -> Labeller:
        header, arrays = read_arrays(path, _KIND)
        texts = (
            TextModel.unpack("best", unnest("text", arrays)),
            TextModel.unpack("paper", unnest("plain_text", arrays)),
        )
        ears = tuple(Ear.unpack(unnest(f"ear{index}", arrays)) for index in range(header["ears"]))
        return cls(TrackSettings(**header["features"]), *texts, ears, Trust(**header["trust"]))
