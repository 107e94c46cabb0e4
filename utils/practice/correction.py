"""The mildest edit of a recording under which each of its faults is judged right."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..dsp.editing import Contours, Edited, edited
from ..errors import InritsuError
from ..verdicts import RIGHT, UNSURE
from .faults import Fault

_STRENGTHS = (1.0, 1.45, 2.0)

# From a recording to the verdict at each fault's position.
Judge = Callable[[np.ndarray], Mapping[int, str]]


class Corrected(NamedTuple):
    recording: Edited
    verdicts: Mapping[int, str]


def corrected(samples: np.ndarray, faults: Sequence[Fault], judge: Judge) -> Corrected:
    """An edit is made stronger until it is judged right. The attempt with most verdicts of right is kept."""
    contours, steps, attempts = Contours.of(samples), [0] * len(faults), []
    for _ in _STRENGTHS:
        edits = [fault.edit(contours, _STRENGTHS[step]) for fault, step in zip(faults, steps, strict=True)]
        recording = edited(contours, edits)
        attempts.append(Corrected(recording, verdicts := _verdicts(judge, recording.samples)))
        lacking = [verdicts.get(fault.position) != RIGHT for fault in faults]
        if not any(lacking):
            break
        steps = [step + more for step, more in zip(steps, lacking, strict=True)]

    def merit(attempt: Corrected) -> tuple[int, int]:
        own = [attempt.verdicts.get(fault.position) for fault in faults]
        return own.count(RIGHT), own.count(UNSURE)

    return max(attempts, key=merit)


def _verdicts(judge: Judge, samples: np.ndarray) -> Mapping[int, str]:
    try:
        return judge(samples)
    # A strong edit may be refused where a milder one is not.
    except InritsuError:
        return {}
