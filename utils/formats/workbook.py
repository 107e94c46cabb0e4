"""The cells of an xlsx workbook, as text and as its author saw them."""

from __future__ import annotations

import datetime
import io
import re
import zipfile
from pathlib import Path
from typing import Any

from ..errors import InritsuError
from .notes import left_out
from .text import read_bytes

Sheet = list[list[str]]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(path: Path) -> bool:
    return read_bytes(path).startswith((_ZIP, _OLE))


def read_sheets(path: Path) -> list[Sheet]:
    """The hidden ones last, since they are mostly old copies."""
    book = _load(path, values=False)
    formulas = [(sheet.title, cell.coordinate) for sheet in book.worksheets for cell in _cells(sheet, "f")]
    if formulas:
        book = _load(path, values=True)
    # A library writes a formula without its result. An empty result has the type of text.
    unsaved = [cell for title, at in formulas if (cell := book[title][at]).value is None and cell.data_type == "n"]
    if unsaved:
        left_out(path, f"{_named(unsaved)} has a formula with no saved result. Open it in a spreadsheet, and save it.")
    if failed := [cell for sheet in book.worksheets for cell in _cells(sheet, "e")]:
        left_out(path, f"{_named(failed)} holds an error, such as {failed[0].value}. Correct its formula.")
    return [_rows(sheet) for sheet in sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")]


def _load(path: Path, *, values: bool) -> Any:
    import openpyxl

    if (data := read_bytes(path)).startswith(_OLE):
        raise InritsuError("bad_table", f"{path}: an old xls workbook, or one with a password. Save it as xlsx or CSV.")
    try:
        return openpyxl.load_workbook(io.BytesIO(data), data_only=values)
    except (zipfile.BadZipFile, KeyError, OSError, ValueError, SyntaxError) as error:
        raise InritsuError("bad_table", f"{path}: not an xlsx workbook ({error}). Save it as xlsx or CSV.") from None


def _cells(sheet: Any, data_type: str) -> list[Any]:
    return [cell for row in sheet.iter_rows() for cell in row if cell.data_type == data_type]


def _named(cells: list[Any]) -> str:
    others = f", like {len(cells) - 1} more," if len(cells) > 1 else ""
    return f"the cell {cells[0].coordinate} of '{cells[0].parent.title}'{others}"


def _rows(sheet: Any) -> Sheet:
    rows = [[_text(cell) for cell in row] for row in sheet.iter_rows()]
    # A cell that is merged downwards stands for each of its rows, except those that are blank.
    for merged in sheet.merged_cells.ranges:
        for row in filter(any, rows[merged.min_row : merged.max_row]):
            row[merged.min_col - 1] = rows[merged.min_row - 1][merged.min_col - 1]
    return rows


def _text(cell: Any) -> str:
    from openpyxl.utils.escape import unescape

    value, form = cell.value, cell.number_format
    if isinstance(value, int) and re.fullmatch("0+", form):
        return str(value).zfill(len(form))
    if isinstance(value, int | float) and (percent := re.fullmatch(r"0(?:\.(0+))?%", form)):
        return f"{value:.{len(percent[1] or '')}%}"
    # Excel stores a typed 0:03 as three minutes, and shows it as typed. In a CSV it would be three seconds.
    if isinstance(value, datetime.time) and re.fullmatch(r"hh?:mm(?:;@)?", form, re.IGNORECASE) and not value.second:
        return f"{value.hour}:{value.minute:02d}"
    # Excel writes a control character as _x000D_ or the like.
    return "" if value is None else re.sub(r"\s*[\x00-\x1f]\s*", " ", unescape(str(value)))
