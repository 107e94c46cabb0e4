"""How much better an utterance would fit with one change to its phones: one replaced, left out or put in.

Each gain compares two best paths through the whole utterance. No boundary is fixed, so a wrong phone that the
alignment squeezed still shows, because its rival can take back the frames.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numba
import numpy as np

from ..english.acoustic.posteriors import BLANK, PHONE_NUMBERS, SILENT_STATE, Posteriors
from ..english.phones import PHONES, bare
from ..english.reading import SaidWord

PAUSE = len(PHONES)
# A rival is sought within so many frames of the aligned phone.
_REACH = 30
_LEAST_LOG_PROBABILITY = -14.0
_ONE_FRAME_WEIGHT = -2.0
_NEVER = -1e9


class UnitScores(NamedTuple):
    """Each phone, and then the pause, as two states in a row. The second may be left out, at a log weight."""

    # Shape (frames, units).
    first: np.ndarray
    second: np.ndarray
    shortcut: float

    @classmethod
    def of_states(cls, posteriors: Posteriors) -> UnitScores:
        scores = np.maximum(posteriors.states, _LEAST_LOG_PROBABILITY)
        return cls(
            scores[:, 0::2].copy(), scores[:, [*range(1, SILENT_STATE, 2), SILENT_STATE]].copy(), _ONE_FRAME_WEIGHT
        )

    @classmethod
    def of_ctc(cls, posteriors: Posteriors) -> UnitScores:
        """A label, and then any number of blanks."""
        scores = np.maximum(posteriors.ctc, _LEAST_LOG_PROBABILITY)
        return cls(scores, np.repeat(scores[:, BLANK:], BLANK + 1, axis=1), 0.0)


class Gains(NamedTuple):
    """Log-likelihood ratios to the unchanged phones."""

    # Shape (phones, rivals), and (phones,).
    replaced: np.ndarray
    dropped: np.ndarray
    # Shape (slots, rivals). A word has a slot before each of its phones, and one after the last.
    added: np.ndarray
    # The [first, stop) frames of each added rival, shape (slots, rivals, 2).
    added_spans: np.ndarray
    # Shape (words,).
    word_dropped: np.ndarray


def edit_gains(scores: UnitScores, words: Sequence[SaidWord]) -> Gains:
    units, starts, stops, firsts = [PAUSE], [0], [0], []
    for word in words:
        firsts.append(len(units))
        units += [*(PHONE_NUMBERS[bare(phone)] for phone in word.phones), PAUSE]
        starts += [*word.edges]
        stops += [*word.edges[1:], word.edges[-1]]
    chain = np.array(units)
    before, after = _best_before(*scores, chain), _best_after(*scores, chain)
    best = before[-1, -1]
    windows = np.column_stack([np.array(starts) - _REACH, np.array(stops) + _REACH]).clip(0, len(scores.first))
    phones, slots = np.flatnonzero(chain != PAUSE), np.arange(1, len(chain))
    replaced, _ = _bridged(*scores, before, after, phones, phones + 1, windows[phones])
    added, spans = _bridged(*scores, before, after, slots, slots, windows[slots])
    dropped = [(before[k] + after[k + 1]).max() for k in phones]
    without = [(before[k] + after[k + len(word.phones)]).max() for k, word in zip(firsts, words, strict=True)]
    return Gains(replaced - best, np.array(dropped) - best, added - best, spans, np.array(without) - best)


@numba.njit(cache=True)
def _best_before(first: np.ndarray, second: np.ndarray, shortcut: float, chain: np.ndarray) -> np.ndarray:
    """[k, t]: the best score of the first t frames by the first k units. Pauses are optional."""
    frames = len(first)
    best = np.full((len(chain) + 1, frames + 1), _NEVER, np.float32)
    best[0, 0] = 0.0
    for k, unit in enumerate(chain):
        one = two = _NEVER
        for t in range(frames):
            one, two = max(best[k, t], one) + first[t, unit], max(one, two) + second[t, unit]
            best[k + 1, t + 1] = max(two, one + shortcut)
        if unit == PAUSE:
            for t in range(frames + 1):
                best[k + 1, t] = max(best[k + 1, t], best[k, t])
    return best


@numba.njit(cache=True)
def _best_after(first: np.ndarray, second: np.ndarray, shortcut: float, chain: np.ndarray) -> np.ndarray:
    """[k, t]: the best score of the frames from t on by the units from k on."""
    frames = len(first)
    best = np.full((len(chain) + 1, frames + 1), _NEVER, np.float32)
    best[-1, -1] = 0.0
    for k in range(len(chain) - 1, -1, -1):
        unit = chain[k]
        one = two = _NEVER
        for t in range(frames - 1, -1, -1):
            onwards = best[k + 1, t + 1]
            one, two = max(one, two, onwards + shortcut) + first[t, unit], max(two, onwards) + second[t, unit]
            best[k, t] = max(one, best[k + 1, t]) if unit == PAUSE else one
        if unit == PAUSE:
            best[k, frames] = best[k + 1, frames]
    return best


@numba.njit(cache=True)
def _bridged(
    first: np.ndarray,
    second: np.ndarray,
    shortcut: float,
    before: np.ndarray,
    after: np.ndarray,
    lefts: np.ndarray,
    rights: np.ndarray,
    windows: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The best path through the units before `left`, one rival, and the units from `right` on; and the rival's span."""
    best = np.full((len(lefts), PAUSE), _NEVER, np.float32)
    spans = np.zeros((len(lefts), PAUSE, 2), np.int32)
    for row in range(len(lefts)):
        entering, leaving = before[lefts[row]], after[rights[row]]
        for rival in range(PAUSE):
            one = two = _NEVER
            one_start = two_start = 0
            for t in range(windows[row, 0], windows[row, 1]):
                if one > two:
                    two, two_start = one, one_start
                if entering[t] > one:
                    one, one_start = entering[t], t
                one += first[t, rival]
                two += second[t, rival]
                score, start = (two, two_start) if two > one + shortcut else (one + shortcut, one_start)
                if score + leaving[t + 1] > best[row, rival]:
                    best[row, rival] = score + leaving[t + 1]
                    spans[row, rival, 0], spans[row, rival, 1] = start, t + 1
    return best, spans
