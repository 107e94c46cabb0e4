"""Each phone's context under a labelling, as a row of small integers, and the questions about it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InritsuError
from ..hsmm.tree import VALUES, Questions
from ..japanese.kana import PHONES
from ..japanese.timing import Timing

_UNITS = ("pau", *PHONES)
_NEIGHBOURS = (-2, -1, 0, 1, 2)
NUMBERS = (
    "mora_from_start",
    "mora_from_end",
    "mora_from_nucleus",
    "is_high",
    "moras",
    "accent",
    "previous_moras",
    "previous_accent",
    "next_moras",
    "next_accent",
    "phrase_from_pause",
    "phrase_to_pause",
    "breath_group",
    "breath_groups_left",
    "question",
)
# Numbers are stored with this added, since one of them can be negative.
_ZERO = VALUES // 2


def make_questions(described: Mapping[str, Any], *, phone_only: bool = False) -> Questions:
    """With `phone_only`, the trees can do no more than monophones."""
    if set(described) != {"phone_classes", "numbers"} or set(described["numbers"]) - set(NUMBERS):
        raise InritsuError(
            "bad_config",
            f"a question set has the keys phone_classes and numbers, the latter from: {', '.join(NUMBERS)}.",
        )
    values, rows = np.arange(VALUES), []
    classes = {**described["phone_classes"], **{unit: [unit] for unit in _UNITS}}
    for column, offset in enumerate(_NEIGHBOURS):
        for name, members in classes.items() if offset == 0 or not phone_only else ():
            rows.append(
                (
                    f"phone[{offset}] is {name}",
                    column,
                    np.isin(values, [k for k, u in enumerate(_UNITS) if u in members]),
                )
            )
    for name, (low, high) in {}.items() if phone_only else described["numbers"].items():
        for number in range(low, high + 1):
            column = len(_NEIGHBOURS) + NUMBERS.index(name)
            rows += [
                (f"{name} = {number}", column, values == number + _ZERO),
                (f"{name} <= {number}", column, values <= number + _ZERO),
            ]
    names, columns, answers = zip(*rows, strict=True)
    return Questions(list(names), np.array(columns), np.array(answers))


@dataclass(frozen=True)
class Units:
    """An utterance's phones and pauses, which no labelling changes."""

    phones: np.ndarray  # (units, neighbours)
    # The mora of each; a pause goes with the mora before it.
    moras: np.ndarray
    seconds: np.ndarray  # where each starts, then where the last ends
    pauses: Collection[int]
    questions: Collection[int]

    @classmethod
    def of(cls, timing: Timing, questions: Collection[int]) -> Units:
        units, pauses = [], timing.pauses
        for mora, phones in enumerate(timing.mora_phones):
            units += [("pau", mora - 1, timing.spans[mora - 1, 2])] * (mora in pauses)
            units += [(phone.label, mora, phone.start) for phone in phones]
        names, moras, starts = zip(*units, strict=True)
        padded = np.pad([_UNITS.index(name) for name in names], 2)
        neighbours = padded[np.arange(len(names))[:, None] + np.array(_NEIGHBOURS) + 2]
        return cls(neighbours, np.array(moras), np.array([*starts, timing.spans[-1, 2]]), pauses, questions)

    def contexts(self, edges: Sequence[int], accents: np.ndarray) -> np.ndarray:
        """Shape (sequences, units, columns), for one phrasing with type sequences of shape (sequences, phrases)."""
        bounds = np.array(edges)
        phrase = np.searchsorted(bounds, self.moras, side="right") - 1
        lengths, types = np.pad(np.diff(bounds), 1), np.pad(accents, ((0, 0), (1, 1)))
        position, length, accent = self.moras - bounds[phrase] + 1, lengths[phrase + 1], types[:, phrase + 1]
        # As in HTS labels, a phrase without a nucleus is measured from its last mora.
        peak = np.where(accent > 0, accent, length)
        group = np.cumsum([edge in self.pauses for edge in edges[:-1]])
        opening, closing = np.searchsorted(group, group)[phrase], np.searchsorted(group, group, side="right")[phrase]
        numbers = (
            position,
            length - position + 1,
            position - peak,
            (position <= peak) & ((position > 1) | (accent == 1)),
            length,
            accent,
            lengths[phrase],
            types[:, phrase],
            lengths[phrase + 2],
            types[:, phrase + 2],
            phrase - opening + 1,
            closing - phrase,
            group[phrase] + 1,
            group[-1] - group[phrase],
            np.array([edge in self.questions for edge in edges[1:]])[phrase],
        )
        rows = np.empty((len(accents), len(phrase), len(_NEIGHBOURS) + len(NUMBERS)), np.int64)
        rows[:, :, : len(_NEIGHBOURS)] = self.phones
        for column, values in enumerate(numbers, len(_NEIGHBOURS)):
            rows[:, :, column] = values + _ZERO
        return rows.clip(0, VALUES - 1).astype(np.uint8)
