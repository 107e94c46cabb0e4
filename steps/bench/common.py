"""What the benchmarks share."""

from __future__ import annotations

import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from ...local.corpora import read_corpus
from ...local.experiment import Experiment
from ...utils.formats.utterance import Utterance
from ...utils.learn.splits import sample

T = TypeVar("T")


class Comparison(NamedTuple):
    work: str
    peer: str
    seconds: float
    peer_seconds: float
    # What was held against the peer's answer, and whether it agreed.
    check: str
    agrees: bool


def timed(work: Callable[[], T], repeats: int = 5) -> tuple[float, T]:
    """The least processor time of several runs, which leaves out compilation and other programs."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        answer = work()
        times.append(time.process_time() - started)
    return min(times), answer


def utterances(corpora: str, name: str, count: int) -> list[Utterance]:
    corpus = Experiment({"corpora": corpora}).corpus(name)
    items = read_corpus(corpus.reader, Path(corpus.root))
    return sample((item for item in items if isinstance(item, Utterance)), count, lambda u: u.id, "bench")
