"""Check a folder, Kaldi directory or table, and report each problem with its line and remedy."""

from __future__ import annotations

import argparse
import json
import sys

from . import items
from .main import DONE, SOME_FAILED


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="DIR_OR_TABLE")
    parser.add_argument("--alignments", metavar="DIR", help="also check the TextGrids or label files in this folder")
    parser.add_argument("--lexicon", metavar="FILE", help="lines of 'word PHONES' that override CMUdict")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each item")
    items.add_commands_option(parser)


def run(options: argparse.Namespace) -> int:
    from ..api.validate import validate

    results = validate(
        options.source, alignments=options.alignments, lexicon=options.lexicon, allow_commands=options.allow_commands
    )
    for result in results:
        if options.json:
            print(json.dumps(result.to_dict(), ensure_ascii=False))
        elif result.message:
            print(f"{result.id}: {'note' if result.status == 'ok' else result.status}: {result.message}")
    usable = sum(result.status == "ok" for result in results)
    print(f"{usable} of {len(results)} items can be used", file=sys.stderr if options.json else sys.stdout)
    return DONE if usable == len(results) else SOME_FAILED
