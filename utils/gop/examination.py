"""What scorers of every format do around their rater: settle which words were said."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Protocol, TypeVar, runtime_checkable

import numpy as np

from ..english.alignment.aligned_reading import AlignedReading
from ..english.alignment.reading import Reading
from ..english.alignment.reading_decoder import EncodedSpeech, ReadingDecoder
from ..english.alignment.reading_search import doubtful_skips
from ..english.lexicon.lookup import Entry
from ..errors import InritsuError
from ..troubles import RecordingWarning
from .assessment import Assessment

T = TypeVar("T")


@runtime_checkable
class ReadingScorer(Protocol):
    """A scorer with an acoustic network of its own, as all since format 2 have."""

    @property
    def decoder(self) -> ReadingDecoder: ...

    def hear(self, samples: np.ndarray) -> EncodedSpeech: ...

    def assess(self, heard: EncodedSpeech, entries: Sequence[Entry]) -> Assessment: ...


class Followed(NamedTuple):
    # None where the recording is of other words.
    reading: AlignedReading | None
    warnings: list[RecordingWarning]


class Follower(Protocol):
    """Finds which words of a text were said, and when, for the models that look at stress alone."""

    @property
    def decoder(self) -> ReadingDecoder: ...

    def follow(self, heard: EncodedSpeech, entries: Sequence[Entry], lengths: Mapping[int, int]) -> Followed:
        """`lengths` has the number of syllables that a word must have, by its place in the text."""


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
