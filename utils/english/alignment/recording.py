"""An English utterance after stages 2 and 3, whether a recipe stored it or a command has just heard it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass

import numpy as np

from ...dsp.tracks import Tracks, TrackSettings, analyse
from ...errors import InritsuError
from ...formats.intervals import Interval
from ...formats.text import JsonObject
from ...formats.utterance import Rejected, Utterance
from ..lexicon.lookup import Entry, Lexicon
from ..phones import syllable_count
from .aligner import AlignSettings, align, warp_for_pitch, with_vowel_quality
from .given import GivenWords
from .speech import Speech
from .words import AlignedWord, tiers


@dataclass(frozen=True)
class Recording:
    utterance: Utterance
    # A failed recording keeps its words, without times, so that they can be counted as wrong.
    words: list[AlignedWord]
    tracks: Tracks | None
    failure: Rejected | None = None
    corpus: str = ""

    def tiers(self) -> dict[str, list[Interval]]:
        return tiers(self.words) if self.tracks else {}

    def to_json(self) -> JsonObject:
        words = [asdict(word) for word in self.words]
        return {"utterance": self.utterance.to_json(), "words": words, "failure": self.failure and asdict(self.failure)}


@dataclass(frozen=True)
class ForcedAligner:
    """Audio and text to tracks and aligned words."""

    track_settings: TrackSettings
    align_settings: AlignSettings
    lexicon: Lexicon

    def hear(self, samples: np.ndarray, entries: Sequence[Entry]) -> tuple[Tracks, list[AlignedWord]]:
        tracks = analyse(samples, self.track_settings)
        return tracks, self.align(samples, tracks, entries)

    def align(self, samples: np.ndarray, tracks: Tracks, entries: Sequence[Entry]) -> list[AlignedWord]:
        return align(Speech(samples, *tracks.speech_seconds), entries, self.align_settings, tracks.median_f0)

    def follow(self, samples: np.ndarray, tracks: Tracks, given: GivenWords) -> list[AlignedWord]:
        """Take the times from a user's own alignment, and listen only for what it leaves open."""
        words = list(given.words)
        for place in given.unlabelled:
            word = words[place]
            part, entry = Speech(samples, word.times[0], word.times[-1]), self.lexicon.entry(word.word)
            # Where there is no room for its phones, they stay evenly spread.
            with suppress(InritsuError):
                (words[place],) = align(part, [entry], self.align_settings, tracks.median_f0)
        speech = Speech(samples, *tracks.speech_seconds)
        return with_vowel_quality(words, speech, speech.features(warp_for_pitch(tracks.median_f0, self.align_settings)))


def unaligned(entries: Iterable[Entry]) -> list[AlignedWord]:
    return [
        AlignedWord(e.word, e.pronunciations[0], (), tuple(e.expected(syllable_count(e.pronunciations[0]))), e.guessed)
        for e in entries
    ]
