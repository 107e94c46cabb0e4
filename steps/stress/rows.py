"""What stages 5 and 6 of the stress recipe write of each word. Syllables count from 1, and 0 is a failure."""

from __future__ import annotations

from typing import NotRequired, TypedDict

from ...utils.stress.tokens import Token


class Word(TypedDict):
    id: str
    corpus: str
    split: str
    condition: str
    word: str
    syllables: int
    reference: int


class Found(TypedDict):
    detected: int
    correct: bool


class TestWord(Word):
    """A word that the shipped system is tested on."""

    utterance: str
    unseen_speaker: bool
    # The phones model trained on this voice.
    heard_voice: bool
    # The share of the raters who object to its stress.
    doubt: float
    # Synthetic speech has none of these.
    speaker: NotRequired[str]
    raters: NotRequired[int]
    rating: NotRequired[float | None]


class Answer(Found):
    """The shipped system's. The verdict is empty where the recording was refused."""

    verdict: str
    agrees: bool
    level: bool
    confidence: float
    first_cue: str
    word_score: float | None


class Decision(TestWord, Answer):
    # The corpora that the detector learnt from, and the recording's status.
    training: str
    status: str


def word_of(token: Token) -> Word:
    return Word(
        id=token.id,
        corpus=token.recording.corpus,
        split=token.split,
        condition=token.condition,
        word=token.word.word,
        syllables=len(token.word.syllables),
        reference=token.stress + 1,
    )
