"""Check a corpus as the recipes would, and report each problem with its line and remedy."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path

from . import items
from .main import DONE, SOME_FAILED


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="DIR_OR_TABLE")
    parser.add_argument("--alignments", metavar="DIR", help="also check the TextGrids or label files in this folder")
    parser.add_argument("--lexicon", metavar="FILE", help="lines of 'word PHONES' that override CMUdict")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each item")
    items.add_commands_option(parser)


def run(options: argparse.Namespace) -> int:
    from ..api.common import load_lexicon
    from ..corpus.checks import CorpusCheck

    check = CorpusCheck(Path(options.source), options.alignments, load_lexicon(options.lexicon), options.allow_commands)
    for line in check.understanding:
        print(line, file=sys.stderr, flush=True)
    usable = total = 0
    for result in check.results():
        usable, total = usable + (result.status == "ok"), total + 1
        if options.json:
            print(json.dumps(result.to_dict(), ensure_ascii=False), flush=True)
        elif result.message and not check.is_summed_up(result):
            print(f"{result.id}: {'note' if result.status == 'ok' else result.status}: {result.message}", flush=True)
    print(f"{usable} of {total} items can be used", file=sys.stderr if options.json else sys.stdout, flush=True)
    for warning in check.warnings():
        print(warning, file=sys.stderr)
    return DONE if usable == total else SOME_FAILED
