"""`inritsu.corrected`."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from ...utils.errors import InritsuError
from ...utils.formats.audio import RATE
from ...utils.practice import correction
from ...utils.verdicts import UNSURE
from .common import Result, SoundResult, Take

R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Correction:
    # The word's or the phrase's place in the result, from 0.
    position: int
    # In the recording as it was, and as it is now.
    start: float
    end: float
    new_start: float
    new_end: float
    # On the corrected recording.
    verdict: str


@dataclass(frozen=True, kw_only=True)
class CorrectedResult(SoundResult):
    corrections: list[Correction] = field(default_factory=list)


def corrected(result: Result) -> CorrectedResult:
    """The recording with each wrong stress or accent moved to its expected place, and the rest untouched.

    `result` is that of `stress`, `score`, or `accent` with `check`.
    """
    if not (take := getattr(result, "_take", None)):
        raise InritsuError(
            "bad_call", "only a judged recording can be corrected. Pass a result of stress, score or accent with check."
        )
    if not take.faults:
        message = "no stress or accent is wrong, so the recording is as it was."
        return CorrectedResult(id=result.id, message=message, _audio=(take.samples, RATE))
    recording, verdicts = correction.corrected(take.samples, take.faults, partial(_verdicts, take))
    corrections = [
        Correction(
            fault.position,
            round(fault.start, 3),
            round(fault.end, 3),
            round(recording.new_time(fault.start), 3),
            round(recording.new_time(fault.end), 3),
            verdicts.get(fault.position, UNSURE),
        )
        for fault in take.faults
    ]
    return CorrectedResult(id=result.id, corrections=corrections, _audio=(recording.samples, RATE))


def with_correction(result: R) -> R:
    """The result with its corrected recording kept beside it, if it can have one."""
    return replace(result, _corrected=corrected(result), _take=None) if result._take else result


def _verdicts(take: Take, samples: np.ndarray) -> dict[int, str]:
    try:
        again: Any = take.judge((samples, RATE))
    except InritsuError:
        return {}
    if again.status != "ok":
        return {}
    if hasattr(again, "words"):
        return {position: word.verdict for position, word in enumerate(again.words)}
    # The phrases may be cut otherwise now, so each is found by its time.
    return {
        fault.position: min(again.phrases, key=lambda own: abs((own.start or 0) - fault.start)).verdict
        for fault in take.faults
    }
