"""Words in Latin letters that Open JTalk would spell out."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..errors import require
from .kana import on_syllable_head, split_moras
from .libraries import analyser, sudachi
from .nodes import word_of_entry
from .sandhi import rejoined
from .sentence import Choice, Reading, Word

# The spelling stays open, at these log odds: enough doubt to be flagged.
_SPELT = -1.0
_LONGEST_INITIALS, _LONGEST = 4, 30


def with_latin_read(words: Sequence[Word]) -> tuple[list[Word], list[Choice]]:
    """The words, and for each guess a choice between it and its letters."""
    read = dict(_guesses(words))
    joined = rejoined([read.get(k, word) for k, word in enumerate(words)], read)
    choices = [Choice(k, k + 1, (Reading((joined[k],), 0.0), Reading((words[k],), _SPELT)), fixed=True) for k in read]
    return list(joined), choices


def _guesses(words: Sequence[Word]) -> Iterator[tuple[int, Word]]:
    for index, word in enumerate(words):
        letters = unicodedata.normalize("NFKC", word.surface)
        initials = (
            not re.search("[aeiouy]", letters, re.IGNORECASE) or letters.isupper() and len(letters) <= _LONGEST_INITIALS
        )
        if (
            word.pos == "フィラー"
            and re.fullmatch(f"[A-Za-z]{{2,{_LONGEST}}}", letters)
            and not (initials or word.listed_types)
        ):
            moras = tuple(split_moras(_kana(letters)))
            if moras and moras[0] != "ー" and moras != word.moras:
                noun = replace(word, pos="名詞", kind="固有名詞", subkind="一般", rule="C1", devoiced=None)
                yield index, replace(noun, moras=moras, accent=_accent(moras))


def _kana(letters: str) -> str:
    listed = "".join(token.reading_form() for token in sudachi().tokenize(letters))
    return (
        listed
        if re.fullmatch("[ァ-ヴー]+", listed)
        else require("kanalizer", "japanese").convert(letters.lower(), on_incomplete="ignore")
    )


def _accent(moras: tuple[str, ...]) -> int:
    """The dictionary's, or else the usual one of a loanword, on the third mora from the end."""
    entries = analyser().run_mecab("".join(moras))
    known = word_of_entry(entries[0]) if len(entries) == 1 else None
    return known.accent if known else on_syllable_head(max(len(moras) - 2, 1), moras)
