"""The training loop, in rounds. It resumes from its checkpoint to the very result of an unbroken run."""

from __future__ import annotations

import logging
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from itertools import repeat
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..errors import InritsuError
from ..formats.arrays import read_arrays, write_arrays
from ..learn.splits import generator
from .batches import Batch, Batcher

if TYPE_CHECKING:
    from .network import Trainer

_KIND = "training checkpoint"
_ROUND_BATCHES = 25
_POINTS = 40
_WARM_UP_SHARE = 0.04
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Schedule:
    # Of speech drawn in all, however much there is.
    hours: float = 31.0
    batch_seconds: float = 20.0
    checkpoint_seconds: float = 120.0


@dataclass(frozen=True)
class CurvePoint:
    """Mean losses: of the augmented batches since the last point, and of plain development speech."""

    hours: float
    train_states: float
    train_ctc: float
    dev_states: float | None
    dev_ctc: float | None


class Checkpoint(NamedTuple):
    path: Path
    # Names the settings and data. A checkpoint of others is not resumed.
    key: str


def train(
    trainer: Trainer, batcher: Batcher, dev: Sequence[Batch], schedule: Schedule, checkpoint: Checkpoint, threads: int
) -> list[CurvePoint]:
    seconds = _ROUND_BATCHES * schedule.batch_seconds
    rounds = max(round(schedule.hours * 3600 / seconds), 1)
    first, curve, recent = _resumed(trainer, checkpoint)
    if first:
        _log.warning("resuming at %d%% from %s", 100 * first // rounds, checkpoint.path)
    started = saved = time.monotonic()
    with ThreadPoolExecutor(threads) as pool:
        for number in range(first, rounds):
            groups = batcher.round(number, seconds, schedule.batch_seconds)
            # The whole round is augmented first, or that would compete with the network for the cores.
            for index, batch in enumerate(list(pool.map(batcher.batch, groups, repeat(number), range(len(groups))))):
                share = rate_share((number + (index + 0.5) / len(groups)) / rounds)
                recent.append(list(trainer.step(batch, share, int(generator(number, index).integers(2**31)))))
            done, now = number + 1, time.monotonic()
            if recent and done * _POINTS // rounds > number * _POINTS // rounds:
                curve.append(_point(trainer, done * seconds / 3600, recent, dev))
                recent = []
                left = (now - started) / (done - first) * (rounds - done) / 60
                loss = curve[-1].train_states + curve[-1].train_ctc
                _log.warning("training: %d%%, loss %.3f, about %.0f min left", 100 * done // rounds, loss, left)
            if now - saved >= schedule.checkpoint_seconds:
                header = {"key": checkpoint.key, "rounds": done, "curve": list(map(asdict, curve)), "recent": recent}
                write_arrays(checkpoint.path, _KIND, header, trainer.state(), compress=False)
                saved = now
    return curve


def rate_share(done: float) -> float:
    """Of the peak learning rate: up in a straight line, and then down to nothing."""
    return min(done / _WARM_UP_SHARE, (1 - done) / (1 - _WARM_UP_SHARE))


def _point(trainer: Trainer, hours: float, recent: list[list[float]], dev: Sequence[Batch]) -> CurvePoint:
    states, ctc = np.mean(recent, axis=0).tolist()
    if not np.isfinite(states + ctc):
        raise InritsuError("run_failed", "the loss is no longer finite. Lower the rates under phones.network.")
    dev_states, dev_ctc = np.mean(list(map(trainer.evaluate, dev)), axis=0).tolist() if dev else (None, None)
    return CurvePoint(round(hours, 3), states, ctc, dev_states, dev_ctc)


def _resumed(trainer: Trainer, checkpoint: Checkpoint) -> tuple[int, list[CurvePoint], list[list[float]]]:
    """The rounds done, the curve so far, and the losses since its last point."""
    if not checkpoint.path.is_file():
        return 0, [], []
    try:
        header, arrays = read_arrays(checkpoint.path, _KIND)
    except InritsuError:
        header = {"key": None}
    if header["key"] != checkpoint.key:
        _log.warning("starting afresh: %s is damaged, or of other settings, data or code", checkpoint.path)
        return 0, [], []
    trainer.restore(arrays)
    return header["rounds"], [CurvePoint(**point) for point in header["curve"]], header["recent"]
