"""Time our code beside its peers on real audio, and check that the answers agree."""

from __future__ import annotations

import argparse
import importlib
import json

from ...utils.errors import InritsuError
from .main import DONE, SOME_FAILED

_BENCHMARKS = {
    **dict.fromkeys(("cepstra", "hypotheses", "warping"), "kernels"),
    "phones": "acoustic",
    "rescoring": "rescoring",
    **dict.fromkeys(("score", "jobs", "start", "recipe"), "commands"),
    "serve": "server",
    "scaling": "scaling",
}
# These measure the aids to practice, and run only when they are named.
_MEASURES = {"corrections": "corrections", "voices": "practice", "unscripted": "practice"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"any of {', '.join(_BENCHMARKS)}, which are the default; or {', '.join(_MEASURES)}",
    )
    parser.add_argument("--corpora", metavar="DIR", default="corpora", help="the folder of corpora (default: corpora)")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each comparison")


def run(options: argparse.Namespace) -> int:
    known = _BENCHMARKS | _MEASURES
    if unknown := set(options.names) - set(known):
        raise InritsuError("bad_call", f"'{min(unknown)}' is not a benchmark. Choose from: {', '.join(known)}.")
    agreed = True
    for name in options.names or _BENCHMARKS:
        module = importlib.import_module(f"..bench.{known[name]}", __package__)
        for row in getattr(module, name)(options.corpora):
            if name in _MEASURES:
                interval = " ({:.2f}–{:.2f})".format(*row.interval) if row.interval else ""
                line = f"{row.measure}: {row.value:.3f}{interval}, of {row.items}"
                print(json.dumps(row._asdict()) if options.json else line, flush=True)
                continue
            ratio, agreed = row.peer_seconds / row.seconds, agreed and row.agrees
            verdict = f"{ratio:.2f}× as fast as" if ratio >= 1 else f"{1 / ratio:.2f}× the time of"
            line = f"{row.work}: {verdict} {row.peer} ({row.seconds:.3f} s and {row.peer_seconds:.3f} s); {row.check}"
            print(
                json.dumps({**row._asdict(), "ratio": ratio})
                if options.json
                else line + (" DISAGREES" if not row.agrees else ""),
                flush=True,
            )
    return DONE if agreed else SOME_FAILED
