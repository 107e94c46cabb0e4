"""How a running workflow tells `inritsu run` how far it is: lines on standard error, among Snakemake's own."""

from __future__ import annotations

import json
import logging
import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from .internals import job_counts

# Set by the reader. Without it, as under plain snakemake, nothing is written.
VARIABLE = "INRITSU_EVENTS"

UNCOUNTED = "uncounted"

_MARK = "inritsu-jobs "


class Jobs(NamedTuple):
    """Counts by rule. They grow when stage 1 has found how many shards there are."""

    done: dict[str, int]
    left: dict[str, int]


def parse_jobs(line: str) -> Jobs | None:
    return Jobs(*json.loads(line[len(_MARK) :])) if line.startswith(_MARK) else None


def announce_jobs(workflow: Any) -> None:
    """Call from the Snakefile."""
    if os.environ.get(VARIABLE):
        logging.getLogger("snakemake.logging").addHandler(_Announcer(workflow))


def announce(counts: Sequence[Mapping[str, int]] | None = None) -> None:
    """With no counts, it says only that there are jobs."""
    if os.environ.get(VARIABLE):
        os.write(2, f"\n{_MARK}{json.dumps(counts or [{}, {UNCOUNTED: 1}])}\n".encode())


class _Announcer(logging.Handler):
    def __init__(self, workflow: Any) -> None:
        super().__init__()
        self._workflow = workflow

    def emit(self, record: logging.LogRecord) -> None:
        if getattr(record, "event", None) in ("run_info", "progress"):
            announce(job_counts(self._workflow))
