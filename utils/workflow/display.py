"""A run's progress, stage by stage: bars on a terminal, and plain lines elsewhere."""

from __future__ import annotations

import re
import shutil
import time
from collections.abc import Callable, Mapping
from typing import TextIO

from .events import UNCOUNTED, Jobs

STAGES = ("data", "features", "align", "train", "decode", "weights", "tables")

_BAR_WIDTH = 24
_QUIET_SECONDS, _USUAL_SECONDS = 60, 10
# Before this share of the work is done, any estimate rests on too few jobs.
_LEAST_SHARE_TO_ESTIMATE = 0.04


class Display:
    def __init__(self, stream: TextIO, costs: Mapping[str, float], clock: Callable[[], float] = time.monotonic) -> None:
        """`costs` are the usual seconds of a job of each rule. Only their ratios count."""
        self._stream, self._costs, self._clock = stream, costs, clock
        self._jobs = Jobs({}, {})
        self._started = self._told = self._changed = clock()
        self._drawn = 0
        self._finished: set[int] = set()

    @property
    def has_jobs(self) -> bool:
        return bool(self._stages()) or UNCOUNTED in self._jobs.left

    def update(self, jobs: Jobs) -> None:
        if self.has_jobs and UNCOUNTED in jobs.left:
            return
        if not self.has_jobs:
            self._started = self._clock()
        self._jobs, self._changed = jobs, self._clock()
        self.tick()

    def say(self, message: str) -> None:
        self._erase()
        print(message, file=self._stream, flush=True)
        self.tick()

    def tick(self) -> None:
        stages = self._stages()
        if self._stream.isatty():
            bars = [_bar(stage, *counts) for stage, counts in stages.items()]
            self._draw([*bars, self._times()] if bars else [])
            return
        ended = [stage for stage, (done, total) in stages.items() if done == total and stage not in self._finished]
        lines = [f"stage {stage} {STAGES[stage - 1]}: {stages[stage][1]} done" for stage in ended]
        if stages and not lines and self._clock() - self._told >= _QUIET_SECONDS:
            lines = ["{} of {} jobs done".format(*map(sum, zip(*stages.values(), strict=True)))]
        for line in lines:
            print(f"{line}; {self._times()}", file=self._stream, flush=True)
            self._told = self._clock()
        self._finished.update(ended)

    def _stages(self) -> dict[int, tuple[int, int]]:
        """The jobs done, and in all. A rule's name carries its stage."""
        counts: dict[int, tuple[int, int]] = {}
        for rule in {*self._jobs.done, *self._jobs.left}:
            if found := re.search("_([1-7])_", rule):
                done, total = counts.get(int(found[1]), (0, 0))
                own = self._jobs.done.get(rule, 0)
                counts[int(found[1])] = done + own, total + own + self._jobs.left.get(rule, 0)
        return dict(sorted(counts.items()))

    def _times(self) -> str:
        done, left = (
            sum(count * self._costs.get(rule, _USUAL_SECONDS) for rule, count in counts.items() if rule != "all")
            for counts in self._jobs
        )
        spent = f"{_clock_time(self._clock() - self._started)} so far"
        if not left or done <= _LEAST_SHARE_TO_ESTIMATE * left:
            return spent
        seconds = (self._changed - self._started) * left / done
        # A long job must not count down to nothing.
        return f"{spent}, about {_rough(max(seconds - (self._clock() - self._changed), seconds / 2))} left"

    def _draw(self, lines: list[str]) -> None:
        self._erase()
        width = shutil.get_terminal_size().columns - 1
        self._stream.write("".join(f"{line[:width]}\n" for line in lines))
        self._stream.flush()
        self._drawn = len(lines)

    def _erase(self) -> None:
        if self._drawn:
            self._stream.write(f"\x1b[{self._drawn}F\x1b[J")
        self._drawn = 0


def _bar(stage: int, done: int, total: int) -> str:
    filled = _BAR_WIDTH * done // total
    return f"{stage} {STAGES[stage - 1]:<8} [{'#' * filled:-<{_BAR_WIDTH}}] {done}/{total}"


def _clock_time(seconds: float) -> str:
    return f"{int(seconds // 60)}:{int(seconds % 60):02d}"


def _rough(seconds: float) -> str:
    return f"{max(round(seconds / 10), 1) * 10} s" if seconds < 55 else f"{round(seconds / 60)} min"
