"""What stage 6 of the habits recipe writes for the tables."""

from __future__ import annotations

from typing import TypedDict


class Span(TypedDict):
    """One number for each cue, with the ends of its 95% interval."""

    value: list[float]
    low: list[float]
    high: list[float]


class Optimum(TypedDict):
    words: int
    detected: int
    weights: Span
    shares: Span
    strengths: Span


class SpeakerRow(Optimum):
    speaker: str
    group: str
    isolated: bool
    planted: str
    main_cues: list[str]
    weak_cues: list[str]
    text: str
    # On the number of words that everyone has, under each pitch tracker.
    equal_weights: list[list[float]]
    equal_shares: list[list[float]]


class GroupRow(Optimum):
    speaker: None
    group: str
    speakers: int


class HalvesRow(TypedDict):
    words: int
    speaker: str
    group: str
    split: str
    # The fields of each half's diagnosis.
    halves: list[tuple[list[str], list[str], str]]
