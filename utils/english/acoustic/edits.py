"""How much better an utterance would fit with one change to its phones: one replaced, left out or put in.

Each gain compares two best paths through the whole utterance. No boundary is fixed, so a wrong phone that the
alignment squeezed still shows, because its rival can take back the frames.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numba
import numpy as np

from ...hsmm.chain import larger
from ..alignment.reading import SaidWord
from ..phones import PHONES, bare
from .posteriors import BLANK, PHONE_NUMBERS, SILENT_STATE, Posteriors

PAUSE = len(PHONES)
# A gain by states grows with a phone's frames, and one by CTC does not. At this weight the two count about equally.
STATE_WEIGHT = 0.3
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


class _Chain(NamedTuple):
    """The words' phones, with an optional pause around each word."""

    units: np.ndarray
    # For each unit, the [first, stop) frames within which a rival is sought.
    windows: np.ndarray

    @classmethod
    def of(cls, words: Sequence[SaidWord], frames: int) -> _Chain:
        units, starts, stops = [PAUSE], [0], [0]
        for word in words:
            units += [*(PHONE_NUMBERS[bare(phone)] for phone in word.phones), PAUSE]
            starts += [*word.edges]
            stops += [*word.edges[1:], word.edges[-1]]
        return cls(
            np.array(units), np.column_stack([np.array(starts) - _REACH, np.array(stops) + _REACH]).clip(0, frames)
        )


def edit_gains(scores: UnitScores, words: Sequence[SaidWord]) -> Gains:
    """With all the other phones as the text has them."""
    chain = _Chain.of(words, len(scores.first))
    before, after = _best_before(*scores, *chain, _NEVER), _best_after(*scores, *chain, _NEVER)
    best, pauses = before[-1, -1], np.flatnonzero(chain.units == PAUSE)
    phones, slots = np.flatnonzero(chain.units != PAUSE), np.arange(1, len(chain.units))
    replaced, _ = _bridged(*scores, before, after, phones, phones + 1, chain.windows[phones])
    added, spans = _bridged(*scores, before, after, slots, slots, chain.windows[slots])
    dropped = [(before[k] + after[k + 1]).max() for k in phones]
    without = [(before[first + 1] + after[stop]).max() for first, stop in itertools.pairwise(pauses)]
    return Gains(replaced - best, np.array(dropped) - best, added - best, spans, np.array(without) - best)


def raw_gains(posteriors: Posteriors, words: Sequence[SaidWord]) -> np.ndarray:
    """By states and CTC together, for each phone: with each rival in its place, and lastly with none."""
    by_loss = (
        edit_gains(scores, words) for scores in (UnitScores.of_states(posteriors), UnitScores.of_ctc(posteriors))
    )
    states, ctc = (np.column_stack([gains.replaced, gains.dropped]) for gains in by_loss)
    return STATE_WEIGHT * states + ctc


def gains_among_errors(scores: UnitScores, words: Sequence[SaidWord], error_weight: float) -> np.ndarray:
    """Each phone's gain by each rival, and lastly by none, where the other phones may be wrong too, at a log weight.

    A right phone then gains nothing by standing in for a wrong neighbour, and a wrong one cannot hide beside another.
    """
    chain = _Chain.of(words, len(scores.first))
    before, after = _best_before(*scores, *chain, error_weight), _best_after(*scores, *chain, error_weight)
    phones = np.flatnonzero(chain.units != PAUSE)
    replaced, _ = _bridged(*scores, before, after, phones, phones + 1, chain.windows[phones])
    dropped = [(before[k] + after[k + 1]).max() for k in phones]
    return np.column_stack([replaced, dropped]) - replaced[np.arange(len(phones)), chain.units[phones]][:, None]


@numba.njit(cache=True)
def _best_before(
    first: np.ndarray, second: np.ndarray, shortcut: float, units: np.ndarray, windows: np.ndarray, error_weight: float
) -> np.ndarray:
    """[k, t]: the best score of the first t frames by the first k units.

    At `error_weight`, a phone may be replaced or dropped, and one may be added after any unit.
    """
    frames = len(first)
    best = np.full((len(units) + 1, frames + 1), _NEVER, np.float32)
    best[0, 0] = 0.0
    for k, unit in enumerate(units):
        start, stop = windows[k]
        best[k + 1] = best[k] + (0.0 if unit == PAUSE else error_weight)
        _forwards(first[:, unit], second[:, unit], shortcut, best[k], best[k + 1])
        if error_weight > _NEVER:
            _any_rival_forwards(first, second, shortcut, best[k], best[k + 1], start, stop, error_weight)
            _any_rival_forwards(first, second, shortcut, best[k + 1].copy(), best[k + 1], start, stop, error_weight)
    return best


@numba.njit(cache=True)
def _best_after(
    first: np.ndarray, second: np.ndarray, shortcut: float, units: np.ndarray, windows: np.ndarray, error_weight: float
) -> np.ndarray:
    """[k, t]: the best score of the frames from t on by the units from k on. A phone may be added before any."""
    frames = len(first)
    best = np.full((len(units) + 1, frames + 1), _NEVER, np.float32)
    best[-1, -1] = 0.0
    for k in range(len(units) - 1, -1, -1):
        unit, (start, stop) = units[k], windows[k]
        best[k] = best[k + 1] + (0.0 if unit == PAUSE else error_weight)
        _backwards(first[:, unit], second[:, unit], shortcut, best[k + 1], best[k])
        if error_weight > _NEVER:
            _any_rival_backwards(first, second, shortcut, best[k + 1], best[k], start, stop, error_weight)
            _any_rival_backwards(first, second, shortcut, best[k].copy(), best[k], start, stop, error_weight)
    return best


@numba.njit(cache=True)
def _forwards(first: np.ndarray, second: np.ndarray, shortcut: float, entering: np.ndarray, best: np.ndarray) -> None:
    """Raise `best` wherever a path through one unit does better."""
    one = two = _NEVER
    for t in range(len(first)):
        one, two = max(entering[t], one) + first[t], max(one, two) + second[t]
        best[t + 1] = max(best[t + 1], two, one + shortcut)


@numba.njit(cache=True)
def _backwards(first: np.ndarray, second: np.ndarray, shortcut: float, leaving: np.ndarray, best: np.ndarray) -> None:
    one = two = _NEVER
    for t in range(len(first) - 1, -1, -1):
        one, two = max(one, two, leaving[t + 1] + shortcut) + first[t], max(two, leaving[t + 1]) + second[t]
        best[t] = max(best[t], one)


@numba.njit(cache=True, fastmath=True)
def _any_rival_forwards(
    first: np.ndarray,
    second: np.ndarray,
    shortcut: float,
    entering: np.ndarray,
    best: np.ndarray,
    start: int,
    stop: int,
    weight: float,
) -> None:
    """As `_forwards`, for all the phones side by side, and within [start, stop)."""
    ones, twos = np.full(PAUSE, _NEVER), np.full(PAUSE, _NEVER)
    for t in range(start, stop):
        entry, top = np.float64(entering[t]), 2 * _NEVER
        for rival in range(PAUSE):
            two = larger(ones[rival], twos[rival]) + second[t, rival]
            one = larger(entry, ones[rival]) + first[t, rival]
            ones[rival], twos[rival] = one, two
            top = larger(top, larger(two, one + shortcut))
        best[t + 1] = max(best[t + 1], top + weight)


@numba.njit(cache=True, fastmath=True)
def _any_rival_backwards(
    first: np.ndarray,
    second: np.ndarray,
    shortcut: float,
    leaving: np.ndarray,
    best: np.ndarray,
    start: int,
    stop: int,
    weight: float,
) -> None:
    ones, twos = np.full(PAUSE, _NEVER), np.full(PAUSE, _NEVER)
    for t in range(stop - 1, start - 1, -1):
        later, top = np.float64(leaving[t + 1]), 2 * _NEVER
        for rival in range(PAUSE):
            ones[rival] = larger(larger(ones[rival], twos[rival]), later + shortcut) + first[t, rival]
            twos[rival] = larger(twos[rival], later) + second[t, rival]
            top = larger(top, ones[rival])
        best[t] = max(best[t], top + weight)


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
