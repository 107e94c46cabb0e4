"""A reading as the models of formats 1 and 2 take it: aligned a second time, by the Sphinx model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...english.alignment.aligned_reading import AlignedReading
from ...english.alignment.insertions import added_speech, without
from ...english.alignment.reading import Reading
from ...english.alignment.reading_decoder import EncodedSpeech
from ...english.alignment.recording import ForcedAligner
from ...english.lexicon.lookup import Entry
from ...english.lexicon.varieties import listed_forms
from ...english.phones import Pronunciation, syllable_count
from ..tiny_en.encoding import Encoding


class Quality(NamedTuple):
    """How well a word is said, stress aside, by the scorer."""

    # The mean log probability of its phones.
    fit: float
    # Log odds of the raters' marks for the word, and for its sentence.
    word_rating: float
    total_rating: float
    prosodic_rating: float


@dataclass(frozen=True)
class SphinxReading(AlignedReading):
    # By place in the text.
    qualities: Mapping[int, Quality] = field(default_factory=dict)

    @property
    def encoding(self) -> Encoding:
        return Encoding(self.heard.states, self.heard.posteriors.origin)


def align_reading(
    aligner: ForcedAligner, heard: EncodedSpeech, entries: Sequence[Entry], reading: Reading, lengths: Mapping[int, int]
) -> SphinxReading:
    """A reading with no mistake gets the very alignment of stage 3."""
    said = [
        entries[place].with_syllables(lengths[place]) if place in lengths else _as_said(entries[place], phones)
        for place, phones, _ in reading.words
    ]
    if insertions := added_speech(reading, heard.posteriors):
        # Other speech is silenced first, so that it sways no pitch or level.
        tracks, words = aligner.hear(without(heard.samples, insertions), said)
    else:
        tracks, words = heard.tracks, aligner.align(heard.samples, heard.tracks, said)
    positions = [word.position for word in reading.words]
    return SphinxReading(heard._replace(tracks=tracks), words, said, positions, insertions)


def _as_said(entry: Entry, phones: Pronunciation) -> Entry:
    """With another accent's form in place of the dictionary's, if that was said and its syllables differ."""
    fewest = min(map(syllable_count, entry.pronunciations))
    differs = phones in listed_forms(entry.word) or syllable_count(phones) < fewest
    return replace(entry, pronunciations=(phones,)) if phones in entry.other_accents and differs else entry
