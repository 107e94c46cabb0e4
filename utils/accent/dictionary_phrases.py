"""Phrases made from the dictionaries, with the types that they may have: words, conjugations and counters.

A corpus of sentences holds few of a language's words, and a model that learns from it alone distrusts the dictionary.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..errors import InritsuError
from ..japanese.frontend import analyse_text
from ..japanese.kana import katakana, on_syllable_head
from ..japanese.sandhi import rule_phrases
from ..japanese.sentence import Sentence, Word
from ..japanese.word_list import COUNTERS, NUMBERS
from ..learn.splits import one_of
from .conjugations import conjugated_forms

# What follows a noun, and where in it the pitch falls if the noun has no accent.
_AFTER_NOUN = {
    **dict.fromkeys(("", "が", "を", "に", "は", "も", "で", "と", "の", "から", "だ"), 0),
    **dict.fromkeys(("です", "です。", "ですか？", "でした", "まで", "には", "より"), 1),
    **dict.fromkeys(("だった", "ですね。", "なら", "など", "でも", "よりも"), 1),
    **dict.fromkeys(("だろう", "でしょう。"), 2),
}
_NOUNS = "人 本 町 時間 山が 家に 話を".split()
_OPENINGS = "早く また 私も 彼は 家で 一緒に 水を 本を 友達が".split()
# So many forms of each verb or adjective are learnt. This share of them ends a sentence, and of those this share comes
# after another phrase.
_FORMS, _FINAL, _OPENED = 6, 0.6, 0.6


class DictionaryPhrase(NamedTuple):
    spelling: str
    # The whole phrase as it is written.
    text: str
    # One accent phrase.
    sentence: Sentence
    accents: frozenset[int]
    # Any words of other phrases that come before it and after it.
    preceding: tuple[Word, ...] = ()
    following: tuple[Word, ...] = ()


def word_phrase(spelling: str, reading: str, types: Sequence[int], ending: str = "") -> DictionaryPhrase | None:
    """The word, with this ending if it is a noun. None if the analyser cannot make it out."""
    try:
        word = analyse_text(spelling, reading)
        if ending and (word.words[-1].pos != "名詞" or word.words[-1].kind == "非自立"):
            return None
        sentence = analyse_text(spelling + ending, reading + ending) if ending else word
    except InritsuError:
        return None
    length, fall = len(word.moras), _AFTER_NOUN[ending]
    if max(types) > length or length not in sentence.edges:
        return None
    accents = {accent or fall and length + fall for accent in types}
    if ending == "の" and length in types and length > 1:
        accents.add(0)
    return _phrase(spelling, spelling + ending, sentence, accents)


def varied_phrases(
    spelling: str, reading: str, types: Sequence[int], rng: np.random.Generator
) -> Iterator[DictionaryPhrase]:
    """The word alone or with a random ending; for a verb or an adjective, alone, before a noun and in some forms."""
    if not (alone := word_phrase(spelling, reading, types)):
        return
    if not _conjugates(alone):
        ending = "" if rng.random() < 0.25 else str(rng.choice(list(_AFTER_NOUN)))
        yield word_phrase(spelling, reading, types, ending) or alone
        return
    yield alone
    yield alone._replace(following=_any(_NOUNS, rng))
    for phrase in islice(conjugated_phrases(alone, reading, types, rng), _FORMS):
        if not phrase.sentence.words[-1].mark:
            yield phrase._replace(following=_any(_NOUNS, rng))
        else:
            yield phrase._replace(preceding=_any(_OPENINGS, rng)) if rng.random() < _OPENED else phrase


def conjugated_phrases(
    plain: DictionaryPhrase, reading: str, types: Sequence[int], rng: np.random.Generator
) -> Iterator[DictionaryPhrase]:
    """The forms of a verb or an adjective: the basic ones, then the others at random. Some end with a full stop."""
    word = plain.sentence.words[0]
    forms = conjugated_forms(word, types) if _conjugates(plain) else []
    for ending, accents, _ in sorted(forms, key=lambda form: (not form.basic, rng.random())):
        text = plain.spelling[:-1] + ending + "。" * (rng.random() < _FINAL)
        sentence = analyse_text(text, reading[:-1] + katakana(ending))
        if sentence.words[0].lemma == word.lemma and (phrase := _phrase(plain.spelling, text, sentence, accents)):
            yield phrase


def counter_phrases(rng: np.random.Generator) -> Iterator[DictionaryPhrase]:
    """Open JTalk's rules know how each counter changes each number."""
    for spelling in (f"{number}{counter}" for number in NUMBERS for counter in COUNTERS):
        text = spelling + str(rng.choice(["", "が", "です", "を"]))
        sentence = analyse_text(text)
        if len(phrases := rule_phrases(sentence)) == 1:
            yield DictionaryPhrase(spelling, text, sentence, frozenset({phrases[0].accent}))


def _conjugates(phrase: DictionaryPhrase) -> bool:
    word, *others = phrase.sentence.words
    return word.pos in ("動詞", "形容詞") and word.form == "基本形" and not others


def _any(texts: Sequence[str], rng: np.random.Generator) -> tuple[Word, ...]:
    return analyse_text(one_of(texts, rng)).words


def _phrase(spelling: str, text: str, sentence: Sentence, accents: set[int]) -> DictionaryPhrase | None:
    possible = frozenset(on_syllable_head(accent, sentence.moras) % len(sentence.moras) for accent in accents)
    return None if sentence.punctuation else DictionaryPhrase(spelling, text, sentence, possible)
