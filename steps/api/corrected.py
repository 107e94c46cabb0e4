"""`inritsu.corrected`."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar

from ...utils.errors import InritsuError
from ...utils.formats.audio import RATE
from ...utils.practice import correction
from ...utils.verdicts import UNSURE
from .common import CorrectedResult, Correction, Result

R = TypeVar("R", bound=Result)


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
    recording, verdicts = correction.corrected(take.samples, take.faults, lambda samples: take.judge((samples, RATE)))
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
