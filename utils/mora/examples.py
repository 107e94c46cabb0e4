"""Training examples for the shipped acoustic models: labelled utterances, varied copies, and synthetic tunes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .intonation import reintoned, varied
from .prosody import Prosody

# Rare types are weighted up, but not so far that a handful of words steers the model.
_HEAVIEST = 8.0
_FLAT_SHARE = 0.3


@dataclass(frozen=True)
class TrainingExample:
    prosody: Prosody
    edges: Sequence[int]
    # For each phrase, how likely its label makes each type, and how much the phrase counts: 0 if it is in doubt.
    types: Sequence[np.ndarray]
    weights: Sequence[float]
    # The probability of a boundary before each of these morae.
    boundaries: Mapping[int, float]
    speaker: str = ""

    @classmethod
    def labelled(
        cls, prosody: Prosody, edges: Sequence[int], accents: Sequence[int], gaps: Iterable[int] = (), speaker: str = ""
    ) -> TrainingExample:
        types = [np.eye(length)[accent] for length, accent in zip(np.diff(edges).tolist(), accents, strict=True)]
        return cls(prosody, edges, types, [1.0] * len(types), {gap: float(gap in edges) for gap in gaps}, speaker)

    def scaled(self, factor: float) -> TrainingExample:
        return replace(self, weights=[factor * weight for weight in self.weights])


def balanced(words: Sequence[TrainingExample]) -> list[TrainingExample]:
    """Most isolated words are of type 0. Among one speaker's words of one length, rarer types are weighted up."""
    if not words:
        return []
    kinds = [(word.speaker, word.edges[-1], int(word.types[0].argmax())) for word in words]
    counts, largest = Counter(kinds), Counter[tuple[str, int]]()
    for kind, count in counts.items():
        largest[kind[:2]] = max(largest[kind[:2]], count)
    factors = np.array([min(largest[kind[:2]] / counts[kind], _HEAVIEST) for kind in kinds])
    return [word.scaled(factor / factors.mean()) for word, factor in zip(words, factors, strict=True)]


def copies_within(each: int, count: int, most: int | None) -> int:
    """The more examples there are, the fewer copies of each are needed, or fit in memory."""
    return each if most is None else min(each, most // max(count, 1))


def varied_copies(
    examples: Sequence[TrainingExample], each: int, rng: np.random.Generator
) -> Iterator[TrainingExample]:
    for example in examples:
        yield from (replace(example, prosody=varied(example.prosody, rng)) for _ in range(each))


def synthetic_tunes(
    carriers: Sequence[TrainingExample],
    count: int,
    rng: np.random.Generator,
    kept: float = 0.7,
    *,
    textbook: bool = False,
) -> Iterator[TrainingExample]:
    """The carriers' timing and phrases, under new tunes.

    The share `kept` of the phrases keep their type, or a model would unlearn which types are usual where. The
    others get one at random.
    """
    if carriers:
        for index in rng.integers(len(carriers), size=count):
            carrier = carriers[index]
            kinds, edges = carrier.prosody.kinds, carrier.edges
            possible = kinds["lengthens"] + kinds["nasal"] + kinds["closure"] + 0.8 * kinds["glide"]
            accents = [
                _random_type(1 - possible[a : b - 1].clip(0, 0.98), rng) for a, b in zip(edges, edges[1:], strict=False)
            ]
            accents = [
                a if rng.random() > kept else int(own.argmax()) for a, own in zip(accents, carrier.types, strict=True)
            ]
            prosody = reintoned(carrier.prosody, edges, accents, rng, textbook=textbook)
            yield TrainingExample.labelled(prosody, edges, accents, carrier.boundaries, carrier.speaker)


def _random_type(chances: np.ndarray, rng: np.random.Generator) -> int:
    """`chances` weigh the types from 1."""
    if not len(chances) or rng.random() < _FLAT_SHARE:
        return 0
    return 1 + int(rng.choice(len(chances), p=chances.astype(float) / chances.astype(float).sum()))
