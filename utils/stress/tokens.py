"""The words of a corpus whose stress is known, and the split that each belongs to."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from ..dsp.tracks import Tracks
from ..english.alignment.recording import Recording
from ..english.alignment.words import AlignedWord
from ..errors import InritsuError
from ..learn.splits import Splitter

# Shares of the raters who object.
ACCEPTED_DOUBT, MAJORITY = 0.25, 0.5


class Disputable:
    doubt: float

    @property
    def accepted(self) -> bool:
        """At most one rater in five objects to the stress."""
        return self.doubt <= ACCEPTED_DOUBT

    @property
    def rejected(self) -> bool:
        """Most raters object."""
        return self.doubt > MAJORITY


@dataclass(frozen=True)
class Token(Disputable):
    recording: Recording
    position: int
    # The stressed syllable, from 0: by the corpus's label where it has one, else by the lexicon.
    stress: int
    word_split: str
    # None where the corpus has no speaker split of its own.
    speaker_split: str | None
    # The share of the raters who heard the stress somewhere else.
    doubt: float

    @property
    def id(self) -> str:
        return f"{self.recording.corpus}/{self.recording.utterance.id}/{self.position + 1}"

    @property
    def word(self) -> AlignedWord:
        return self.recording.words[self.position]

    @property
    def speaker(self) -> str:
        return self.recording.utterance.speaker

    @property
    def condition(self) -> str:
        """How the recording was altered; "" if it was not."""
        return self.recording.utterance.labels.condition or ""

    @property
    def heard(self) -> bool:
        return self.recording.tracks is not None

    @property
    def place(self) -> tuple[Tracks, list[AlignedWord], int]:
        """The arguments that the detectors take. Raises if the recording failed."""
        recording = self.recording
        if recording.tracks is None:
            raise InritsuError("unheard", f"{self.id}: the recording was left out; see its corpus's left_out.tsv.")
        return recording.tracks, recording.words, self.position

    @property
    def split(self) -> str:
        """ "train", "dev", "test", "homograph", or "" for a test word or speaker paired with one that is not."""
        if self.recording.utterance.labels.homograph:
            return "homograph"
        if self.speaker_split is None:
            return self.word_split
        return self.speaker_split if (self.word_split == "test") == (self.speaker_split == "test") else ""


def tokens_of(recordings: Iterable[Recording], splitter: Splitter, readers: Collection[str] = ()) -> list[Token]:
    """Words of two syllables or more with one known stress. The corpora in `readers` are split by speaker."""
    tokens = []
    for recording in recordings:
        labels, speaker_split = recording.utterance.labels, speaker_split_of(recording, splitter, readers)
        doubts = [0.0] * len(recording.words) if labels.stress_doubt is None else labels.stress_doubt
        if len(doubts) != len(recording.words):
            continue
        for position, (word, stress) in enumerate(zip(recording.words, known_stresses(recording), strict=True)):
            if stress is not None and len(word.syllables) > 1:
                tokens.append(
                    Token(recording, position, stress, splitter.of(word.word), speaker_split, doubts[position])
                )
    return tokens


def speaker_split_of(recording: Recording, splitter: Splitter, readers: Collection[str]) -> str | None:
    given = recording.utterance.labels.split
    return splitter.of_speaker(recording.utterance.speaker, given) if given or recording.corpus in readers else None


def known_stresses(recording: Recording) -> list[int | None]:
    """The label `stress` gives a syllable, from 1, for each word of the text; 0 says that it is unknown."""
    words, label = recording.words, recording.utterance.labels.stress
    if label is None or not words:
        return [word.expected[0] if len(word.expected) == 1 and not word.guessed else None for word in words]
    given = str(label).split()
    if len(given) != len(words) or not all(number.isdecimal() for number in given):
        raise InritsuError(
            "bad_label",
            f"{recording.utterance.id}: the stress label '{label}' does not fit its {len(words)} words. "
            "Give one syllable number for each word, or 0 for none.",
        )
    return [int(n) - 1 if 0 < int(n) <= len(word.syllables) else None for n, word in zip(given, words, strict=True)]
