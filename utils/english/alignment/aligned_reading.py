"""The words of a reading that were said, with their times in seconds, as the stress models take them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...dsp.tracks import Tracks
from ..acoustic.posteriors import Posteriors
from ..acoustic.vowels import heard_quality
from ..lexicon.lookup import Entry
from ..phones import syllable_count
from .insertions import Insertion, added_speech
from .phone_times import with_free_vowels
from .reading import Reading
from .reading_decoder import EncodedSpeech
from .words import AlignedWord


@dataclass(frozen=True)
class AlignedReading:
    heard: EncodedSpeech
    # The words that were said, with their entries and their places in the text.
    words: list[AlignedWord]
    entries: list[Entry]
    positions: list[int]
    insertions: list[Insertion]
    # The places in the text of the words that may be other words.
    garbled: frozenset[int] = frozenset()
    # The recording got a warning.
    troubled: bool = False
    # By place in the text, how well each word is pronounced, from 0 to 10. No stress verdict reads it.
    scores: dict[int, float] = field(default_factory=dict)

    @property
    def tracks(self) -> Tracks:
        return self.heard.tracks

    def expecting(self, index: int, syllable: int) -> list[AlignedWord]:
        """The words, where one of them is to have its stress on another syllable."""
        return [replace(word, expected=(syllable,)) if k == index else word for k, word in enumerate(self.words)]

    def heard_as(self, heard: EncodedSpeech) -> AlignedReading:
        """With the same times, and another network's states and vowels."""
        return replace(self, heard=heard, words=[_with_quality(word, heard.posteriors) for word in self.words])


def aligned_reading(heard: EncodedSpeech, entries: Sequence[Entry], reading: Reading) -> AlignedReading:
    posteriors, said, words = heard.posteriors, [entries[word.position] for word in reading.words], []
    for word, entry in zip(with_free_vowels(posteriors, reading), said, strict=True):
        times, expected = tuple(map(posteriors.seconds, word.edges)), entry.expected(syllable_count(word.phones))
        words.append(
            _with_quality(AlignedWord(entry.word, word.phones, times, tuple(expected), entry.guessed), posteriors)
        )
    positions = [word.position for word in reading.words]
    return AlignedReading(heard, words, said, positions, added_speech(reading, posteriors))


def _with_quality(word: AlignedWord, posteriors: Posteriors) -> AlignedWord:
    vowels = (posteriors.frames(*word.times[syllable.vowel : syllable.vowel + 2]) for syllable in word.syllables)
    return replace(word, vowel_quality=tuple(heard_quality(posteriors, frames) for frames in vowels))
