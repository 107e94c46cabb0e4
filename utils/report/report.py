"""Stage 7's output: TSV tables, pictures, metrics, and the same again as one page and one Markdown file."""

from __future__ import annotations

import math
import re
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from ..formats.atomic import write_json, write_lines
from ..formats.table import write_table
from ..learn.outcomes import Outcome, summary
from .items import SYNTHETIC_NOTICE, write_items
from .pages import data_url, write_page
from .plots import save_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A table's row, by column. Each table has its own columns, and only shows their values.
Row = Mapping[str, object]


@dataclass
class _Section:
    name: str
    title: str
    note: str
    cells: list[list[str]] = field(default_factory=list)
    picture: str | None = None


class Report:
    def __init__(self, directory: Path, title: str, introduction: str, *, synthetic: bool) -> None:
        """With `synthetic`, the whole report rests on synthetic speech, and every row says so."""
        # A table of an earlier run with other settings must not pass for one of this run.
        shutil.rmtree(directory, ignore_errors=True)
        self.directory, self.title, self.introduction, self.synthetic = directory, title, introduction, synthetic
        self.metrics: dict[str, float] = {}
        self._sections: list[_Section] = []
        self._items: dict[str, tuple[str, list[Outcome]]] = {}

    def metric(self, key: str, value: float) -> None:
        """A figure that could not be measured is left out."""
        if math.isfinite(value):
            self.metrics[key] = round(float(value), 6)

    def headline(self, key: str, measure: str, outcomes: list[Outcome]) -> dict[str, float]:
        """Record a metric with the items behind it, and return its table columns."""
        columns = summary(measure, outcomes)
        self.metric(key, columns[measure])
        if key in self.metrics:
            self._items[key] = measure, outcomes
        return columns

    def table(
        self, name: str, title: str, rows: Sequence[Row], note: str = "", *, speech: str = "real", shown: int = 100
    ) -> None:
        """A row may name its own `speech`: "real", "synthetic", or "none" for a figure from text alone."""
        marked = [{**row, "speech": "synthetic" if self.synthetic else row.get("speech", speech)} for row in rows]
        columns = [*dict.fromkeys(column for row in marked for column in row if column != "speech"), "speech"]
        write_table(self.directory / f"{name}.tsv", marked, columns)
        if len(marked) > shown:
            note += f" These are the first {shown} of {len(marked)} rows in {name}.tsv."
        if all(row["speech"] == "real" for row in marked):
            columns.remove("speech")
        cells = _displayed(marked[:shown], columns) if marked else []
        self._sections.append(_Section(name, title, (note if marked else f"{note} No rows.").strip(), cells))

    def figure(self, name: str, title: str, figure: Figure, note: str = "") -> None:
        if self.synthetic:
            figure.suptitle("synthetic speech", x=0.99, ha="right", fontsize=8)
        path = self.directory / f"{name}.png"
        save_figure(figure, path)
        self._sections.append(_Section(name, title, note, picture=data_url("image/png", path.read_bytes())))

    def write(self) -> None:
        notice = SYNTHETIC_NOTICE if self.synthetic else ""
        values = {"title": self.title, "introduction": self.introduction, "notice": notice}
        write_page(self.directory / "report.html", "report.html", sections=self._sections, **values)
        write_lines(self.directory / "README.md", self._markdown(notice))
        write_items(self.directory, self._items)
        # Last, because it is the file by which Snakemake knows that the stage is done.
        write_json(self.directory / "metrics.json", self.metrics)

    def _markdown(self, notice: str) -> list[str]:
        lines = [f"# {self.title}", "", *([f"**{notice}**", ""] if notice else []), self.introduction]
        for section in self._sections:
            lines += ["", f"## {_plain(section.title)}", "", *([_plain(section.note), ""] if section.note else [])]
            if section.picture:
                lines.append(f"![{section.name}]({section.name}.png)")
            for index, row in enumerate(section.cells):
                lines.append("| " + " | ".join(map(_plain, row)) + " |")
                if index == 0:
                    lines.append("|" + "---|" * len(row))
        return lines


def _plain(text: str) -> str:
    return re.sub(r"([\\|<\[*`$])", r"\\\1", " ".join(text.split()))


def _shown(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.1e}" if 0 < abs(value) < 0.001 else f"{value:.3f}"
    return "" if value is None else str(value)


def _displayed(rows: Sequence[Row], columns: list[str]) -> list[list[str]]:
    """The cells as people read them, with each interval and each count in one column."""
    joined = {"low": ("high", "95% interval", " – "), "correct": ("total", "count", " / ")}
    joined = {first: rest for first, rest in joined.items() if first in columns and rest[0] in columns}
    shown = [name for name in columns if name not in [second for second, _, _ in joined.values()]]

    def cell(row: Row, name: str) -> str:
        if name not in joined:
            return _shown(row.get(name))
        second, _, mark = joined[name]
        return mark.join(filter(None, (_shown(row.get(name)), _shown(row.get(second)))))

    header = [joined[name][1] if name in joined else name.replace("_", " ") for name in shown]
    return [header, *([cell(row, name) for name in shown] for row in rows)]
