"""`inritsu.match`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...utils.english.lexicon.expectation import checked_tokens
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.english.text.tokens import Token, usual_words
from ...utils.errors import InritsuError
from ...utils.match.judge import MatchModel, Said
from ...utils.report.view import View
from ...utils.troubles import RecordingWarning
from ...utils.verdicts import UNSURE
from .common import Audio, PathLike, Result, load_audio, load_lexicon, naming
from .reading import ReadAloud, insertion_tier, listener_for, match_model
from .stress import WordStress, stress_tiers, word_stresses


@dataclass(frozen=True, kw_only=True)
class MatchResult(Result):
    same: bool
    # The probability of that answer, where same and different pairs are equally common.
    confidence: float
    takes: list[WordStress]
    # Of the second take, with the first take's stress as the expected one: "right", "wrong" or "unsure".
    verdict: str = UNSURE
    reason: str = ""
    advice: str = ""
    # Each message says which take it is about.
    warnings: list[RecordingWarning] = field(default_factory=list)


def match(
    first: Audio,
    second: Audio,
    word: str,
    *,
    first_text: str | None = None,
    second_text: str | None = None,
    model: PathLike | None = None,
    lexicon: PathLike | None = None,
) -> MatchResult:
    """Judge whether two recordings of one English word have the same stress. The first is the model.

    A take may be a sentence that holds the word, given its text. Where it holds it twice, the first is taken.
    """
    judge, dictionary = match_model(model), load_lexicon(lexicon)
    alone = _as_one_word(checked_tokens(dictionary, word), word)
    texts = [
        _holding(dictionary, text, alone) if text and text.strip() else [alone] for text in (first_text, second_text)
    ]
    names = {form[0].word for form in alone.forms}
    model_take = _take(judge, dictionary, first, texts[0])
    said = model_take.words[model_place := _place_of(names, model_take, first)]
    # Syllable numbers can be compared only if the second take has the same word, cut alike.
    if texts[1] == [alone]:
        texts[1] = [Token(tuple(form for form in alone.forms if form[0].word == said.word))]
    take = _take(judge, dictionary, second, texts[1], {said.word: len(said.syllables)})
    return _compared(judge, model_take, take, model_place, _place_of({said.word}, take, second))


def match_words(
    first: Audio, second: Audio, text: str, *, model: PathLike | None = None, lexicon: PathLike | None = None
) -> list[MatchResult]:
    """`match` for each word of a text that both takes say with as many syllables, two or more."""
    judge, dictionary = match_model(model), load_lexicon(lexicon)
    tokens = checked_tokens(dictionary, text)
    model_take = _take(judge, dictionary, first, tokens)
    tokens = [token._replace(forms=(form,)) for token, form in zip(tokens, model_take.read.forms, strict=True)]
    lone = {word.word: len(word.syllables) for word in model_take.words.values() if len(model_take.read.entries) == 1}
    takes = model_take, _take(judge, dictionary, second, tokens, lone)
    lengths = ({position: len(word.syllables) for position, word in take.words.items()} for take in takes)
    shared = set.intersection(*(set(own.items()) for own in lengths))
    return [_compared(judge, *takes, position, position) for position, count in sorted(shared) if count > 1]


class _Take(NamedTuple):
    read: ReadAloud
    # By place in the text.
    words: dict[int, WordStress]
    view: View


def _take(
    judge: MatchModel, lexicon: Lexicon, audio: Audio, tokens: list[Token], lengths: Mapping[str, int] | None = None
) -> _Take:
    (name, samples), detector = load_audio(audio), judge.detector
    listener = listener_for(detector.features, detector.align)
    with naming(audio):
        read = listener.read(samples, tokens, lexicon, lengths=lengths)
        reading, found = read.reading, word_stresses(detector, read.reading)
    tiers = insertion_tier(reading.insertions) | stress_tiers(reading.words, found)
    return _Take(read, dict(zip(reading.positions, found, strict=True)), View(name, samples, reading.tracks, tiers))


def _holding(lexicon: Lexicon, text: str, word: Token) -> list[Token]:
    tokens, names = checked_tokens(lexicon, text), [form[0].word for form in word.forms]
    if not any(own.word in names for token in tokens for form in token.forms for own in form):
        raise InritsuError("bad_call", f"'{text[:60]}' lacks the word '{names[0]}'. Give the word as the text has it.")
    return tokens


def _place_of(names: set[str], take: _Take, audio: Audio) -> int:
    for position, word in take.words.items():
        if word.word in names:
            return position
    with naming(audio):
        raise InritsuError("text_mismatch", f"the word '{min(names)}' was not heard. Check the text, or say it again.")


def _compared(judge: MatchModel, first: _Take, second: _Take, first_place: int, second_place: int) -> MatchResult:
    chance, judgement = judge.compare(Said(first.read.reading, first_place), Said(second.read.reading, second_place))
    return MatchResult(
        id=f"{first.view.title} {second.view.title}",
        same=chance >= 0.5,
        confidence=round(max(chance, 1 - chance), 4),
        takes=[first.words[first_place], replace(second.words[second_place], level=judgement.level)],
        verdict=judgement.verdict,
        reason=judgement.reason,
        advice=judgement.advice,
        warnings=[
            warning.about(f"{name} take")
            for name, take in (("First", first), ("Second", second))
            for warning in take.read.warnings
        ],
        _views=(first.view, second.view),
    )


def _as_one_word(tokens: list[Token], text: str) -> Token:
    spoken = [token for token in tokens if token.forms[0]]
    single = tuple(form for form in spoken[0].forms if len(form) == 1)
    if len(spoken) > 1 or not single:
        count = len(usual_words(tokens))
        remedy = "Give the one word that both takes hold, and a take's sentence as its --first-text or --second-text."
        raise InritsuError("bad_call", f"'{text}' is {count} words. {remedy}")
    return Token(single)
