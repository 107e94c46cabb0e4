"""The tables of phone times."""

from __future__ import annotations

import itertools

import numpy as np

from ...utils.learn.statistics import bootstrap, interval
from ...utils.phones.trials import NEAR_SECONDS
from ...utils.report.report import Report, Row
from .decode import MODEL
from .decode_baseline import BASELINE
from .swap_tables import PREFIXES, Results, units_of
from .trials import HOME, READERS, REPLACED, SPOKEN, WORDS

_ROWS = {
    READERS: "readers",
    HOME: "home recordings",
    WORDS: "isolated words",
    SPOKEN: "a Piper voice",
    REPLACED: "replaced words",
}
# Each model is aligned both ways, so that the tables tell the network's part from the second pass's.
_ALIGNMENTS = {"retimed": "", "one_pass": "_one_pass"}


def alignment_tables(report: Report, results: Results) -> None:
    note = (
        f"The share within {1000 * NEAR_SECONDS:.0f} ms of the Sphinx alignment, given its phones. Both networks "
        "learnt from such alignments, so this is agreement and not truth. Format 2's commands align in one pass."
    )
    report.table("boundaries", "Phone boundaries", _rows(report, results, "boundaries", "near", "boundaries"), note)
    note = "Of the vowels that get 80 ms or more under their own name, the share that get 40 ms or less under another."
    report.table("squeezed", "Wrong vowels squeezed", _rows(report, results, "squeezed", "squeezed", "vowels"), note)


def _rows(report: Report, results: Results, key: str, hits: str, among: str) -> list[Row]:
    rows: list[Row] = []
    for row, system, alignment in itertools.product(_ROWS, (MODEL, BASELINE), _ALIGNMENTS):
        timings = [[getattr(own, alignment) for own in unit] for unit in units_of(results[row].get(system, []))]
        counts = np.array([[sum(getattr(own, name) for own in unit) for name in (hits, among)] for unit in timings])
        if counts.any():
            columns = _share(counts)
            report.metric(f"{PREFIXES[system]}{row}_{key}{_ALIGNMENTS[alignment]}", columns["rate"])
            labels = {"recordings": _ROWS[row], "system": system, "alignment": alignment.replace("_", " ")}
            rows.append({**labels, **columns, "speech": "synthetic" if row in (SPOKEN, REPLACED) else "real"})
    return rows


def _share(counts: np.ndarray) -> dict[str, float]:
    correct, total = counts.sum(axis=0).tolist()
    draws = bootstrap(lambda units: counts[units, 0].sum() / max(counts[units, 1].sum(), 1), range(len(counts)))
    return {"rate": correct / total, **interval(draws), "correct": correct, "total": total}
