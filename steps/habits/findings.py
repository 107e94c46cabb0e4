"""Stage 7's tables on the paper's findings: the search, and natives against learners."""

from __future__ import annotations

import itertools
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypedDict

import numpy as np
import pandas as pd
from scipy import stats

from ...utils.formats.arrays import read_matrices
from ...utils.habits.paper.search import WIDE_PHIS, ranges, two_step_search
from ...utils.learn.statistics import interval, rate
from ...utils.report.report import Report
from ...utils.stress.paper.features import CUES
from ...utils.stress.paper.weights import PHIS
from .rows import SpeakerRow
from .speakers import HOME_LEARNERS, HOME_NATIVES, LEARNERS, NATIVES, SENTENCE_NATIVES

# Each method, by the start of its metrics' keys.
_METHODS = {
    "search": "two-step search",
    "wide_search": f"two-step search, φ up to {WIDE_PHIS[-1]}",
    "continuous": "continuous, rate-normalised",
}
# What the paper says, as the sign of natives less learners; 0 for no difference.
_FINDINGS = {
    "spectrum": (1, "Natives weight the spectrum more than learners"),
    "pitch": (-1, "Learners weight pitch more than natives"),
    "duration": (0, "The duration weight does not differ"),
    "structural": (1, "Structural schemes suit natives more than learners"),
    "power": (1, "Natives weight power more than learners (expected, and not reported)"),
}

_TRACKERS = ("RAPT", "SwiftF0")
_COMPARED = {"readers and learners": (SENTENCE_NATIVES, LEARNERS), "at home": (HOME_NATIVES, HOME_LEARNERS)}
HOLDS, FAILS, NOT_SHOWN = "holds", "does not hold", "not shown"
_DRAWS = 2000

# By training speaker and scheme, the words found under each set of weights.
Counts = dict[tuple[str, str], np.ndarray]


class _About(TypedDict):
    group: str
    words: int


class _Compared(TypedDict):
    first_mean: float
    second_mean: float
    low: float
    high: float
    F: float
    p: float
    speakers: str


class _Analysis(_Compared):
    method: str
    first: str
    second: str
    weight: str


class Grids:
    """Stage 6's counts, by speaker."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.all_words: dict[str, Counts] = defaultdict(dict)
        # By pitch tracker too.
        self.equal_words: dict[tuple[str, str], Counts] = defaultdict(dict)
        self.about: dict[str, _About] = {}
        for header, matrices in map(read_matrices, paths):
            self.about |= header["speakers"]
            models = [(header["training"], scheme) for scheme in header["schemes"]]
            for speaker, rows in matrices.items():
                whole, *equal = np.split(rows, 1 + len(_TRACKERS))
                self.all_words[speaker] |= zip(models, whole, strict=True)
                for tracker, own in zip(_TRACKERS, equal, strict=True):
                    self.equal_words[speaker, tracker] |= zip(models, own, strict=True)


def speaker_weights(grids: Grids, people: Sequence[SpeakerRow]) -> pd.DataFrame:
    """A row for each method, tracker and speaker, on equal numbers of words. A search gives the mean of its ties."""
    rows = []
    for method, phis in (("search", PHIS), ("wide_search", WIDE_PHIS)):
        for (speaker, tracker), counts in sorted(grids.equal_words.items()):
            _, optima = two_step_search(counts, phis)
            weights = np.mean([(*optimum.rho, optimum.phi) for optimum in optima], axis=0)
            rows.append(
                {
                    "method": method,
                    "tracker": tracker,
                    "group": grids.about[speaker]["group"],
                    **dict(zip(CUES, weights, strict=True)),
                    "structural": np.mean([optimum.scheme in ("str", "pos_str") for optimum in optima]),
                    "at_edge": all(optimum.phi == phis[-1] for optimum in optima),
                }
            )
    for person in people:
        for tracker, own, shares in zip(_TRACKERS, person["equal_weights"], person["equal_shares"], strict=False):
            who = {"method": "continuous", "tracker": tracker, "group": person["group"]}
            # φ is a ratio to the ρ, and runs off where those vanish. Its share of the decision does not.
            rows.append({**who, **dict(zip(CUES, own, strict=True)), "duration": shares[-1]})
    return pd.DataFrame(rows, columns=["method", "tracker", "group", *CUES, "structural", "at_edge"])


def difference(natives: np.ndarray, learners: np.ndarray) -> dict[str, float]:
    """Of the means, with its 95% interval when each group's speakers are resampled."""
    rng = np.random.default_rng(0)
    first, second = (rng.choice(group, (_DRAWS, len(group))).mean(axis=1) for group in (natives, learners))
    return {"difference": float(natives.mean() - learners.mean()), **interval(first - second)}


def verdict_on(sign: int, differences: Sequence[Mapping[str, float]]) -> str:
    """`sign` is what the paper says. A finding stands or falls only where every tracker shows the same."""
    found = {int(own["low"] > 0) - int(own["high"] < 0) for own in differences}
    return HOLDS if found == {sign} else FAILS if len(found) == 1 and found != {0} else NOT_SHOWN


def findings(report: Report, weights: pd.DataFrame, words: int) -> None:
    rows = []
    for (place, groups), (weight, (sign, finding)), (key, method) in itertools.product(
        _COMPARED.items(), _FINDINGS.items(), _METHODS.items()
    ):
        own = weights[weights.method == key].dropna(subset=weight)
        values = [
            [own[(own.tracker == t) & (own.group == g)][weight].to_numpy(float) for g in groups] for t in _TRACKERS
        ]
        if min(len(group) for both in values for group in both) > 1:
            found = [difference(*both) for both in values]
            about = {"finding": finding, "speakers": place, "method": method, "verdict": verdict_on(sign, found)}
            rows += [
                {**about, "tracker": tracker, **measured, "counts": f"{len(both[0])}, {len(both[1])}"}
                for tracker, measured, both in zip(_TRACKERS, found, values, strict=True)
            ]
    note = (
        f"Natives less learners, with {words} words of each speaker. The intervals resample speakers, and a finding is "
        "listed only if they agree under both pitch trackers. That there is no difference means only that neither "
        "shows one. No model heard the voice that it judges. For the continuous optimum, duration is its share of "
        "the decision."
    )
    report.table("findings", "The findings that survive", [row for row in rows if row["verdict"] != NOT_SHOWN], note)
    report.table("not_shown", "The findings that do not", [row for row in rows if row["verdict"] == NOT_SHOWN])


def comparisons(report: Report, weights: pd.DataFrame) -> None:
    weights, keys = weights[weights.tracker == _TRACKERS[0]], {name: key for key, name in _METHODS.items()}
    for test in _analyses(weights, [(SENTENCE_NATIVES, LEARNERS)]):
        report.metric(f"{keys[test['method']]}_p_{test['weight']}", test["p"])
    others = sorted(set(weights.group) - set(NATIVES))
    pairs = [*itertools.product((SENTENCE_NATIVES, "all natives"), others), *itertools.combinations(others, 2)]
    note = "As in the paper, and under RAPT alone. A speaker has one value: for a search, the mean over its ties."
    report.table("anova", "Analysis of variance between groups", list(_analyses(weights, pairs)), note)
    edges = [
        {"method": _METHODS[str(method)], "group": group, "median_phi": rows.duration.median(), **rate(rows.at_edge)}
        for (method, group), rows in weights[weights.method != "continuous"].groupby(["method", "group"])
    ]
    report.table("phi", "Speakers whose every optimum has the largest φ of the grid", edges)


def optima(report: Report, grids: Grids) -> None:
    rows = []
    for speaker, counts in sorted(grids.all_words.items()):
        best, ties = two_step_search(counts)
        who = {"speaker": speaker, "group": grids.about[speaker]["group"]}
        found = rate(np.arange(grids.about[speaker]["words"]) < best)
        for (training, scheme, rho), tied in itertools.groupby(sorted(ties), lambda optimum: optimum[:3]):
            weights = {"rho": ", ".join(map(str, rho)), "phi": ranges([optimum.phi for optimum in tied])}
            rows.append({**who, "scheme": scheme, "training_speaker": training, **weights, **found})
    note = "Every tie, with other speakers' models only. The weights are chosen on these same words, as in the paper."
    natives, others = [r for r in rows if r["group"] in NATIVES], [r for r in rows if r["group"] not in NATIVES]
    report.table("table3", "Table 3: native speakers", natives, note, shown=30)
    report.table("table4", "Table 4: other speakers", others, note, shown=30)


def _analyses(weights: pd.DataFrame, pairs: Sequence[tuple[str, str]]) -> Iterator[_Analysis]:
    for (key, method), (first, second), weight in itertools.product(_METHODS.items(), pairs, _FINDINGS):
        rows = weights[weights.method == key].dropna(subset=weight)
        a, b = (rows[rows.group.isin(NATIVES if name == "all natives" else [name])][weight] for name in (first, second))
        if len(a) and len(b) and len(a) + len(b) > 2:
            compared = _compare(a.to_numpy(float), b.to_numpy(float))
            yield {"method": method, "first": first, "second": second, "weight": weight, **compared}


def _compare(first: np.ndarray, second: np.ndarray) -> _Compared:
    with warnings.catch_warnings():
        # Groups in which everyone has the same weight give NaN, which the tables show as blank.
        warnings.simplefilter("ignore")
        f, p = stats.f_oneway(first, second)
        low, high = stats.ttest_ind(first, second).confidence_interval()
    return {
        "first_mean": float(first.mean()),
        "second_mean": float(second.mean()),
        "low": float(low),
        "high": float(high),
        "F": float(f),
        "p": float(p),
        "speakers": f"{len(first)}, {len(second)}",
    }
