"""Sagisaka's accent sandhi rules, for any run of words taken as one phrase."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from .kana import on_syllable_head
from .phrases import Phrase, make_phrases
from .sentence import Sentence, Word

_COMPOUNDS = (("名詞", "名詞"), ("接頭詞", "名詞"), ("動詞", "動詞"))


def rule_accent(sentence: Sentence, first: int, stop: int) -> int:
    """The type, 0 to morae - 1, of the words [first, stop). Of several nuclei, the first survives."""
    accent = next((nucleus for _, nucleus in part_nuclei(sentence, first, stop) if nucleus), 0)
    return accent % (sentence.edges[stop] - sentence.edges[first])


def part_nuclei(sentence: Sentence, first: int, stop: int) -> list[tuple[int, int]]:
    """The words of a phrase that join by sandhi form one part, and a content word after a particle starts another.

    For each part: its first word, and its nucleus counted from the start of the phrase, or 0. Where a
    part is just one of Open JTalk's phrases, its answer stands, since it also knows numerals.
    """
    words, edges = sentence.words, sentence.edges
    cuts = [
        k
        for k in range(first + 1, stop)
        if words[k].starts_phrase and (words[k - 1].pos, words[k].pos) not in _COMPOUNDS
    ]
    parts = []
    for start, end in zip([first, *cuts], [*cuts, stop], strict=True):
        whole = words[start].starts_phrase and (end == len(words) or words[end].starts_phrase)
        own = whole and not any(word.starts_phrase for word in words[start + 1 : end])
        accent = min(words[start].phrase_accent if own else joined_accent(words[start:end]), edges[end] - edges[start])
        parts.append((start, accent and accent + edges[start] - edges[first]))
    return parts


def joined_accent(words: Sequence[Word]) -> int:
    accent, moras = words[0].accent, list(words[0].moras)
    for before, word in zip(words, words[1:], strict=False):
        rule, offset = joining_rule(before, word)
        length = len(moras)
        moras += word.moras
        kept = length + word.accent if word.accent else 0
        outcomes = {
            "F2": accent or length + offset,
            "F3": length + offset if accent else 0,
            "F4": length + offset,
            "F5": 0,
            "C1": length + word.accent,
            "C2": length + 1,
            "C3": length,
            "C4": 0,
        }
        if before.pos == "接頭詞":
            outcomes, rule = {"P1": kept, "P2": kept or length + 1, "P6": 0, "P14": kept or accent}, before.rule
        accent = max(outcomes.get(rule, accent), 0)
    return on_syllable_head(accent, moras)


def rejoined(words: Sequence[Word], changed: Collection[int]) -> tuple[Word, ...]:
    """The words, with the accent worked out again for each of Open JTalk's phrases that holds a changed one."""
    starts = [k for k, word in enumerate(words) if word.starts_phrase or not k]
    result = list(words)
    for first, stop in zip(starts, [*starts[1:], len(words)], strict=False):
        if any(first <= k < stop for k in changed):
            result[first] = replace(words[first], phrase_accent=joined_accent(words[first:stop]))
    return tuple(result)


def joining_rule(before: Word, word: Word) -> tuple[str, int]:
    """The dictionary writes "名詞%F1/動詞%F2@0": a rule and its offset for each kind of word before."""
    for pos, rule, offset in re.findall(r"(?:([^/%]+)%)?([FCP]\d+)(?:@(-?\d+))?", word.rule):
        if pos in before.pos:
            return rule, int(offset or 0)
    return "", 0


def rule_phrases(sentence: Sentence, pauses: Collection[int] | None = None) -> list[Phrase]:
    """Open JTalk's phrasing, also cut at the pauses, with the rules' accents. The pauses default to the punctuation."""
    pauses = sentence.punctuation if pauses is None else pauses
    starts = [k for k, word in enumerate(sentence.words) if word.starts_phrase or not k or sentence.edges[k] in pauses]
    spans = list(zip(starts, [*starts[1:], len(sentence.words)], strict=True))
    edges = [0, *(sentence.edges[stop] for _, stop in spans)]
    return make_phrases(
        sentence.moras, edges, [rule_accent(sentence, *span) for span in spans], pauses, sentence.questions
    )
