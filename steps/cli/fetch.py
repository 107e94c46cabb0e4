"""Download an open corpus at a pinned version. An interrupted download resumes."""

from __future__ import annotations

import argparse

from ...local.corpora import OPEN_CORPORA
from .main import DONE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", metavar="CORPUS", help=f"one of {', '.join(OPEN_CORPORA)}")
    parser.add_argument("--corpora", metavar="DIR", default="corpora", help="the folder of corpora (default: corpora)")
    parser.add_argument(
        "--sources", metavar="FILE", help="entries that replace those of conf/sources.yaml, for a mirror"
    )


def run(options: argparse.Namespace) -> int:
    from ..api.fetch import fetch

    result = fetch(options.corpus, options.corpora, sources=options.sources)
    print(f"{result.id} is in {result.path}")
    return DONE
