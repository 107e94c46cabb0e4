"""What scorers of every format do around their rater: settle which words were said, and judge their stress."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar, runtime_checkable

import numpy as np

from ..english.aligned_reading import AlignedReading
from ..english.lexicon import Entry, Lexicon
from ..english.phones import syllable_count
from ..english.reading import Reading
from ..english.reading_decoder import EncodedSpeech, ReadingDecoder
from ..english.reading_search import doubtful_skips
from ..english.recording import ForcedAligner
from ..errors import InritsuError
from ..stress.detector import Detector
from ..stress.judgement import ONE_SYLLABLE, Judgement, judge_reading
from .assessment import Assessment

T = TypeVar("T")


@runtime_checkable
class ReadingScorer(Protocol):
    """A scorer with an acoustic network of its own, as all since format 2 have."""

    @property
    def decoder(self) -> ReadingDecoder: ...

    def hear(self, samples: np.ndarray) -> EncodedSpeech: ...

    def assess(self, heard: EncodedSpeech, entries: Sequence[Entry], *, stress: bool = True) -> Assessment: ...


def examined(
    decoder: ReadingDecoder,
    heard: EncodedSpeech,
    entries: Sequence[Entry],
    measure: Callable[[Reading], T],
    is_mismatch: Callable[[T], bool],
    unsaid: Callable[[T], set[int]],
) -> tuple[T, bool]:
    """The measures of the reading, and whether the recording is of other words.

    The search leaves short words out readily. Each is then given a place, to see whether it was really unsaid.
    """
    reading = decoder.follow(heard.posteriors, heard.tracks, entries)
    first, doubted = measure(reading), doubtful_skips(reading, entries)
    if (mismatch := is_mismatch(first)) or not doubted:
        return first, mismatch

    def with_words(tried: set[int]) -> T:
        said = {word.position for word in reading.words} | tried
        return measure(decoder.follow(heard.posteriors, heard.tracks, entries, said))

    try:
        placed = with_words(doubted)
    except InritsuError:
        # The recording has no room for them.
        return first, False
    tried = doubted - unsaid(placed)
    return (first if not tried else placed if tried == doubted else with_words(tried)), False


def stresses_of(
    detector: Detector, reading: Reading, aligned: Callable[[ForcedAligner], AlignedReading]
) -> dict[int, Judgement]:
    """By each word's place in the text."""
    if all(syllable_count(word.phones) < 2 for word in reading.words):
        return dict.fromkeys((word.position for word in reading.words), ONE_SYLLABLE)
    try:
        found = aligned(detector.aligner(Lexicon()))
    except InritsuError:
        # The words are too squeezed for that aligner, and their phones' scores say so.
        return {}
    return dict(zip(found.positions, judge_reading(detector, found), strict=True))
