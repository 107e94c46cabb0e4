"""What stages 5 and 6 of the accent recipe write for the tables. `test` tells the kinds in one file apart."""

from __future__ import annotations

from typing import Literal, NotRequired, TypedDict


class SentenceRow(TypedDict):
    """A sentence with manual labels."""

    id: str
    split: str
    edges: list[int]
    accents: list[int]
    pauses: list[int]
    # By system: its own "edges", with the pauses given, and its "accents", with the manual boundaries given.
    answers: dict[str, dict[str, list[int]]]


class TextRow(SentenceRow):
    raw_accents: list[int]
    reread: bool
    # In the test split. By system and task, the manual labels' place in the N-best list; and both labellings' symbols.
    ranks: NotRequired[dict[str, dict[str, int | None]]]
    manual: NotRequired[str]
    found: NotRequired[str]


class SpeechRow(SentenceRow):
    test: Literal["labelled"]


class SweepPoint(TypedDict):
    system: str
    # The key of its answers.
    name: str
    task: str
    # α or β, and the number of the stream weights.
    weight: float
    streams: int
    dev: float
    test: float


class ChosenPoint(SweepPoint):
    best_on_test: float


class Chosen(TypedDict):
    condition: str
    sweep: list[SweepPoint]
    chosen: list[ChosenPoint]
    stream_weights: list[float]
    # For each test sentence, whether the shared search found the winner of full rescoring.
    agreed: list[bool]


class TypeRow(TypedDict):
    test: Literal["word", "probe", "phrase"]
    id: str
    accent: int
    # By system; -1 where it has no answer.
    found: dict[str, int]
    # Of a word; and of a phrase, whether the text model is sure.
    speaker: NotRequired[str]
    certain: NotRequired[bool]


class HomophoneRow(TypedDict):
    test: Literal["homophone"]
    id: str
    # The verdicts under its own text, and under a homophone's if it has one.
    own: str | None
    other: str | None
    # Under its own reading in hiragana.
    kana: str | None


class VerdictRow(TypedDict):
    # "misled" is a right phrase under dictionaries that have it wrong.
    test: Literal["verdict", "kana verdict", "misled"]
    id: str
    verdict: str


class AdaptationRow(TypedDict):
    test: Literal["adaptation"]
    corpus: str
    outcome: str


class RefusalRow(TypedDict):
    test: Literal["right text", "wrong text"]
    kind: str
    id: str
    refused: bool


class RoomRow(TypedDict):
    kind: str
    condition: str
    id: str
    refused: bool
    # Also where a refusal names a cause.
    warned: bool
    verdicts: list[str]


class LengthRow(TypedDict):
    test: Literal["length"]
    corpus: str
    id: str
    # Of its morae, in seconds.
    longest: float | None


class FoundPhrase(TypedDict):
    right: bool
    flagged: bool


class ReadWord(FoundPhrase):
    theirs: bool


class RawTextRow(TypedDict):
    test: Literal["sentence"]
    id: str
    split: str
    corpus: str
    # The number of manual phrases, and by system those that it has wholly right.
    phrases: int
    exact: dict[str, list[int]]
    found: list[FoundPhrase]
    same_phones: bool | None
    # Of each word with several readings: whether ours is right, and flagged; and whether Open JTalk's is right.
    readings: list[ReadWord]


class DictionaryRow(TypedDict):
    test: Literal["dictionary"]
    id: str
    ending: str
    right: dict[str, bool]


class ConjugationRow(TypedDict):
    test: Literal["conjugation"]
    id: str
    right: dict[str, bool]
