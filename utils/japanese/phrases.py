"""Accent phrases, and the `^ミ[ズヲ#…$` symbols that write them."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import accumulate

from ..errors import InritsuError
from .kana import katakana, sounds, split_moras


@dataclass(frozen=True)
class Phrase:
    moras: tuple[str, ...]
    # The mora after which the pitch falls, from 1; 0 for none. A fall after the last mora cannot be heard, and is 0.
    accent: int
    pause_after: bool = False
    question: bool = False


def make_phrases(
    moras: Sequence[str],
    edges: Sequence[int],
    accents: Sequence[int],
    pauses: Collection[int],
    questions: Collection[int] = (),
) -> list[Phrase]:
    """`edges` run from 0 to the number of morae; `pauses` and `questions` are among them."""
    return [
        Phrase(tuple(moras[start:stop]), accent, stop in pauses and stop < len(moras), stop in questions)
        for start, stop, accent in zip(edges, edges[1:], accents, strict=False)
    ]


def phrase_edges(phrases: Sequence[Phrase]) -> list[int]:
    return [0, *accumulate(len(phrase.moras) for phrase in phrases)]


def pause_edges(phrases: Sequence[Phrase]) -> set[int]:
    return {edge for phrase, edge in zip(phrases, phrase_edges(phrases)[1:], strict=True) if phrase.pause_after}


def phrase_moras(phrases: Sequence[Phrase]) -> list[str]:
    return [mora for phrase in phrases for mora in phrase.moras]


def type_over(phrases: Sequence[Phrase], start: int, stop: int) -> int:
    """The type that the phrases amount to over these morae, or -1 if they have two nuclei there."""
    places = (
        edge + phrase.accent for phrase, edge in zip(phrases, phrase_edges(phrases), strict=False) if phrase.accent
    )
    nuclei = [place - start for place in places if start < place < stop]
    return -1 if len(nuclei) > 1 else sum(nuclei)


def phrase_symbols(phrase: Phrase) -> str:
    marks = {0: "[", phrase.accent - 1: "]"}
    return "".join(mora + marks.get(index, "") for index, mora in enumerate(phrase.moras)) + (
        "?" if phrase.question else ""
    )


def to_symbols(phrases: Sequence[Phrase]) -> str:
    return "^" + "".join(phrase_symbols(p) + ("_" if p.pause_after else "#") for p in phrases)[:-1] + "$"


def from_symbols(symbols: str) -> list[Phrase]:
    """Hiragana will do, and ^, $ and [ may be left out."""
    phrases = []
    for body, ending in re.findall("([^#_]+)([#_]*)", katakana(symbols).strip().removeprefix("^").removesuffix("$")):
        moras, before_fall = split_moras(body), split_moras(body.split("]")[0])
        if not moras or body.count("]") > 1 or not before_fall:
            raise InritsuError(
                "bad_label", f"'{body}' is not an accent phrase. Write its kana, with at most one ] after a mora."
            )
        phrases.append(Phrase(tuple(moras), len(before_fall) % len(moras), "_" in ending, "?" in body))
    if not phrases:
        raise InritsuError("bad_label", f"'{symbols}' holds no phrase. Write it as in ^ミ[ズヲ#カ[ウ$.")
    return phrases


def same_phrases(manual: Sequence[Phrase], found: Sequence[Phrase]) -> list[tuple[int, int]]:
    """The numbers of the phrases that have the same sounds, and so the same ends, and the same type in both."""

    def keys(phrases: Sequence[Phrase]) -> list[tuple[object, ...]]:
        return [(*sounds(phrase.moras), phrase.accent) for phrase in phrases]

    blocks = SequenceMatcher(None, keys(manual), keys(found), autojunk=False).get_matching_blocks()
    return [(a + k, b + k) for a, b, size in blocks for k in range(size)]
