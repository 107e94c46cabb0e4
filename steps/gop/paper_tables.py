"""The paper's Tables 1 to 4."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...utils.errors import InritsuError
from ...utils.formats.text import read_jsonl
from ...utils.gop.cases import Truth
from ...utils.gop.paper.normalise import NativeStatistics
from ...utils.gop.paper.phone_set import PAPER_PHONES
from ...utils.gop.paper.system import PhoneTerms
from ...utils.learn.outcomes import Outcome, summary
from ...utils.learn.statistics import bootstrap, correlation, interval
from ...utils.report import plots
from ...utils.report.report import Report

_PUBLISHED = {"S1": 0.368, "S2": 0.447, "S3": 0.461, "S4": 0.473}


@dataclass(frozen=True)
class PaperSettings:
    models: Sequence[str]
    headline: str
    aspect: str
    natives: int
    min_count: int


@dataclass(frozen=True)
class Decoded:
    truth: Truth
    split: str
    seconds: float
    # By acoustic model. Empty where the recording failed.
    terms: dict[str, PhoneTerms]

    @property
    def speaking_rate(self) -> float:
        return next((len(found.contexts) / self.seconds for found in self.terms.values()), 0.0)


def read_decoded(paths: Iterable[Path]) -> list[Decoded]:
    found = []
    for row in (row for path in paths for row in read_jsonl(path)):
        terms = {name: PhoneTerms(contexts, np.array(values)) for name, (contexts, values) in row["terms"].items()}
        found.append(Decoded(Truth.from_json(row["truth"]), row["split"], row["seconds"], terms))
    return sorted(found, key=lambda record: record.truth.id)


def paper_tables(report: Report, records: Sequence[Decoded], settings: PaperSettings) -> None:
    natives, dev, test = ([r for r in records if r.split == split] for split in ("train", "dev", "test"))
    if not test:
        raise InritsuError("no_test_data", "no learner is in the test split. Add speakers, or a `split` column.")
    statistics = {model: _native_statistics(natives, model, settings.min_count) for model in settings.models}
    scores = {model: _scores(test, model, known) for model, known in statistics.items()}
    on_dev = {model: _correlations(dev, model, known, settings.aspect) for model, known in statistics.items()}
    headline, teachers = settings.headline, _teachers(test, settings.aspect)
    if headline == "best_on_dev":
        headline = max(on_dev, key=lambda model: np.nan_to_num(on_dev[model][-1], nan=-1))

    def outcomes(values: Iterable[float]) -> list[Outcome]:
        return [
            Outcome(r.truth.id, r.truth.speaker, round(a, 4), round(b, 4))
            for r, a, b in zip(test, teachers, values, strict=True)
        ]

    rows = []
    for model in statistics:
        for column, (name, published) in enumerate(_PUBLISHED.items()):
            items, key = outcomes(scores[model][:, column]), name.lower()
            found = report.headline(key, "correlation", items) if model == headline else summary("correlation", items)
            report.metric(f"{key}_{model}", found["correlation"])
            beside = {"on_dev_speakers": on_dev[model][column], "published": published}
            rows.append({"model": model, "score": name, **found, **beside})
    rates = report.headline("speaking_rate", "correlation", outcomes(record.speaking_rate for record in test))
    rows.append({"model": "none", "score": "speaking rate", **rates})
    reason = ", whose S4 is best on the development speakers" if settings.headline == "best_on_dev" else ""
    note = (
        f"Test speakers, against the mean of the raters' standardised '{settings.aspect}' ratings. Intervals resample "
        f"speakers. A failed recording gets the lowest score. The metrics s1 to s4 are those of {headline}{reason}."
    )
    report.table("table4", "Table 4: the paper's scores against the raters", rows, note)
    _steps(report, scores, teachers, [record.truth.speaker for record in test])
    figure, axes = plots.new_figure(1, 4, (10, 2.8), sharey=True)
    for axis, name, values in zip(axes, _PUBLISHED, scores[headline].T, strict=True):
        axis.scatter(values, teachers, s=4, alpha=0.25, linewidths=0)
        axis.set(xlabel=name, title=f"r = {correlation(values, teachers):.2f}")
    axes[0].set_ylabel("raters (standardised)")
    report.figure("scatter_paper", f"S1 to S4 under {headline}", figure)
    _raters(report, test, settings.aspect)
    _native_tables(report, statistics[headline], headline)


def _native_statistics(natives: Sequence[Decoded], model: str, min_count: int) -> NativeStatistics:
    decoded = (record.terms[model] for record in natives if record.terms)
    return NativeStatistics.gather(
        (pair for contexts, terms in decoded for pair in zip(contexts, terms[:, 1], strict=True)), min_count
    )


def _scores(records: Sequence[Decoded], model: str, natives: NativeStatistics) -> np.ndarray:
    scores = np.array([natives.utterance_scores(*r.terms[model]) if r.terms else [np.nan] * 4 for r in records])
    return np.where(np.isnan(scores), np.nanmin(scores, axis=0), scores)


def _correlations(records: Sequence[Decoded], model: str, natives: NativeStatistics, aspect: str) -> list[float]:
    if not records:
        return [np.nan] * len(_PUBLISHED)
    return [correlation(_teachers(records, aspect), column) for column in _scores(records, model, natives).T]


def _standardised_ratings(records: Sequence[Decoded], aspect: str) -> np.ndarray:
    """Shape (sentences, raters), NaN where a rater is missing. A rater is a place in the list of ratings."""
    rated = [record.truth.ratings for record in records if record.truth.ratings]
    lists = [ratings.by_rater.get(aspect, [ratings.sentence[aspect]]) for ratings in rated]
    raters = max(map(len, lists))
    ratings = np.array([[*marks, *[np.nan] * (raters - len(marks))] for marks in lists])
    return (ratings - np.nanmean(ratings, axis=0)) / np.maximum(np.nanstd(ratings, axis=0), 1e-9)


def _teachers(records: Sequence[Decoded], aspect: str) -> np.ndarray:
    return np.nanmean(_standardised_ratings(records, aspect), axis=1)


def _steps(report: Report, scores: dict[str, np.ndarray], teachers: np.ndarray, speakers: list[str]) -> None:
    rows = []
    for model, values in scores.items():

        def gains(chosen: np.ndarray, values: np.ndarray = values) -> np.ndarray:
            return np.diff([correlation(teachers[chosen], column) for column in values[chosen].T])

        draws, whole = bootstrap(gains, speakers), gains(np.arange(len(teachers)))
        for step, published in enumerate(np.diff(list(_PUBLISHED.values()))):
            span = interval(draws[:, step])
            verdict = "helps" if span["low"] > 0 else "hurts" if span["high"] < 0 else "not shown"
            rows.append(
                {
                    "model": model,
                    "step": f"S{step + 1} to S{step + 2}",
                    "verdict": verdict,
                    "gain": whole[step],
                    **span,
                    "published": published,
                }
            )
    report.table("steps", "What each normalisation gains", rows, "A paired bootstrap over test speakers.")


def _raters(report: Report, records: Sequence[Decoded], aspect: str) -> None:
    ratings, rows = _standardised_ratings(records, aspect), []
    correlations = []
    for rater in range(ratings.shape[1] if ratings.shape[1] > 1 else 0):
        items = [
            Outcome(record.truth.id, record.truth.speaker, marks[rater], np.nanmean(np.delete(marks, rater)))
            for record, marks in zip(records, ratings, strict=True)
            if np.isfinite(marks[rater]) and np.isfinite(marks).sum() > 1
        ]
        found = summary("correlation", items)
        correlations.append(found["correlation"])
        rows.append({"rater": str(rater + 1), **found})
    if rows:
        mean = float(np.mean(correlations))
        rows.append({"rater": "mean", "correlation": mean, "published": 0.644})
        report.metric("raters", mean)
    report.table(
        "table3",
        "Table 3: each rater against the mean of the others",
        rows,
        "A rater is a place in the corpus's lists.",
    )


def _native_tables(report: Report, natives: NativeStatistics, model: str) -> None:
    rows = [
        {"phone": name, "count": count, "mean": mean, "variance": variance}
        for name, (count, mean, variance) in natives.table.items()
    ]
    by_phone = sorted(
        (row for row in rows if row["phone"] in PAPER_PHONES), key=lambda row: natives.table[str(row["phone"])][1]
    )
    report.table("table1", "Table 1: the natives' S2 by phone", by_phone, f"Under {model}. AX is schwa.")
    by_context = [row for row in rows if row["phone"] not in ("", *PAPER_PHONES)]
    note = (
        f"A-B is the vowel B after A, and A+B the consonant A before B. Under {natives.min_count} "
        "samples, S4 uses the phone's row."
    )
    report.table("table2", "Table 2: the natives' S2 by context", by_context, note, shown=20)
