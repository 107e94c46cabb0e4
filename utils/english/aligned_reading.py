"""The words of a reading that were said, aligned as the stress models expect them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..dsp.tracks import Tracks
from .acoustic.encoding import Encoding
from .alignment import AlignedWord
from .insertions import Insertion, added_speech
from .lexicon import Entry
from .reading import Reading
from .reading_decoder import EncodedSpeech
from .recording import ForcedAligner


class Quality(NamedTuple):
    """How well a word is said, stress aside, by the scorer."""

    # The mean log probability of its phones.
    fit: float
    # Log odds of the raters' marks for the word, and for its sentence.
    word_rating: float
    total_rating: float
    prosodic_rating: float


class AlignedReading(NamedTuple):
    tracks: Tracks
    encoding: Encoding
    # The words that were said, with their entries and their places in the text.
    words: list[AlignedWord]
    entries: list[Entry]
    positions: list[int]
    insertions: list[Insertion]
    # The places in the text of the words that may be other words.
    garbled: frozenset[int] = frozenset()
    # By place in the text.
    qualities: Mapping[int, Quality] = {}


def align_reading(
    aligner: ForcedAligner,
    heard: EncodedSpeech,
    encoding: Encoding,
    entries: Sequence[Entry],
    reading: Reading,
    syllables: int | None = None,
) -> AlignedReading:
    """A reading with no mistake gets the very alignment of stage 3. `syllables` fixes the length of a single word."""
    said = [
        entries[word.position].with_syllables(syllables) if syllables else entries[word.position].as_said(word.phones)
        for word in reading.words
    ]
    insertions = added_speech(reading, heard.posteriors)
    tracks, words = aligner.align_around(heard.samples, heard.tracks, said, insertions)
    return AlignedReading(tracks, encoding, words, said, [word.position for word in reading.words], insertions)
