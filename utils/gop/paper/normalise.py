"""The natives' statistics, and the scores S1 to S4."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from .phone_set import PAPER_VOWELS

Context = Sequence[str]

_LEAST_DEVIATION = 0.05
_ALL_PHONES = ""


def context_name(context: Context) -> str:
    """A vowel goes by the phone before it, and a consonant by the phone after."""
    before, phone, after = context
    return f"{before}-{phone}" if phone in PAPER_VOWELS else f"{phone}+{after}"


@dataclass(frozen=True)
class NativeStatistics:
    # Count, mean and variance of S2's terms, by phone and by `context_name`.
    table: dict[str, Sequence[float]]
    min_count: int

    @classmethod
    def gather(cls, terms: Iterable[tuple[Context, float]], min_count: int) -> NativeStatistics:
        values = defaultdict(list)
        for context, term in terms:
            for name in (_ALL_PHONES, context[1], context_name(context)):
                values[name].append(term)
        return cls(
            {name: [len(v), float(np.mean(v)), float(np.var(v))] for name, v in sorted(values.items())}, min_count
        )

    def standardised(self, contexts: Sequence[Context], terms: np.ndarray, *, by_context: bool) -> np.ndarray:
        """Equation 5's terms. A rare context falls back on its phone, and a rare phone on all phones."""
        rows = []
        for context in contexts:
            phone = context[1]
            names = [context_name(context), phone] if by_context else [phone]
            common = (name for name in names if self.table.get(name, [0])[0] >= self.min_count)
            rows.append(self.table[next(common, _ALL_PHONES)])
        _, means, variances = np.array(rows).reshape(-1, 3).T
        return (terms - means) / np.maximum(np.sqrt(variances), _LEAST_DEVIATION)

    def utterance_scores(self, contexts: Sequence[Context], terms: np.ndarray) -> list[float]:
        """S1 to S4, from the terms of S1 and S2."""
        standard = (self.standardised(contexts, terms[:, 1], by_context=flag) for flag in (False, True))
        return [float(np.mean(values)) for values in (terms[:, 0], terms[:, 1], *standard)]
