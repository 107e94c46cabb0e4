"""Phrases made from the dictionaries, with the types that they may have: words, conjugations and counters.

A corpus of sentences holds few of a language's words, and a model that learns from it alone distrusts the dictionary.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InritsuError
from ..japanese.frontend import analyse_text
from ..japanese.kana import katakana, on_syllable_head
from ..japanese.sandhi import rule_phrases
from ..japanese.sentence import Sentence, Word
from ..japanese.word_list import COUNTERS, NUMBERS

# What follows a noun, and where in it the pitch falls if the noun has no accent.
_AFTER_NOUN = {
    **dict.fromkeys(("", "が", "を", "に", "は", "も", "で", "と", "の", "から", "だ"), 0),
    **dict.fromkeys(("です", "です。", "ですか？", "でした", "まで", "には", "より"), 1),
}
# What follows a verb's stem, and where in it the pitch falls, whatever the verb.
_POLITE = {"ます": 1, "ます。": 1, "ますか？": 1, "ました。": 1, "ません。": 2, "ましょう。": 2}
# A 五段 verb's last kana, and what it becomes before ない, before ます and in the past.
_ENDINGS = {
    "う": "わ い った", "く": "か き いた", "ぐ": "が ぎ いだ", "す": "さ し した", "つ": "た ち った",
    "ぬ": "な に んだ", "ぶ": "ば び んだ", "む": "ま み んだ", "る": "ら り った",
}  # fmt: skip
_NOUNS = "人 本 町 時間 山が 家に 話を".split()


class DictionaryPhrase(NamedTuple):
    spelling: str
    # One accent phrase.
    sentence: Sentence
    accents: frozenset[int]
    # Any words of another phrase that come after it.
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
    return _phrase(spelling, sentence, accents)


def varied_phrases(
    spelling: str, reading: str, types: Sequence[int], rng: np.random.Generator
) -> Iterator[DictionaryPhrase]:
    """The word alone or with a random ending; for a verb or an adjective, alone, before a noun and in some forms."""
    if not (alone := word_phrase(spelling, reading, types)):
        return
    word, *others = alone.sentence.words
    if word.pos not in ("動詞", "形容詞") or others or word.form != "基本形":
        ending = "" if rng.random() < 0.25 else str(rng.choice(list(_AFTER_NOUN)))
        yield word_phrase(spelling, reading, types, ending) or alone
        return
    yield alone
    yield alone._replace(following=analyse_text(str(rng.choice(_NOUNS))).words)
    forms = list(_adjective_forms(word, types) if word.pos == "形容詞" else _verb_forms(word, types))
    for index in rng.permutation(len(forms))[:2]:
        ending, accents = forms[index]
        sentence = analyse_text(spelling[:-1] + ending, reading[:-1] + katakana(ending))
        if sentence.words[0].lemma == word.lemma and (phrase := _phrase(spelling, sentence, accents)):
            yield phrase


def counter_phrases(rng: np.random.Generator) -> Iterator[DictionaryPhrase]:
    """Open JTalk's rules know how each counter changes each number."""
    for text in (f"{number}{counter}" for number in NUMBERS for counter in COUNTERS):
        sentence = analyse_text(text + str(rng.choice(["", "が", "です", "を"])))
        if len(phrases := rule_phrases(sentence)) == 1:
            yield DictionaryPhrase(text, sentence, frozenset({phrases[0].accent}))


def _verb_forms(verb: Word, types: Sequence[int]) -> Iterator[tuple[str, set[int]]]:
    """What replaces the last kana, and the types of that form."""
    stem = len(verb.moras) - 1
    if verb.conjugation == "一段":
        negative, polite, past = "", "", "た"
        past_types = {accent and max(accent - 1, 1) for accent in types}
    elif verb.conjugation.startswith("五段") and "特殊" not in verb.conjugation and verb.surface[-1] in _ENDINGS:
        negative, polite, past = _ENDINGS[verb.surface[-1]].split()
        past, past_types = "った" if "促音便" in verb.conjugation else past, set(types)
    else:
        return
    for ending, fall in _POLITE.items():
        yield polite + ending, {stem + len(polite) + fall}
    yield negative + "ない", {accent and stem + len(negative) for accent in types}
    yield negative + "なかった", {stem + len(negative) + (not accent) for accent in types}
    yield past, past_types
    yield past[:-1] + {"た": "て", "だ": "で"}[past[-1]], past_types


def _adjective_forms(adjective: Word, types: Sequence[int]) -> Iterator[tuple[str, set[int]]]:
    stem = len(adjective.moras) - 1
    yield "いです。", {accent or stem for accent in types}
    # Older speakers move an accent one mora back in this form.
    yield "かった", {stem} | {max(accent - 1, 1) for accent in types if accent}


def _phrase(spelling: str, sentence: Sentence, accents: set[int]) -> DictionaryPhrase | None:
    possible = frozenset(on_syllable_head(accent, sentence.moras) % len(sentence.moras) for accent in accents)
    return None if sentence.punctuation else DictionaryPhrase(spelling, sentence, possible)
