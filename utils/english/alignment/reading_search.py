"""Alignment that allows mistakes, without taking a badly said word for one word skipped and another added."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Sequence

import numpy as np

from ..acoustic.posteriors import PHONE_NUMBERS, Posteriors
from ..lexicon.lookup import Entry
from ..phones import VOWELS, bare
from .reading import Addition, Reading
from .reading_graph import ReadingGraph, ReadingWeights, frame_scores

# Frames for each phone of a word: the fewest for other speech to be it, in its place and beside it, and the most.
_FEWEST_FRAMES, _FEWEST_FRAMES_BESIDE, _MOST_FRAMES = 2.5, 5.0, 20.0
_UNHEARD_LOG_PROBABILITY = -2.5


def follow_reading(
    posteriors: Posteriors, entries: Sequence[Entry], weights: ReadingWeights, said: Collection[int] = ()
) -> Reading:
    """The words at the places `said` are always found, however badly they fit, and so is at least one word.

    Each search shows words that were tried after all, and gaps whose speech is theirs. The next is held to those.
    """
    scores = frame_scores(posteriors, weights)
    required = set(said)
    closed: set[int] = set()
    while True:
        reading = ReadingGraph(entries, weights, required, closed).search(scores)
        garbled, filled = (
            _garbled(reading, entries, posteriors) if reading.words else (_first_words(entries, scores), set())
        )
        filled |= _taken_from_a_phone(reading, posteriors) | _taken_from_a_word(reading, posteriors)
        if garbled <= required and filled <= closed:
            break
        required, closed = required | garbled, closed | filled
    if gaps := [addition.before_word for addition in reading.additions if addition.before_word]:
        # Of two takes of a word, the later is the one that was meant.
        later = ReadingGraph(entries, weights, required, closed, dear=gaps).search(scores)
        if later.skipped == reading.skipped and len(later.additions) == len(reading.additions):
            pairs = zip(later.additions, reading.additions, strict=True)
            reading = later if all(new.before_word <= old.before_word for new, old in pairs) else reading
    additions = [trimmed for addition in reading.additions if (trimmed := _trimmed(addition, posteriors))]
    return Reading(reading.words, additions, len(entries))


def doubtful_skips(reading: Reading, entries: Sequence[Entry]) -> set[int]:
    """The skipped words that may only be badly said: one or two in a row, or more with other speech enough for them."""
    said = [-1, *(word.position for word in reading.words), len(entries)]
    added = sum(addition.stop - addition.start for addition in reading.additions)
    doubtful: set[int] = set()
    for run in (range(before + 1, after) for before, after in itertools.pairwise(said)):
        phones = sum(len(entries[position].pronunciations[0]) for position in run)
        if len(run) <= 2 or _FEWEST_FRAMES * phones <= added <= _MOST_FRAMES * phones:
            doubtful.update(run)
    return doubtful


def _first_words(entries: Sequence[Entry], scores: np.ndarray) -> set[int]:
    """Where no word was found: the first, and as many more as there is time for."""
    needed = _FEWEST_FRAMES * np.cumsum([len(entry.pronunciations[0]) for entry in entries])
    return {0, *np.flatnonzero(needed <= scores.shape[1]).tolist()}


def _garbled(reading: Reading, entries: Sequence[Entry], posteriors: Posteriors) -> tuple[set[int], set[int]]:
    """The words that seem left out, but have other speech in or beside their place, and so were tried.

    Then the gaps around those whose other speech is no longer than the words themselves could be.
    """
    garbled: set[int] = set()
    filled: set[int] = set()
    spoken = {a.before_word: float(posteriors.speaking[a.start : a.stop].sum()) for a in reading.additions}
    said = [-1, *(word.position for word in reading.words), len(entries)]
    for index, (before, after) in enumerate(itertools.pairwise(said)):
        unsaid = range(before + 1, after)
        phones = sum(len(entries[position].pronunciations[0]) for position in unsaid)
        # A badly said word can draw a neighbour into its own speech, which leaves the rest on the neighbour's far side.
        beside = sum(spoken.get(position, 0.0) for position in (before, *said[index + 2 : index + 3]))
        tried = spoken.get(after, 0.0) >= _FEWEST_FRAMES * phones or beside >= _FEWEST_FRAMES_BESIDE * (phones + 2)
        fills = spoken.get(after, 0.0) <= _MOST_FRAMES * phones
        # After a stop, or before a late start, long speech is more likely something else.
        at_an_end = before < 0 or after == len(entries)
        if unsaid and tried and (fills or not at_an_end):
            garbled.update(unsaid)
            filled.update(range(before + 1, after + 1) if fills and after in spoken else ())
    return garbled, filled


def _taken_from_a_phone(reading: Reading, posteriors: Posteriors) -> set[int]:
    """The gaps whose other speech is really the wrong phone at a word's edge, which was squeezed out by it."""
    gaps: set[int] = set()
    for addition, word in itertools.product(reading.additions, reading.words):
        if addition.start == word.edges[-1]:
            phone, start, stop = word.phones[-1], *word.edges[-2:]
        elif addition.stop == word.edges[0]:
            phone, start, stop = word.phones[0], *word.edges[:2]
        else:
            continue
        if (
            _unheard(phone, start, stop, posteriors)
            and len(posteriors.phones_heard(addition.start, addition.stop)) <= 2
        ):
            gaps.update(range(min(addition.before_word, word.position + 1), addition.before_word + 1))
    return gaps


def _taken_from_a_word(reading: Reading, posteriors: Posteriors) -> set[int]:
    """The gaps whose other speech is really another word said for one nearby, which was squeezed out by it."""
    gaps = set()
    if reading.additions:
        for word in reading.words:
            spans = zip(word.phones, word.edges, word.edges[1:], strict=False)
            unheard = sum(_unheard(*span, posteriors) for span in spans)
            squeezed = word.edges[-1] - word.edges[0] < _FEWEST_FRAMES_BESIDE * len(word.phones)
            if squeezed and unheard >= max(len(word.phones) / 2, 2):
                near = range(word.position - 1, word.position + 3)
                short = (a for a in reading.additions if a.stop - a.start <= _MOST_FRAMES / 2 * len(word.phones))
                gaps |= {addition.before_word for addition in short if addition.before_word in near}
    return gaps


def _unheard(phone: str, start: int, stop: int, posteriors: Posteriors) -> bool:
    first_state = 2 * PHONE_NUMBERS[bare(phone)]
    return bool(posteriors.states[start:stop, first_state : first_state + 2].max() < _UNHEARD_LOG_PROBABILITY)


def _trimmed(addition: Addition, posteriors: Posteriors) -> Addition | None:
    """Without the silence at its ends; None for a breath or a click, in which no vowel is heard."""
    spoken = addition.start + np.flatnonzero(posteriors.speaking[addition.start : addition.stop] > 0.5)
    if not len(spoken) or VOWELS.isdisjoint(posteriors.phones_heard(addition.start, addition.stop)):
        return None
    return Addition(addition.before_word, int(spoken[0]), int(spoken[-1]) + 1)
