"""`inritsu.diff`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...local import RECIPES
from ...utils.errors import InritsuError
from ...utils.formats.text import read_json
from ...utils.learn.outcomes import Outcome, paired_p_value, summary
from ...utils.report.items import read_items
from ...utils.workflow.config import Config, read_yaml
from ...utils.workflow.records import other_code_warning
from .common import PathLike, Result

if TYPE_CHECKING:
    import pandas as pd

# A predicted number counts as changed when it moves by more than this.
_LEAST_CHANGE = 0.25


@dataclass(frozen=True)
class MetricComparison:
    metric: str
    # One for each experiment; None where it lacks the metric.
    values: list[float | None]
    # Against the first experiment, on the items that both have; None where no items were kept.
    p_values: list[float | None]
    # The low and high end of each value's 95% interval; None where no items were kept.
    intervals: list[list[float] | None] = field(default_factory=list)


@dataclass(frozen=True)
class ChangedItem:
    metric: str
    item: str
    reference: Any
    answers: list[Any]


@dataclass(frozen=True, kw_only=True)
class DiffResult(Result):
    """One recipe, whose name is the `id`."""

    experiments: list[str]
    # The keys that differ, each with its value in each experiment.
    settings: dict[str, list[Any]]
    metrics: list[MetricComparison]
    changed: list[ChangedItem]
    warnings: list[str]

    @property
    def moved(self) -> list[MetricComparison]:
        """The metrics that differ, the surest change first."""
        differing = (metric for metric in self.metrics if len(set(metric.values)) > 1)
        return sorted(differing, key=lambda metric: min((p for p in metric.p_values if p is not None), default=2.0))

    @property
    def unmoved(self) -> list[MetricComparison]:
        return [metric for metric in self.metrics if len(set(metric.values)) == 1]

    def to_frame(self) -> pd.DataFrame:
        """One row for each metric and experiment."""
        import pandas as pd

        return pd.DataFrame(
            {"id": self.id, "metric": m.metric, "experiment": name, "value": value, "p_value": p}
            for m in self.metrics
            for name, value, p in zip(self.experiments, m.values, m.p_values, strict=True)
        )


def diff(*experiments: PathLike) -> list[DiffResult]:
    """Compare finished experiments with the first, recipe by recipe. Each is exp/NAME, or one recipe's folder in it."""
    if len(experiments) < 2:
        raise InritsuError("bad_call", "there is nothing to compare with. Give two experiments or more.")
    found = [_finished_recipes(Path(path)) for path in experiments]
    shared = [recipe for recipe in RECIPES if all(recipe in own for own in found)]
    if not shared:
        raise InritsuError("bad_call", "no recipe is finished in all of these experiments. Run the same one in each.")
    results = [_compare(recipe, list(map(str, experiments)), [own[recipe] for own in found]) for recipe in shared]
    if lonely := sorted({recipe for own in found for recipe in own} - set(shared)):
        results[0].warnings.append(f"not finished in every experiment, and so not compared: {', '.join(lonely)}")
    return results


def _finished_recipes(path: Path) -> dict[str, Path]:
    """Each recipe's tables. A folder such as results/ holds them directly."""
    path = path if path.exists() else Path("exp") / path
    folders = {path.resolve().name: path} if path.resolve().name in RECIPES else {}
    for candidates in ({recipe: path / recipe for recipe in RECIPES}, folders):
        tables = {
            r: t
            for r, folder in candidates.items()
            for t in (folder, folder / "7_tables")
            if (t / "metrics.json").is_file()
        }
        if tables:
            return tables
    raise InritsuError("missing_file", f"{path}: no finished recipe. Give exp/NAME of a run that reached stage 7.")


def _compare(recipe: str, names: list[str], tables: Sequence[Path]) -> DiffResult:
    configs = [dict(_flat(_provenance(folder))) for folder in tables]
    keys = sorted({key for config in configs for key in config} - {"exp"})
    columns = {key: [config.get(key) for config in configs] for key in keys}
    settings = {key: values for key, values in columns.items() if any(value != values[0] for value in values)}
    metrics, items = (
        [read_json(folder / "metrics.json") for folder in tables],
        [read_items(folder) for folder in tables],
    )
    rows, changed = [], []
    warnings = list(dict.fromkeys(filter(None, (other_code_warning(folder.parent) for folder in tables))))
    for key in dict.fromkeys(key for own in metrics for key in own):
        answers = [{outcome.id: outcome for outcome in own[key][1]} if key in own else {} for own in items]
        p_values: list[float | None] = [None] * len(names)
        for index in (index for index in range(1, len(names)) if answers[0] and answers[index]):
            both = _shared(answers[0], answers[index])
            if not len(both) == len(answers[0]) == len(answers[index]):
                sizes = (
                    f"{len(answers[0])} items in {names[0]}, {len(answers[index])} in {names[index]}, "
                    f"{len(both)} in both"
                )
                warnings.append(f"{key}: the test sets differ ({sizes}); the figures are not comparable")
            first, other = ([own[name] for name in both] for own in (answers[0], answers[index]))
            p = paired_p_value(items[0][key][0], first, other) if both else math.nan
            p_values[index] = None if math.isnan(p) else p
        intervals = [_interval(*own[key]) if key in own else None for own in items]
        rows.append(MetricComparison(key, [own.get(key) for own in metrics], p_values, intervals))
        changed += _changed(key, items[0][key][0], answers) if answers[0] else []
    return DiffResult(id=recipe, experiments=names, settings=settings, metrics=rows, changed=changed, warnings=warnings)


def _interval(measure: str, outcomes: list[Outcome]) -> list[float] | None:
    columns = summary(measure, outcomes)
    ends = [round(columns[end], 6) for end in ("low", "high")]
    return ends if all(map(math.isfinite, ends)) else None


def _provenance(tables: Path) -> Config:
    config, version = tables.parent / "config.yaml", tables.parent / "version.json"
    return (read_yaml(config) if config.is_file() else {}) | (
        {"version": read_json(version)} if version.is_file() else {}
    )


def _flat(config: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in config.items():
        yield from _flat(value, f"{prefix}{key}.") if isinstance(value, dict) else [(f"{prefix}{key}", value)]


def _shared(first: Mapping[str, Outcome], second: Mapping[str, Outcome]) -> list[str]:
    return [
        name
        for name, o in first.items()
        if name in second and (o.group, o.reference) == (second[name].group, second[name].reference)
    ]


def _changed(key: str, measure: str, answers: Sequence[Mapping[str, Outcome]]) -> list[ChangedItem]:
    def distance(item: ChangedItem) -> float:
        given = [answer for answer in item.answers if answer is not None]
        return max(given) - min(given) if measure == "correlation" else float(len(set(map(str, given))) > 1)

    items = [
        ChangedItem(key, name, outcome.reference, [own[name].predicted if name in own else None for own in answers])
        for name, outcome in answers[0].items()
    ]
    return sorted((item for item in items if distance(item) > _LEAST_CHANGE), key=distance, reverse=True)
