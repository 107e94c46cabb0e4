"""Compare experiments: their settings, their metrics with a paired test, and the items that changed."""

from __future__ import annotations

import argparse
import itertools
import json
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from .main import DONE

if TYPE_CHECKING:
    from ..api.diff import DiffResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "experiments", nargs="+", metavar="EXP", help="exp/NAME; the others are compared with the first"
    )
    parser.add_argument(
        "--items", type=int, default=5, metavar="N", help="changed items to show for each metric (default: 5)"
    )
    parser.add_argument(
        "--json", action="store_true", help="print one JSON object for each recipe, with every changed item"
    )


def run(options: argparse.Namespace) -> int:
    from ..api.diff import diff

    for result in diff(*options.experiments):
        print(json.dumps(result.to_dict(), ensure_ascii=False) if options.json else _describe(result, options.items))
        for warning in result.warnings:
            print(f"warning: {result.id}: {warning}", file=sys.stderr)
    return DONE


def _describe(result: DiffResult, limit: int) -> str:
    def cell(value: float | None, p: float | None) -> str:
        return "-" if value is None else f"{value:.4f}" + ("" if p is None else f" (p = {p:.3f}){' *' * (p < 0.05)}")

    settings = [[key, *map(str, values)] for key, values in result.settings.items()]
    parts = [
        f"== {result.id} ==",
        _table(["setting", *result.experiments], settings) if settings else "The settings are the same.",
    ]
    parts.append(
        _table(["metric", *result.experiments], [[m.metric, *map(cell, m.values, m.p_values)] for m in result.metrics])
    )
    for metric, group in itertools.groupby(result.changed, lambda item: item.metric):
        rows = [[item.item, str(item.reference), *map(str, item.answers)] for item in group]
        parts.append(
            _table([f"{metric}: {len(rows)} changed", "reference", *result.experiments], rows[: max(limit, 0)])
        )
    return "\n\n".join(parts) + "\n"


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in (header, *rows))
