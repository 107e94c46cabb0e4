"""The other ways to read a sentence's words, and the sentence under a choice among them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import Any

from .kana import KANJI, sounds
from .nodes import word_of_entry
from .sandhi import rejoined
from .sentence import Choice, Reading, Sentence, Word, matching_moras

_KANJI = re.compile(f"[{KANJI}]")
# MeCab's cost is this many times a log probability, roughly. No reading that costs so much more is offered.
_COST_SCALE, _MOST_COST = 800.0, 8000.0
# Open JTalk's rules overrule MeCab's costs, so its answer counts as the likeliest by at least this much.
_LEAST_COST = 800.0
_MOST_RIVALS = 4
# The certainty given to a reading that the audio picks against the text. It is a guess, low enough to be flagged.
_AGAINST_THE_TEXT = 0.7


def dictionary_choices(words: Sequence[Word], text: str, analyser: Any) -> list[Choice]:
    """For each word in kanji, the dictionary's other entries of that spelling."""
    morphs = analyser.run_mecab_detailed(text)[1]
    same = SequenceMatcher(None, [word.surface for word in words], [m["surface"] for m in morphs], autojunk=False)
    places = {
        tuple(morphs[b + k]["char_span"]): a + k
        for a, b, size in same.get_matching_blocks()
        for k in range(size)
        # Open JTalk's rules read a counter by the number before it.
        if _KANJI.search(words[a + k].surface) and not words[a + k].listed_types and words[a + k].subkind != "助数詞"
    }
    entries: dict[int, list[tuple[float, Word]]] = {index: [] for index in places.values()}
    if places:
        for path in analyser.analyze_mecab_candidates(text, list(places))["paths"]:
            if len(path["features"]) == 1 and (word := word_of_entry(path["features"][0])):
                entries[places[tuple(path["char_span"])]].append((path["boundary_cost"], word))
    choices = []
    for index, found in entries.items():
        if rivals := list(_rivals(words[index], found))[:_MOST_RIVALS]:
            choices.append(Choice(index, index + 1, (Reading((words[index],), 0.0), *rivals)))
    return choices


def _rivals(word: Word, entries: list[tuple[float, Word]]) -> Iterator[Reading]:
    seen, least = [sounds(word.moras)], min((cost for cost, _ in entries), default=0.0)
    for cost, entry in sorted(entries, key=lambda pair: pair[0]):
        if cost - least < _MOST_COST and sounds(entry.moras) not in seen:
            seen.append(sounds(entry.moras))
            placed = replace(entry, starts_phrase=word.starts_phrase, mark=word.mark, sign=word.sign)
            yield Reading((placed,), -max(cost - least, _LEAST_COST) / _COST_SCALE)


def differing_choice(words: Sequence[Word], others: Sequence[Word]) -> Choice | None:
    """The stretch in which another analysis of the same text differs."""
    same = SequenceMatcher(None, [w.moras for w in words], [w.moras for w in others], autojunk=False)
    changes = [change for change in same.get_opcodes() if change[0] != "equal"]
    if not changes:
        return None
    (_, first, _, other_first, _), (_, _, stop, _, other_stop) = changes[0], changes[-1]
    ours, theirs = tuple(words[first:stop]), tuple(others[other_first:other_stop])
    return Choice(first, stop, (Reading(ours, 0.0), Reading(theirs, -1.0)), fixed=True) if ours and theirs else None


def read_as(sentence: Sentence, picks: Sequence[int]) -> Sentence:
    """The sentence with one reading picked for each choice, and none left open."""
    words, changed = list(sentence.words), set()
    for choice, pick in reversed(list(zip(sentence.choices, picks, strict=True))):
        words[choice.first : choice.stop] = choice.readings[pick].words
        if pick and choice.stop - choice.first == 1:
            changed.add(id(words[choice.first]))
    return Sentence(rejoined(words, [k for k, word in enumerate(words) if id(word) in changed]), sentence.reread)


def likeliest(sentence: Sentence) -> Sentence:
    """Each word under its most probable reading, with that probability and the runner-up."""
    picks, doubts = [], []
    for choice in sentence.choices:
        best, second = sorted(choice.readings, key=lambda reading: -reading.score)[:2]
        picks.append(choice.readings.index(best))
        doubts.append((1 / sum(math.exp(reading.score - best.score) for reading in choice.readings), second))
    return _read_with_doubts(sentence, picks, doubts)


def as_heard(sentence: Sentence, picks: Sequence[int]) -> Sentence:
    """The readings that the audio picked. One that overrules the text's likeliest stays in some doubt."""
    doubts = []
    for choice, pick in zip(sentence.choices, picks, strict=True):
        best = max(choice.readings, key=lambda reading: reading.score)
        doubts.append((1.0 if best is choice.readings[pick] else _AGAINST_THE_TEXT, best))
    return _read_with_doubts(sentence, picks, doubts)


def _read_with_doubts(sentence: Sentence, picks: Sequence[int], doubts: Sequence[tuple[float, Reading]]) -> Sentence:
    choices = []
    for choice, pick, (certainty, rival) in zip(sentence.choices, picks, doubts, strict=True):
        readings, (first, *others) = list(choice.readings), choice.readings[pick].words
        if certainty < 1:
            doubted = replace(first, certainty=certainty, rival="".join(rival.moras))
            readings[pick] = replace(readings[pick], words=(doubted, *others))
        choices.append(replace(choice, readings=tuple(readings)))
    return read_as(replace(sentence, choices=tuple(choices)), picks)


def nearest_picks(sentence: Sentence, moras: Sequence[str]) -> list[int]:
    """The readings that bring the sentence nearest to these morae."""

    def distance(picks: list[int]) -> int:
        own = read_as(sentence, picks).moras
        return len(own) + len(moras) - 2 * sum(size for _, _, size in matching_moras(own, moras))

    picks = [0] * len(sentence.choices)
    least = distance(picks)
    for index, choice in enumerate(sentence.choices):
        if least:
            for pick in range(1, len(choice.readings)):
                tried = [*picks[:index], pick, *picks[index + 1 :]]
                if (found := distance(tried)) < least:
                    picks, least = tried, found
    return picks


def under_reading(sentence: Sentence, moras: Sequence[str]) -> Sentence:
    """A reading that the dictionary has brings its own accent; any other is laid over the analyser's words."""
    picks = nearest_picks(sentence, moras)
    read = read_as(sentence, picks).with_reading(moras)
    return replace(read, reread=read.reread or any(picks))
