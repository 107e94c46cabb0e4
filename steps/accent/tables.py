"""Stage 7: the accent recipe's three kinds of evidence, kept apart."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from ...utils.accent.labeller import Labeller
from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.formats.text import read_json, read_jsonl
from ...utils.learn.outcomes import Outcome, summary
from ...utils.learn.statistics import rate
from ...utils.report import plots
from ...utils.report.report import Report
from ...utils.workflow.job import Job, run_job
from ..mora.accent_tables import LAST_TYPE
from .answers import MEASURES, Row, outcomes
from .choose_alpha import HEADLINE
from .decode_text import DEEPEST_RANK

_TASKS = {"edges": "boundary_f", "accents": "accent"}
_PUBLISHED_F = {"closed": 0.949, "open": 0.932}
_PREFIXES = {
    "best": "",
    "paper": "paper_",
    "rules": "rules_",
    HEADLINE: "",
    "paper CRFs + HSMM": "paper_",
    "shipped": "shipped_",
}


def main(job: Job) -> None:
    speech = {role: "synthetic" if names else "real" for role, names in job.settings["synthetic"].items()}
    text, tests = read_jsonl(job.input("text")), read_jsonl(job.input("tests"))
    report = Report(
        job.output("metrics").parent,
        "Japanese accent phrases and types",
        "Boundary F is measured with the pauses given, and accent types with the manual boundaries given, "
        "as in the paper. "
        "The three kinds of evidence are text alone, the paper's experiment on labelled speech, and real voices.",
        synthetic=speech["text"] == "synthetic",
    )
    with plots.styled():
        _text(report, text, job.settings)
        conditions = [
            (read_json(c), read_jsonl(r)) for c, r in zip(job.inputs["chosen"], job.inputs["rescored"], strict=True)
        ]
        _experiment(report, conditions, [row for row in tests if row["test"] == "labelled"], speech["speech"])
        _words(report, [row for row in tests if row["test"] == "word"], speech["words"])
        _probes(report, [row for row in tests if row["test"] == "probe"], speech["sentences"])
        report.table(
            "trust",
            "How much the audio counts in the shipped system",
            [asdict(Labeller.load(job.input("model")).trust)],
        )
        _errors(report, [row for row in text if row["split"] == "test"])
    report.write()


def _measured(report: Report, key: str | None, rows: list[Row], system: str, task: str) -> dict[str, Any]:
    items = outcomes(rows, system, task)
    found = (
        summary(MEASURES[task], items) if key is None else report.headline(key + _TASKS[task], MEASURES[task], items)
    )
    away = (
        {"away_from_pauses": summary("f", outcomes(rows, system, task, away_from_pauses=True))["f"]}
        if task == "edges"
        else {}
    )
    return {
        "value": found[MEASURES[task]],
        **{name: found[name] for name in ("low", "high", "correct", "total") if name in found},
        **away,
    }


def _text(report: Report, rows: list[Row], settings: dict[str, Any]) -> None:
    table = []
    for split, name, key in (("test", "test split", "text_"), ("other", "another domain", "other_text_")):
        members = [row for row in rows if row["split"] == split]
        for task in _TASKS if members else ():
            for system in ("best", "paper", "rules"):
                table.append(
                    {
                        "text": name,
                        "measure": _TASKS[task],
                        "system": system,
                        **_measured(report, _PREFIXES[system] + key, members, system, task),
                    }
                )
        if members:
            table.append(
                {
                    "text": name,
                    "measure": "accent",
                    "system": "always type 0",
                    "value": np.mean([a == 0 for r in members for a in r["accents"]]),
                }
            )
    reread = rate(row["reread"] for row in rows if row["split"] != "other")
    report.metric("reading_differs", reread["rate"])
    note = (
        "The rules are Open JTalk's. "
        f"In {reread['correct']} of {reread['total']} sentences the analyser's reading differs from "
        "the labelled one; they stay in, under the labelled reading."
    )
    report.table("text", "1. Text only", table, note, speech="none")
    figure, axes = plots.new_figure(1, 2, (9, 3.2), sharey=True)
    ranks, depths = [row["ranks"] for row in rows if row["split"] == "test"], np.arange(1, DEEPEST_RANK + 1)
    for axis, (task, label), used in zip(
        axes, (("edges", "phrasings"), ("accents", "type sequences")), ("phrasings", "sequences"), strict=True
    ):
        for system in ("paper", "best") if ranks else ():
            found = np.array([rank[system][task] or np.inf for rank in ranks])
            axis.semilogx(depths, (found[:, None] <= depths).mean(axis=0), label=system)
            axis.xaxis.set_major_formatter("{x:g}")
            report.metric(f"{_PREFIXES[system]}coverage_{used}", np.mean(found <= settings[used]))
        axis.axvline(settings[used], color=plots.GREY, linestyle=":", label="list length used")
        axis.set_xlabel(f"N best {label}")
    axes[0].set_ylabel("sentences covered")
    axes[0].legend()
    report.figure("figure3", "Figure 3: how often the N-best list holds the manual labels", figure)


def _experiment(
    report: Report, conditions: list[tuple[dict[str, Any], list[Row]]], shipped: list[Row], speech: str
) -> None:
    table = []
    for task in _TASKS:
        for chosen, rows in conditions:
            condition, test = chosen["condition"], [row for row in rows if row["split"] == "test"]
            plain = [
                name
                for name, answers in next(r["answers"] for r in rows if r["answers"]).items()
                if "@" not in name and task in answers
            ]
            points = [{"system": name, "name": name} for name in plain] + [
                point for point in chosen["chosen"] if point["task"] == task
            ]
            for point in points:
                key = f"{_PREFIXES[point['system']]}{condition}_" if "HSMM" in point["system"] else None
                published = (
                    _PUBLISHED_F[condition] if (point["system"], task) == ("paper CRFs + HSMM", "edges") else None
                )
                about = {"measure": _TASKS[task], "speaker": condition, "system": point["system"]}
                weights = {
                    "weight": point.get("weight"),
                    "weight_chosen_on_test": point.get("best_on_test"),
                    "published": published,
                }
                table.append({**about, **_measured(report, key, test, point["name"], task), **weights})
    note = (
        "Speech made by HMMs flatters an HMM. "
        * (speech == "synthetic")
        + "The paper's CRFs learn from these recordings' labels alone, "
        "and the best CRFs from all the training text; with those, the spectral streams are weighted down. α and β "
        "are chosen on the test speaker's development sentences; the paper chooses them on its test sentences."
    )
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
                == ("five-point clusters", chosen["condition"], _TASKS[task])
            ):
                axis.axhline(row["value"], color=plots.GREY, linestyle="--", label=row["system"])
            axis.set(title=f"speaker-{chosen['condition']} ({speech} speech)", xlabel="α or β", ylabel=_TASKS[task])
        axes[0].legend()
        report.figure(
            f"figure{number}",
            f"Figure {number}: {_TASKS[task]} against the acoustic weight, on the test sentences",
            figure,
        )
    agreed = rate(same for chosen, _ in conditions for same in chosen["agreed"])
    report.metric("rescoring_agreement", agreed["rate"])
    report.table(
        "rescoring", "The shared search against full rescoring", [{"check": "same winner", **agreed}], speech=speech
    )
    names = list(dict.fromkeys(name for row in shipped for name in row["answers"]))
    rows = [
        {
            "measure": _TASKS[task],
            "system": name,
            **_measured(report, name.replace(", ", "_").replace(" ", "_") + "_", shipped, name, task),
        }
        for task in _TASKS
        for name in names
    ]
    report.table(
        "shipped",
        "The shipped system on the same test sentences",
        rows,
        "Adaptation uses no manual label.",
        speech=speech,
    )


def _words(report: Report, words: list[Row], speech: str) -> None:
    def balanced(rows: list[Row], system: str) -> list[Outcome]:
        return [
            Outcome(row["id"], str(min(row["accent"], LAST_TYPE)), row["accent"], row["found"].get(system, 0))
            for row in rows
        ]

    altered = [row for row in words if "8khz" in row["found"]]
    systems = {
        name: (words, name)
        for row in words[:1]
        for name in [*row["found"], "always type 0"]
        if name not in TEST_CONDITIONS
    }
    systems |= {
        f"audio only, {name}": (altered, "audio only" if name == "subset" else name)
        for name in ("subset", *TEST_CONDITIONS)
        if altered
    }
    table = []
    for name, (rows, system) in systems.items():
        items = balanced(rows, system)
        by_type = {
            f"type_{k}": rate(o.reference == o.predicted for o in items if o.group == str(k))["rate"]
            for k in range(LAST_TYPE + 1)
        }
        table.append(
            {
                "system": name,
                **report.headline("words_" + name.replace(", ", "_").replace(" ", "_"), "rate", items),
                **by_type,
            }
        )
    note = (
        "Unseen words of three morae or more, by speakers heard in training. Balanced over types, "
        f"with {LAST_TYPE} and later pooled."
    )
    report.table("words", "3a. Real voices: isolated words", table, note, speech=speech)


def _probes(report: Report, probes: list[Row], speech: str) -> None:
    table = []
    for name in probes[0]["found"] if probes else ():
        kind, _, variant = name.partition(", ")
        key = ("real_recovered" if kind == "misled" else "real_spoilt") + (f"_{variant}" if variant else "")
        # For real_spoilt the event that is counted is the wrong answer.
        items = [Outcome(p["id"], "", True, (p["found"][name] == p["accent"]) == (kind == "misled")) for p in probes]
        table.append({"phrases": name, "figure": key, **report.headline(key, "rate", items)})
    note = (
        "Unseen speakers. Each phrase is a common noun and a plain particle, "
        "whose accent the dictionary and the text model "
        "agree on. 'Misled' gives the text model a wrong dictionary accent, "
        "so that by text alone all of them are wrong."
    )
    report.table("recovery", "3b. Real voices: does the audio restore an accent?", table, note, speech=speech)


def _errors(report: Report, rows: list[Row]) -> None:
    def wrong(row: Row) -> int:
        return sum(a != b for a, b in zip(row["accents"], row["answers"]["best"]["accents"], strict=True))

    worst = [
        {"id": r["id"], "wrong": wrong(r), "manual": r["manual"], "found": r["found"]}
        for r in sorted(rows, key=wrong, reverse=True)[:12]
    ]
    report.table("errors", "The best CRFs' worst sentences", worst, speech="none")


if __name__ == "__main__":
    run_job(main)
