"""How well every other phone would have fitted a phone's span."""

from __future__ import annotations

from collections.abc import Sequence

import numba
import numpy as np

from ...english.alignment.transcript import PhoneModel
from ...english.phones import PHONES
from ...hsmm.network import Visit


def rival_densities(model: PhoneModel, contexts: Sequence[tuple[str, str, str]]) -> np.ndarray:
    """The states of each phone between each span's neighbours, shape (spans, phones, states)."""
    rivals = [[model.unit(phone, before, after)[0] for phone in PHONES] for before, _, after in contexts]
    return np.array(rivals, np.int64).reshape(len(contexts), len(PHONES), 3)


def rival_scores(scores: np.ndarray, rows: np.ndarray, visits: Sequence[Visit]) -> np.ndarray:
    """Each rival's best log-likelihood per frame, shape (spans, phones). `rows` index `scores`."""
    spans = np.array([(visit.start, visit.end) for visit in visits], np.int64)
    return _best_fits(np.ascontiguousarray(scores, np.float32), rows, spans)


@numba.njit(cache=True)
def _best_fits(scores: np.ndarray, rows: np.ndarray, spans: np.ndarray) -> np.ndarray:
    fits, best = np.empty(rows.shape[:2]), np.empty(rows.shape[2])
    for span in range(len(spans)):
        start, end = spans[span]
        for phone in range(rows.shape[1]):
            states = rows[span, phone]
            best[:] = -np.inf
            best[0] = scores[states[0], start]
            for t in range(start + 1, end):
                for s in range(len(states) - 1, 0, -1):
                    best[s] = max(best[s], best[s - 1]) + scores[states[s], t]
                best[0] += scores[states[0], t]
            fits[span, phone] = best[-1] / (end - start)
    return fits
