"""The commands' results in plain words, for `--html` and the practice page."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...utils.formats.audio import RATE
from ...utils.report.feedback import Feedback, Pair
from ..api.common import Result

# Around a word that is played alone.
_MARGIN_SECONDS = 0.08


def feedback_of(result: Result) -> Feedback:
    # Each command loads only its own language.
    kind = type(result).__name__
    if result.status != "ok":
        return Feedback(notice=f"{result.status}: {result.message}")
    if kind == "AccentResult":
        from .japanese import FEEDBACK
    else:
        from .english import FEEDBACK
    feedback = FEEDBACK[type(result)](result)
    if not (fixed := result._corrected):
        return feedback
    yours, starts = result._views[0].samples, [tip.start for tip in feedback.tips if tip.start is not None]
    pairs = {
        min(starts, key=lambda start: abs(start - own.start)): Pair(
            _clip(yours, own.start, own.end), _clip(fixed.audio[0], own.new_start, own.new_end)
        )
        for own in fixed.corrections
    }
    return replace(feedback, pairs=pairs)


def _clip(samples: np.ndarray, start: float, end: float) -> np.ndarray:
    return samples[round(max(start - _MARGIN_SECONDS, 0) * RATE) : round((end + _MARGIN_SECONDS) * RATE)]
