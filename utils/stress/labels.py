"""A corpus's `stress` label, which has a number for each word, against the words that were said."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..english.lexicon.lookup import Entry, Lexicon
from ..english.phones import syllable_count
from ..english.text.tokens import Form, Token, words_in
from ..errors import InritsuError
from ..formats.utterance import Utterance


def labelled_stresses(
    utterance: Utterance, tokens: Sequence[Token], forms: Sequence[Form], lexicon: Lexicon
) -> list[int]:
    """A syllable from 1, or 0 for none, for each word of `forms`.

    The label may count those words, the usual reading's, or what is written: one number for "$5.50".
    """
    label = str(utterance.labels.stress)
    numbers, usual = label.split(), [token.forms[0] for token in tokens]
    as_written = [tuple({word.written: word for word in form}.values()) for form in usual]
    counted = next((own for own in (forms, usual, as_written) if len(words_in(own)) == len(numbers)), None)
    if counted is None or not all(number.isdecimal() and len(number) < 5 for number in numbers):
        said = [word.word for word in words_in(forms)]
        raise InritsuError(
            "bad_label",
            f"{utterance.id}: the stress label '{label}' does not fit its {len(said)} words, '{' '.join(said)[:80]}'. "
            "Give one syllable number for each word, or 0 for none.",
        )
    given, stresses = iter(map(int, numbers)), []
    for form, own in zip(forms, counted, strict=True):
        taken = [next(given) for _ in own]
        stresses += taken if own == form else [0] * len(form)
    for word, stress in zip(words_in(forms), stresses, strict=True):
        if stress > (most := max(map(syllable_count, lexicon.entry(word.word).pronunciations))):
            raise InritsuError(
                "bad_label",
                f"{utterance.id}: the stress label is {stress}, and the last syllable of '{word.word}' is {most}. "
                "Count them from 1, or give the word in a lexicon.",
            )
    return stresses


def with_stresses(utterance: Utterance, stresses: Sequence[int]) -> Utterance:
    return utterance.with_labels(stress=" ".join(map(str, stresses)))


def long_enough(entry: Entry, stress: int) -> Entry:
    """Only the pronunciations that have the labelled syllable."""
    return replace(entry, pronunciations=tuple(form for form in entry.pronunciations if syllable_count(form) >= stress))
