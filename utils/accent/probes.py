"""Tests for real voices, which have no manual labels: a wrong dictionary, and a homophone's text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import InritsuError
from ..japanese.frontend import analyse_text
from ..japanese.kana import DEPENDENT_MORAS, sounds
from ..japanese.sandhi import rule_accent
from ..japanese.sentence import Sentence
from .dictionary import Dictionary, Types
from .labeller import Labeller
from .language_model import word_spans
from .text_model import TextModel

# These leave a noun's accent as it is.
_PLAIN_PARTICLES = frozenset("がをにはでともへ")
_CERTAIN = 0.9


class Probe(NamedTuple):
    start: int
    stop: int
    accent: int
    # The sentence and the text model under dictionaries that have the noun's accent wrong, and give `wrong`.
    misled: Sentence
    text: TextModel
    wrong: int


def probes(
    labeller: Labeller, sentence: Sentence, pauses: Collection[int], rng: np.random.Generator
) -> Iterator[Probe]:
    """Each phrase of one common noun and a plain particle, on which the dictionary and the text model agree.

    The noun keeps its spelling. One that the model remembers too well to be misled about gives no probe.
    """
    read = labeller.label(sentence, pauses=pauses)
    sentence = read.sentence
    for (first, stop), phrase in zip(word_spans(sentence, read.edges), read.phrases, strict=True):
        noun, accent = sentence.words[first], phrase.accent
        if not (
            stop - first == 2
            and (noun.pos, noun.kind) in (("名詞", "一般"), ("名詞", "サ変接続"))
            and sentence.words[first + 1].surface in _PLAIN_PARTICLES
            and phrase.stop - phrase.start >= 3
            and phrase.confidence >= _CERTAIN
            and accent == noun.accent == rule_accent(sentence, first, stop)
        ):
            continue
        possible = [
            k for k in range(len(noun.moras) + 1) if k != accent and (not k or noun.moras[k - 1] not in DEPENDENT_MORAS)
        ]
        for wrong in rng.permutation(possible).tolist():
            mislisted = replace(noun, accent=wrong, phrase_accent=wrong)
            misled = Sentence((*sentence.words[:first], mislisted, *sentence.words[first + 1 :]))
            text = replace(labeller.text, dictionary=labeller.text.dictionary.with_entry(noun, (wrong,)))
            if text.phrase_scores(misled, (first, stop)).argmax() == wrong:
                yield Probe(phrase.start, phrase.stop, accent, misled, text, wrong)
                break


class Homophones:
    def __init__(self, dictionary: Dictionary) -> None:
        self._by_sound: dict[str, list[tuple[str, Types]]] = defaultdict(list)
        for key, types in dictionary.entries.items():
            spelling, _, said = key.rpartition(" ")
            self._by_sound[said].append((spelling, types))

    def of(self, word: Sentence, accent: int, rng: np.random.Generator) -> Sentence | None:
        """A word that the analyser reads with the same sounds, and that the dictionary never gives this type."""
        said, length = sounds(word.moras), len(word.moras)
        listed = self._by_sound.get("".join(said), [])
        others = [spelling for spelling, types in listed if accent not in {own % length for own in types}]
        for index in rng.permutation(len(others)):
            try:
                other = analyse_text(others[index])
            except InritsuError:
                continue
            if sounds(other.moras) == said:
                return replace(other, choices=())
        return None
