"""The paper's Tables 1 to 4."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...utils.english.phones import PHONES
from ...utils.errors import InritsuError
from ...utils.gop.normalise import NativeStatistics
from ...utils.learn.outcomes import Outcome, summary
from ...utils.learn.statistics import bootstrap, correlation, interval
from ...utils.report import plots
from ...utils.report.report import Report

Records = list[dict[str, Any]]

_PUBLISHED = {"S1": 0.368, "S2": 0.447, "S3": 0.461, "S4": 0.473}


def paper_tables(report: Report, records: Records, settings: dict[str, Any]) -> None:
    learners = {
        split: [r for r in records if r["kind"] == "learner" and r["split"] == split] for split in ("dev", "test")
    }
    if not learners["test"]:
        raise InritsuError("no_test_data", "no learner is in the test split. Add speakers, or a `split` column.")
    natives = [record for record in records if record["kind"] == "native" and record["evidence"]]
    statistics = {model: _native_statistics(natives, model, settings["min_count"]) for model in settings["models"]}
    scores = {
        (m, split): _scores(rows, m, statistics[m]) for m in statistics for split, rows in learners.items() if rows
    }
    teachers = {split: _teachers(rows, settings["aspect"]) for split, rows in learners.items() if rows}
    test, headline = learners["test"], settings["headline"]

    def outcomes(values: np.ndarray) -> list[Outcome]:
        return [
            Outcome(r["id"], r["speaker"], round(a, 4), round(b, 4))
            for r, a, b in zip(test, teachers["test"], values, strict=True)
        ]

    rows = []
    for model in statistics:
        for column, (name, published) in enumerate(_PUBLISHED.items()):
            items = outcomes(scores[model, "test"][:, column])
            found = (
                report.headline(name.lower(), "correlation", items)
                if model == headline
                else summary("correlation", items)
            )
            report.metric(f"{name.lower()}_{model}", found["correlation"])
            dev = correlation(teachers["dev"], scores[model, "dev"][:, column]) if learners["dev"] else None
            rows.append({"model": model, "score": name, **found, "on_dev_speakers": dev, "published": published})
    rates = [len(e.phones) / e.utterance["speech_seconds"] if (e := r["evidence"]) else 0.0 for r in test]
    rows.append(
        {
            "model": "none",
            "score": "speaking rate",
            **report.headline("speaking_rate", "correlation", outcomes(np.array(rates))),
        }
    )
    note = (
        f"Test speakers, against the mean of the per-rater standardised '{settings['aspect']}' ratings. "
        "Intervals resample "
        f"speakers. A recording that failed gets the lowest score. The metrics s1 to s4 are those of {headline}."
    )
    report.table("table4", "Table 4: the paper's scores against the raters", rows, note)
    _steps(
        report, {model: scores[model, "test"] for model in statistics}, teachers["test"], [r["speaker"] for r in test]
    )
    figure, axes = plots.new_figure(1, 4, (10, 2.8), sharey=True)
    for axis, name, values in zip(axes, _PUBLISHED, scores[headline, "test"].T, strict=True):
        axis.scatter(values, teachers["test"], s=4, alpha=0.25, linewidths=0)
        axis.set(xlabel=name, title=f"r = {correlation(values, teachers['test']):.2f}")
    axes[0].set_ylabel("raters (standardised)")
    report.figure("scatter_paper", f"S1 to S4 under {headline}", figure)
    _raters(report, test, settings["aspect"])
    _native_tables(report, statistics[headline], headline)


def _terms(record: dict[str, Any], model: str) -> tuple[Any, np.ndarray]:
    if model == "pretrained_warped":
        evidence = record["evidence"]
        return evidence.contexts, np.column_stack([evidence.column("s1"), evidence.column("s2")])
    contexts, terms = record["terms"][model]
    return contexts, np.array(terms)


def _native_statistics(natives: Records, model: str, min_count: int) -> NativeStatistics:
    decoded = (_terms(record, model) for record in natives if "status" not in record)
    return NativeStatistics.gather(
        (pair for contexts, terms in decoded for pair in zip(contexts, terms[:, 1], strict=True)), min_count
    )


def _scores(records: Records, model: str, natives: NativeStatistics) -> np.ndarray:
    scores = np.array([[np.nan] * 4 if "status" in r else natives.utterance_scores(*_terms(r, model)) for r in records])
    return np.where(np.isnan(scores), np.nanmin(scores, axis=0), scores)


def _standardised_ratings(records: Records, aspect: str) -> np.ndarray:
    """Shape (sentences, raters), NaN where a rater is missing. A rater is a place in the list of ratings."""
    lists = [
        r["labels"]["ratings"][aspect] if "ratings" in r["labels"] else [r["labels"]["scores"][aspect]] for r in records
    ]
    raters = max(map(len, lists))
    ratings = np.array([[*marks, *[np.nan] * (raters - len(marks))] for marks in lists])
    return (ratings - np.nanmean(ratings, axis=0)) / np.maximum(np.nanstd(ratings, axis=0), 1e-9)


def _teachers(records: Records, aspect: str) -> np.ndarray:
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


def _raters(report: Report, records: Records, aspect: str) -> None:
    ratings, rows = _standardised_ratings(records, aspect), []
    for rater in range(ratings.shape[1] if ratings.shape[1] > 1 else 0):
        items = [
            Outcome(record["id"], record["speaker"], marks[rater], np.nanmean(np.delete(marks, rater)))
            for record, marks in zip(records, ratings, strict=True)
            if np.isfinite(marks[rater]) and np.isfinite(marks).sum() > 1
        ]
        rows.append({"rater": str(rater + 1), **summary("correlation", items)})
    if rows:
        rows.append(
            {"rater": "mean", "correlation": float(np.mean([row["correlation"] for row in rows])), "published": 0.644}
        )
        report.metric("raters", rows[-1]["correlation"])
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
        (row for row in rows if row["phone"] in PHONES), key=lambda row: natives.table[str(row["phone"])][1]
    )
    report.table("table1", "Table 1: the natives' S2 by phone", by_phone, f"Under {model}.")
    by_context = [row for row in rows if row["phone"] not in ("", *PHONES)]
    note = (
        f"A-B is the vowel B after A, and A+B the consonant A before B. Under {natives.min_count} "
        "samples, S4 uses the phone's row."
    )
    report.table("table2", "Table 2: the natives' S2 by context", by_context, note, shown=20)
