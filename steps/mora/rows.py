"""What stages 5 and 6 of the mora recipe write of boundaries."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TypedDict


class OddsRow(TypedDict):
    id: str
    condition: str
    # The morae that start a bunsetsu.
    reference: list[int]
    # For each gap, by the best system and by its local classifier alone. Empty where the recording failed.
    odds: list[float]
    local_odds: list[float]


class Decided(TypedDict):
    length_weight: float
    threshold: float
    dev_f: float
    # By recording.
    boundaries: dict[str, list[int]]


# By system and recording, the gaps between codes that were taken for boundaries.
Answers = Mapping[str, Mapping[str, Collection[int]]]


class SweepRow(TypedDict):
    models: str
    # The window, in codes on each side of a gap.
    before: int
    after: int
    states: int
    # The paper's C and C_B, on the training and the development sentences.
    closed_c: float
    closed_c_b: float
    dev_c: float
    dev_c_b: float


class Sweep(TypedDict):
    role: str
    # The rows of its table, and the chosen one.
    rows: list[SweepRow]
    best: SweepRow
    gaps: Answers
