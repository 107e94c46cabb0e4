"""A test for real voices, which have no manual labels: mislead the text model about a certain accent."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..japanese.kana import DEPENDENT_MORAS
from ..japanese.sandhi import rule_accent
from ..japanese.sentence import Sentence
from .labeller import Labeller
from .text_model import word_spans

# These leave a noun's accent as it is.
_PLAIN_PARTICLES = frozenset("がをにはでともへ")
_CERTAIN = 0.9


class Probe(NamedTuple):
    start: int
    stop: int
    accent: int
    # The sentence under a dictionary that has the noun's accent wrong, so that the text model gives `wrong`.
    misled: Sentence
    wrong: int


def probes(
    labeller: Labeller, sentence: Sentence, pauses: Collection[int], rng: np.random.Generator
) -> Iterator[Probe]:
    """Each phrase of one common noun and a plain particle, on which the dictionary and the text model agree."""
    read = labeller.label(sentence, pauses)
    for (first, stop), accent, confidence in zip(
        word_spans(sentence, read.edges), read.accents, read.confidences, strict=True
    ):
        noun, start, end = sentence.words[first], sentence.edges[first], sentence.edges[stop]
        plain = (
            stop - first == 2
            and noun.kind in ("一般", "サ変接続")
            and sentence.words[first + 1].surface in _PLAIN_PARTICLES
        )
        if not (
            plain
            and noun.pos == "名詞"
            and end - start >= 3
            and confidence >= _CERTAIN
            and accent == noun.accent == rule_accent(sentence, first, stop)
        ):
            continue
        possible = [
            k for k in range(len(noun.moras) + 1) if k != accent and (not k or noun.moras[k - 1] not in DEPENDENT_MORAS)
        ]
        for wrong in rng.permutation(possible).tolist():
            # The noun also loses its spelling, or the model would answer from its memory of the word.
            stranger = replace(noun, surface="〓" * len(noun.surface), lemma="〓", accent=wrong, phrase_accent=wrong)
            misled = Sentence((*sentence.words[:first], stranger, *sentence.words[first + 1 :]))
            if labeller.text.phrase_scores(misled, (first, stop)).argmax() == wrong:
                yield Probe(start, end, accent, misled, wrong)
                break
