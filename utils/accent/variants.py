"""The types that a native may give a phrase: by any labeller, in any likely phrasing, as any word in its kana."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

import numpy as np

from ..japanese.common_words import ListedWord
from ..japanese.frontend import conjugated_type
from ..japanese.kana import on_syllable_head
from ..japanese.sandhi import joined_accent
from ..japanese.sentence import Sentence, Word, is_bound
from .language_model import word_spans
from .templates import Span
from .text_model import TextModel, users_types
from .type_features import PhraseFeatures

# A type that any labeller finds this probable is no error.
_ACCEPTED = 0.12
_PHRASINGS, _LEAST_PHRASING = 24, 0.005
_KANA = re.compile("[ぁ-ゖー]+")


@dataclass(frozen=True)
class Homophone:
    """A word that kana may stand for, and the type that it gives the phrase."""

    word: str
    accent: int


@dataclass(frozen=True)
class Variants:
    # The likeliest first, and how much of the text's probability they have together.
    types: list[int]
    share: float
    words: list[Homophone]


def phrase_variants(model: TextModel, sentence: Sentence, pauses: Collection[int], edges: list[int]) -> list[Variants]:
    by_labeller = np.array([type_marginals(own, sentence, pauses, edges) for own in model.labellers()])
    return [
        _variants(model, sentence, span, by_labeller[:, start:stop])
        for span, (start, stop) in zip(word_spans(sentence, edges), pairwise(edges), strict=True)
    ]


def type_marginals(model: TextModel, sentence: Sentence, pauses: Collection[int], edges: list[int]) -> np.ndarray:
    """For each phrase in turn, the probability of each type over its morae, wherever the speaker puts boundaries."""
    scores, chances = cache(partial(model.phrase_scores, sentence)), np.zeros(edges[-1])
    found = model.gap_scores(sentence, pauses).phrasings(sentence, _PHRASINGS)
    shares = np.exp(np.array([chance for _, chance in found]) - found[0][1])
    shares *= shares >= _LEAST_PHRASING
    for (own, _), share in zip(found, shares / shares.sum(), strict=True):
        if share:
            # The probability of a fall before each mora.
            falls = np.exp(np.concatenate(list(map(scores, word_spans(sentence, own)))))
            falls[own[:-1]] = 0
            for start, stop in pairwise(edges):
                inside = np.split(falls[start + 1 : stop], [edge - start - 1 for edge in own if start < edge < stop])
                falls[start] = np.prod([1 - part.sum() for part in inside])
            chances += share * falls
    return chances


def _variants(model: TextModel, sentence: Sentence, span: Span, by_labeller: np.ndarray) -> Variants:
    chances = np.exp(model.phrase_scores(sentence, span))
    phrase, usual = PhraseFeatures(sentence, *span, model.dictionary), int(chances.argmax())
    accepted, words = set(users_types(sentence, span)), list[Homophone]()
    if not accepted:
        words = list(dict.fromkeys(_homophones(model, sentence.words[slice(*span)])))
        # A verb's stem may be spelt as a noun is, as in 飲みます, and does not take that noun's accent.
        inflected = phrase.words[phrase.core].form not in ("*", "基本形")
        accepted = {*(() if inflected else phrase.dictionary_types), *(word.accent for word in words)}
        # Said alone, a word is as the dictionaries have it.
        if not (phrase.alone and usual in accepted):
            accepted |= set(np.flatnonzero(by_labeller.max(axis=0) >= _ACCEPTED).tolist())
    types = sorted({usual, *(accent for accent in accepted if chances[accent])}, key=lambda accent: -chances[accent])
    share = min(chances[types].sum(), by_labeller.mean(axis=0)[types].sum())
    return Variants(types, float(share), [word for word in words if word.accent in types])


def _homophones(model: TextModel, words: tuple[Word, ...]) -> Iterator[Homophone]:
    """The phrase may begin with any common word in its kana, if only particles and endings are left after it."""
    head, length = words[0], sum(len(word.moras) for word in words)
    bound = [is_bound(before, word) for before, word in pairwise(words)]
    for stop in range(len(words), 0, -1):
        kana = "".join(word.surface for word in words[:stop])
        if (
            not (_KANA.fullmatch(kana) and all(bound[stop - 1 :]))
            or head.pos in ("助詞", "助動詞")
            or (stop == 1 and head.lemma == "する")
        ):
            continue
        moras = tuple(mora for word in words[:stop] for mora in word.moras)
        for listed in model.common.common(kana):
            word = replace(listed.word, moras=moras)
            inflected = word.form not in ("*", "基本形")
            if not inflected or (stop == 1 and word.form == head.form):
                for accent in _own_types(listed, word):
                    joined = joined_accent([replace(word, accent=accent), *words[stop:]])
                    yield Homophone(word.lemma, on_syllable_head(joined, [m for w in words for m in w.moras]) % length)


def _own_types(listed: ListedWord, word: Word) -> list[int]:
    if word.form in ("*", "基本形"):
        return [min(accent, len(word.moras)) for accent in listed.types]
    return [word.accent if accent and word.accent else conjugated_type(word, accent) for accent in listed.types]
