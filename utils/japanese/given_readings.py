"""Words under readings that come from outside Open JTalk: furigana, and Sudachi's second opinion."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from .furigana import Ruby, matching_places, moved
from .kana import KANJI, split_moras
from .lattice import agrees, given_parts, spoken
from .libraries import openjtalk, sudachi
from .readings import under_reading
from .sandhi import rejoined
from .sentence import Choice, Reading, Sentence, Word

# The log odds of a reading that only Sudachi offers, until a model has weighed it.
_SECOND_OPINION = -2.0


def written(words: Sequence[Word]) -> tuple[str, list[int]]:
    """The words' spellings in a row, and where each starts, then their length."""
    return "".join(word.surface for word in words), [0, *accumulate(len(word.surface) for word in words)]


def _stretches(words: Sequence[Word], text: str, rubies: Sequence[Ruby]) -> Iterator[tuple[int, int, list[Ruby]]]:
    """The shortest runs of words that hold rubies whole. Those are placed in the words' own spelling."""
    spelling, edges = written(words)
    placed = moved(rubies, text, spelling)
    cuts = [k for k, edge in enumerate(edges) if not any(ruby.start < edge < ruby.stop for ruby in placed)]
    for first, stop in pairwise(cuts):
        if own := [ruby for ruby in placed if edges[first] <= ruby.start < edges[stop]]:
            yield first, stop, own


def all_agree(words: Sequence[Word], text: str, rubies: Sequence[Ruby]) -> bool:
    spelling, edges = written(words)
    return all(
        agrees(Sentence(tuple(words[first:stop])).moras, spelling, edges[first], edges[stop], own)
        for first, stop, own in _stretches(words, text, rubies)
    )


def under_furigana(sentence: Sentence, text: str, rubies: Sequence[Ruby]) -> Sentence:
    """Words with furigana are read so, and other words keep their choices."""
    spelling, edges = written(sentence.words)
    words, choices, changed = list(sentence.words), list(sentence.choices), list[int]()
    for first, stop, own in _stretches(sentence.words, text, rubies):
        inside = [
            replace(c, first=c.first - first, stop=c.stop - first)
            for c in choices
            if first <= c.first == c.stop - 1 < stop
        ]
        choices = [choice for choice in choices if choice.stop <= first or stop <= choice.first]
        part = Sentence(
            tuple(words[first:stop]), choices=tuple(c for c in inside if all(len(r.words) == 1 for r in c.readings))
        )
        if not agrees(part.moras, spelling, edges[first], edges[stop], own):
            pieces = given_parts(spelling, edges[first], edges[stop], own)
            moras = split_moras("".join(kana or openjtalk().g2p(piece, kana=True) for piece, kana in pieces))
            read = under_reading(part, moras).words
            # A word that is left without a mora would move the other words' numbers, so it keeps its place.
            words[first:stop] = [*read, *(replace(word, moras=()) for word in part.words[len(read) :])]
            words[stop - 1] = replace(words[stop - 1], mark=part.words[-1].mark, sign=part.words[-1].sign)
            changed += range(first, stop)
    return _without_silent(Sentence(rejoined(words, changed), choices=tuple(choices)))


def _without_silent(sentence: Sentence) -> Sentence:
    places, words = [0, *accumulate(bool(word.moras) for word in sentence.words)], list[Word]()
    for word in sentence.words:
        if word.moras:
            words.append(word)
        else:
            words[-1] = replace(words[-1], mark=word.mark, sign=word.sign)
    choices = tuple(replace(c, first=places[c.first], stop=places[c.stop]) for c in sentence.choices)
    return Sentence(tuple(words), choices=choices)


def with_second_opinion(
    sentence: Sentence, text: str, rubies: Sequence[Ruby], reread: Callable[[Ruby], Sequence[Word]]
) -> Sentence:
    """Marks the readings that Sudachi also gives, and offers those that only it does, as for 目と目.

    `reread` gives the text's words under one more ruby.
    """
    words, choices = sentence.words, {choice.first: choice for choice in sentence.choices}
    for first, stop, ruby in _sudachis_readings(words, text):
        theirs, own = spoken(split_moras(ruby.reading)), words[first:stop]
        agreed = theirs == spoken(Sentence(own).moras)
        touched = [choice for choice in choices.values() if choice.first < stop and first < choice.stop]
        if any(choice.fixed for choice in touched) or any(r.start < ruby.stop and ruby.start < r.stop for r in rubies):
            continue
        known = False
        for choice in touched:
            before, after = Sentence(words[first : choice.first]).moras, Sentence(words[choice.stop : stop]).moras
            readings = [replace(r, seconded=spoken([*before, *r.moras, *after]) == theirs) for r in choice.readings]
            choices[choice.first], known = (
                replace(choice, readings=tuple(readings)),
                known or any(r.seconded for r in readings),
            )
        # Open JTalk's rules read numbers far better.
        if agreed or known or any(word.listed_types or (word.kind == "数" and word.surface != "何") for word in own):
            continue
        if others := _same_stretch(words, first, stop, reread(ruby)):
            for choice in touched:
                del choices[choice.first]
            choices[first] = Choice(first, stop, (Reading(own, 0.0), Reading(others, _SECOND_OPINION, seconded=True)))
    return replace(sentence, choices=tuple(choices[first] for first in sorted(choices)))


def _sudachis_readings(words: Sequence[Word], text: str) -> Iterator[tuple[int, int, Ruby]]:
    """The shortest runs of words with kanji whose ends both analysers share."""
    spelling, edges = written(words)
    starts, stops = matching_places(text, spelling)
    first, start, reading = None, 0, ""
    for token in sudachi().tokenize(text):
        if starts.get(token.begin()) in edges and token.surface().isalnum():
            first, start, reading = edges.index(starts[token.begin()]), token.begin(), ""
        reading += token.reading_form() if token.surface().isalnum() else "?"
        if first is not None and stops.get(token.end()) in edges[first + 1 :]:
            if re.fullmatch("[ァ-ヴ][ァ-ヴー]*", reading) and re.search(f"[{KANJI}]", text[start : token.end()]):
                yield first, edges.index(stops[token.end()]), Ruby(start, token.end(), reading)
            first = None


def _same_stretch(words: Sequence[Word], first: int, stop: int, others: Sequence[Word]) -> tuple[Word, ...]:
    """Those of another analysis that spell the words [first, stop), if any do and they sound otherwise."""
    (spelling, edges), (other_spelling, other_edges) = written(words), written(others)
    if spelling != other_spelling or not {edges[first], edges[stop]} <= set(other_edges):
        return ()
    found = tuple(others[other_edges.index(edges[first]) : other_edges.index(edges[stop])])
    return found * (spoken(Sentence(found).moras) != spoken(Sentence(tuple(words[first:stop])).moras))
