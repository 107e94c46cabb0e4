"""What the benchmarks share."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from ...local.corpora import read_corpus
from ...local.experiment import Experiment
from ...utils.formats.utterance import Utterance
from ...utils.learn import statistics
from ...utils.learn.splits import Splitter, sample

T = TypeVar("T")


class Comparison(NamedTuple):
    work: str
    peer: str
    seconds: float
    peer_seconds: float
    # What was held against the peer's answer, and whether it agreed.
    check: str
    agrees: bool


class Figure(NamedTuple):
    """A measure of the shipped models that no recipe makes."""

    measure: str
    value: float
    items: int
    interval: tuple[float, float] | None = None


def rate(measure: str, outcomes: Sequence[bool]) -> Figure:
    found = statistics.rate(outcomes)
    return Figure(measure, found["rate"], found["total"], (found["low"], found["high"]))


def timed(work: Callable[[], T], repeats: int = 5) -> tuple[float, T]:
    """The least processor time of several runs, which leaves out compilation and other programs."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        answer = work()
        times.append(time.process_time() - started)
    return min(times), answer


def utterances(corpora: str, name: str, count: int | None) -> list[Utterance]:
    corpus = Experiment({"corpora": corpora}).corpus(name)
    items = read_corpus(corpus.reader, Path(corpus.root))
    return sample((item for item in items if isinstance(item, Utterance)), count, lambda u: u.id, "bench")


def held_out(corpora: str, name: str, split: str | None, *, by_speaker: bool) -> list[Utterance]:
    """A split as the recipes make it by default, in a fixed random order."""
    config = Experiment({"corpora": corpora}).config
    splitter = Splitter(**config["split"], seed=config["seed"])
    return [
        u
        for u in utterances(corpora, name, None)
        if split in (None, splitter.of_speaker(u.speaker, u.labels.split) if by_speaker else splitter.of(u.text))
    ]
