"""The tables of the paper's experiment on labelled speech."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...utils.learn.statistics import rate
from ...utils.report import plots
from ...utils.report.report import Report
from .choose_alpha import HEADLINE
from .measures import TASKS, measured
from .rows import Chosen, SentenceRow, SpeechRow

_PUBLISHED_F = {"closed": 0.949, "open": 0.932}
_PREFIXES = {HEADLINE: "", "paper CRFs + HSMM": "paper_"}


def experiment_tables(
    report: Report, conditions: list[tuple[Chosen, list[SentenceRow]]], shipped: list[SpeechRow], speech: str
) -> None:
    table = []
    for task in TASKS:
        for chosen, rows in conditions:
            condition, test = chosen["condition"], [row for row in rows if row["split"] == "test"]
            plain = [
                name
                for name, answers in next(r["answers"] for r in rows if r["answers"]).items()
                if "@" not in name and task in answers
            ]
            points: list[Mapping[str, Any]] = [{"system": name, "name": name} for name in plain]
            points += [point for point in chosen["chosen"] if point["task"] == task]
            for point in points:
                key = f"{_PREFIXES[point['system']]}{condition}_" if "HSMM" in point["system"] else None
                published = (
                    _PUBLISHED_F[condition] if (point["system"], task) == ("paper CRFs + HSMM", "edges") else None
                )
                about = {"measure": TASKS[task], "speaker": condition, "system": point["system"]}
                weights = {
                    "weight": point.get("weight"),
                    "weight_chosen_on_test": point.get("best_on_test"),
                    "published": published,
                }
                table.append({**about, **measured(report, key, test, point["name"], task), **weights})
    note = (
        ("Speech made by HMMs flatters an HMM. " if speech == "synthetic" else "")
        + "The paper's CRFs learn from these recordings' labels alone, "
        "and the best text model from all the training text; with that, the streams are weighted. They, α and β "
        "are chosen on the test speaker's development sentences; the paper chooses them on its test sentences."
    )
    for chosen, _ in conditions:
        note += f" Speaker-{chosen['condition']} stream weights: {', '.join(map(str, chosen['stream_weights']))}."
    report.table("experiment", "2. The paper's experiment", table, note, speech=speech)
    for number, task in ((4, "accents"), (5, "edges")):
        figure, axes = plots.new_figure(1, len(conditions), (9, 3.3), sharey=True)
        for axis, (chosen, _) in zip(axes, conditions, strict=True):
            sweep = pd.DataFrame(chosen["sweep"])
            for system, line in sweep[sweep.task == task].groupby("system"):
                axis.semilogx(line.weight, line.test, "o-", markersize=3, label=system)
                axis.xaxis.set_major_formatter("{x:g}")
            for row in (
                r
                for r in table
                if (r["system"], r["speaker"], r["measure"])
                == ("five-point clusters", chosen["condition"], TASKS[task])
            ):
                axis.axhline(row["value"], color=plots.GREY, linestyle="--", label=row["system"])
            axis.set(title=f"speaker-{chosen['condition']} ({speech} speech)", xlabel="α or β", ylabel=TASKS[task])
        axes[0].legend()
        report.figure(
            f"figure{number}",
            f"Figure {number}: {TASKS[task]} against the acoustic weight, on the test sentences",
            figure,
        )
    agreed = rate(same for chosen, _ in conditions for same in chosen["agreed"])
    report.metric("rescoring_agreement", agreed["rate"])
    report.table(
        "rescoring", "The shared search against full rescoring", [{"check": "same winner", **agreed}], speech=speech
    )
    names = list(dict.fromkeys(name for row in shipped for name in row["answers"]))
    shipped_table = [
        {
            "measure": TASKS[task],
            "system": name,
            **measured(report, name.replace(", ", "_").replace(" ", "_") + "_", shipped, name, task),
        }
        for task in TASKS
        for name in names
    ]
    report.table(
        "shipped",
        "The shipped system on the same test sentences",
        shipped_table,
        "Adaptation uses no manual label.",
        speech=speech,
    )
