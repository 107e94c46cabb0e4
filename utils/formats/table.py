"""The one reader of users' tables, and the writer of ours."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InritsuError
from .atomic import write_text
from .notes import left_out
from .text import read_text
from .workbook import is_workbook, read_sheets

_DELIMITERS = "\t,;|"
_HEADER_SEARCH_ROWS = 30
_FILE_NAME = re.compile(r"\S\.[A-Za-z][A-Za-z0-9]{1,3}\s*$")
_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")

Grid = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[str, str]
    # Set when the row cannot be trusted; the other rows still can.
    problem: str | None = None


def read_table(path: Path, required: Sequence[str]) -> list[Row]:
    """Read CSV, TSV or xlsx. Every cell stays text, and column names are lower-cased."""
    _, grid, header = find_header(path, required)
    return rows_under(path, grid, header)


def find_header(path: Path, required: Sequence[str]) -> tuple[str, Grid, int]:
    """The delimiter, which a workbook lacks; every line's cells; and the header's place among them."""
    found = ((delimiter, grid, _header_index(grid, required)) for delimiter, grid in candidate_grids(path))
    for delimiter, grid, index in found:
        if index is not None:
            _check_header(f"{path}:{grid[index][0]}", _names(grid[index][1]))
            if not delimiter and any(other is not None for *_, other in found):
                left_out(path, "several sheets have such a table, and only the first is read. Join them in one.")
            return delimiter, grid, index
    raise InritsuError(
        "bad_table",
        f"{path}: no header row names the columns {', '.join(required)}. "
        "Add one, with commas, tabs or semicolons between the names.",
    )


def _header_index(grid: Grid, required: Sequence[str]) -> int | None:
    return next(
        (k for k, (_, cells) in enumerate(grid[:_HEADER_SEARCH_ROWS]) if set(required) <= set(_names(cells))), None
    )


def _names(cells: Sequence[str]) -> list[str]:
    return [cell.strip().lower() for cell in cells]


def write_table(path: Path, rows: Iterable[Mapping[str, Any]], columns: Sequence[str] | None = None) -> None:
    """Write a TSV in which no text cell can run as a spreadsheet formula."""
    records = list(rows)
    names = list(columns or dict.fromkeys(name for record in records for name in record))
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter="\t", lineterminator="\n")
    writer.writerow(_cell(name) for name in names)
    writer.writerows([_cell(record.get(name)) for name in names] for record in records)
    write_text(path, buffer.getvalue())


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.6g}"
    if isinstance(value, str) and value.startswith(_FORMULA_START):
        return "'" + value
    return str(value)


def candidate_grids(path: Path) -> Iterable[tuple[str, Grid]]:
    """The cells of each sheet, or under each delimiter."""
    if is_workbook(path):
        yield from (("", list(enumerate(rows, 1))) for rows in read_sheets(path))
        return
    text = read_text(path)
    for delimiter in _DELIMITERS:
        yield delimiter, _split(text, delimiter)


def _split(text: str, delimiter: str) -> Grid:
    lines = text.split("\n")
    grid: Grid = []
    start = 0
    while start < len(lines):
        following = (lines[index] + "\n" for index in range(start, len(lines)))
        reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells, used = next(reader), reader.line_num
        except csv.Error:
            cells, used = None, 1
        if cells is None or (used > 1 and _are_rows(lines[start : start + used], cells, delimiter, grid)):
            cells, used = _split_loosely(lines[start], delimiter), 1
        grid.append((start + 1, cells))
        start += used
    return grid


def _are_rows(lines: Sequence[str], cells: list[str], delimiter: str, above: Grid) -> bool:
    """Whether lines that CSV's rules make one row are really several, which a stray quotation mark would swallow."""
    if not any(delimiter in cell and "\n" in cell for cell in cells):
        return False
    if len(cells) != next((len(row) for _, row in reversed(above) if any(row)), len(cells)):
        return True
    # Rows would each have about the cells of the first, and name a recording where that does.
    rows = [line.split(delimiter) for line in lines if line.strip()]
    recordings = [place for place, cell in enumerate(rows[0]) if _FILE_NAME.search(cell)]
    if recordings:
        return all(_FILE_NAME.search("".join(row[recordings[0] :][:1])) for row in rows)
    return all(len(row) == len(cells) for row in rows)


def _split_loosely(line: str, delimiter: str) -> list[str]:
    """Split a line whose quotes break the CSV rules: only a wholly quoted cell counts as quoted."""
    mark = re.escape(delimiter)
    cells = re.findall(f'(?: *"((?:[^"]|"")*)" *|([^{mark}]*)){mark}', line + delimiter)
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]


def _check_header(place: str, header: list[str]) -> None:
    for name in header:
        if name and header.count(name) > 1:
            raise InritsuError("bad_table", f"{place}: the column '{name}' appears twice. Rename one.")


def rows_under(path: Path, grid: Grid, place: int) -> list[Row]:
    header = _names(grid[place][1])
    width = max(index for index, name in enumerate(header) if name) + 1
    rows = []
    for line, raw in grid[place + 1 :]:
        cells = [cell.strip() for cell in raw]
        if not any(cells) or [cell.lower() for cell in cells] == header:
            continue
        problem = None
        if any(cells[width:]):
            problem = f"{path}:{line}: more cells than the header has. Put quotes around text that holds the separator."
        padded = cells + [""] * len(header)
        rows.append(Row(line, {name: cell for name, cell in zip(header, padded, strict=False) if name}, problem))
    return rows
