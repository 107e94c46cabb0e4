"""The table columns of the accent recipe's measures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...utils.learn.outcomes import Outcome, summary
from ...utils.report.report import Report, Row
from .answers import MEASURES, outcomes
from .rows import SentenceRow

TASKS = {"edges": "boundary_f", "accents": "accent"}


def measured(report: Report, key: str | None, rows: Sequence[SentenceRow], system: str, task: str) -> dict[str, float]:
    items = outcomes(rows, system, task)
    found = summary(MEASURES[task], items) if key is None else report.headline(key + TASKS[task], MEASURES[task], items)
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


def share(report: Report, key: str, events: Mapping[str, bool]) -> Row:
    """Record how often something happens to the items, and give the figure's name with its columns."""
    items = [Outcome(name, "", True, bool(event)) for name, event in events.items()]
    return {"figure": key, **report.headline(key, "rate", items)}
