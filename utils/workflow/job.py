"""The stage script's side of a rule: its files, settings, log and timing."""

from __future__ import annotations

import gc
import json
import logging
import os
import re
import resource
import sys
import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import cattrs

from ..errors import InritsuError
from ..learn.splits import Splitter, at_most
from . import code, records
from .records import Record, experiment_of
from .rules import is_forced

_PROGRESS_SECONDS = 20

T = TypeVar("T")


@dataclass(frozen=True)
class Limits:
    """The config's `limits`. A rule passes those that its job reads."""

    common_voice_clips: int | None = None
    stress_words: int | None = None
    framed_words: int | None = None
    learner_sentences: int | None = None
    phones_recordings: int | None = None
    japanese_sentences: int | None = None
    japanese_words: int | None = None
    japanese_copies: int | None = None


@dataclass(frozen=True)
class Job:
    inputs: dict[str, list[Path]]
    outputs: dict[str, list[Path]]
    wildcards: dict[str, str]
    # As the rule wrote them. Stage scripts read them through `settings`.
    given: Mapping[str, Any]

    def input(self, name: str) -> Path:
        return self.inputs[name][0]

    def output(self, name: str) -> Path:
        return self.outputs[name][0]

    def settings(self, record: type[T]) -> T:
        """The settings that a dataclass names, with its types."""
        return cattrs.structure(self.given, record)

    @cached_property
    def splitter(self) -> Splitter:
        return Splitter(**self.given["split"])

    @property
    def seed(self) -> int:
        return self.splitter.seed

    @property
    def allow_commands(self) -> bool:
        return self.given["allow_commands"]

    @property
    def threads(self) -> int:
        """Snakemake passes on the rule's own count this way."""
        return int(os.environ.get("OMP_NUM_THREADS", 1))

    @cached_property
    def limits(self) -> Limits:
        return Limits(**self.given["limits"])

    def limited(self, items: Sequence[T], limit: str, name: Callable[[T], object]) -> list[T]:
        """No more of the items than the config's `limits` allow under this key."""
        return at_most(items, self.given["limits"][limit], name, limit)


def run_job(main: Callable[[Job], None], arguments: Sequence[str]) -> None:
    """The arguments are those of `rules.step`."""
    files, settings, log = json.loads(arguments[0]), json.loads(arguments[1]), Path(arguments[2])
    megabytes, rule = arguments[3:]
    inputs, outputs = ({name: list(map(Path, paths)) for name, paths in files[side].items()} for side in ("in", "out"))
    recipe = log.parts[2] if experiment_of(log) else None
    logger = _start_logging(log, " ".join(filter(None, [recipe, log.stem, files["wildcards"].get("corpus")])))
    # A job holds millions of small records to its end, and the collector would search them again and again.
    gc.set_threshold(5000, 20, 1000)
    started = time.monotonic()
    try:
        record = _run_or_reuse(main, Job(inputs, outputs, files["wildcards"], settings), log, rule)
    except (InritsuError, OSError) as error:
        logger.error("error: %s", error)
        sys.exit(1)
    except Exception:
        logger.exception("error: this is a fault in Inritsu; please report it, with %s", log)
        sys.exit(1)
    usage = resource.getrusage(resource.RUSAGE_SELF)
    peak = _peak_megabytes(usage)
    declared = int(megabytes) if megabytes.isdecimal() else None
    if declared and peak > declared:
        remedy = f"On a cluster, lower `limits` or pass --set-resources {rule}:mem_mb=N."
        logger.warning("took %d MB, and declares %d. %s", peak, declared, remedy)
    seconds, cpu_seconds = round(time.monotonic() - started, 2), round(usage.ru_utime + usage.ru_stime, 2)
    record = replace(record, seconds=seconds, cpu_seconds=cpu_seconds, peak_megabytes=peak, declared_megabytes=declared)
    record.save(log)
    if recipe:
        records.write_versions(Path(*log.parts[:3]))


def _peak_megabytes(usage: resource.struct_rusage) -> int:
    """Linux's own `ru_maxrss` starts at the peak of the process that started this one."""
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text()):
            return round(int(found[1]) / 2**10)
    return round(usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def _run_or_reuse(main: Callable[[Job], None], job: Job, log: Path, rule: str) -> Record:
    inputs, outputs = ([path for paths in side.values() for path in paths] for side in (job.inputs, job.outputs))
    # A shard's list is no input of its rule, but stage 1 made it.
    shared = records.shared_code_behind([*inputs, *map(Path, [job.given["shard"]] if _has_shard_list(job) else [])])
    if not (experiment := experiment_of(log)):
        own = code.step_digest(main.__module__)
        main(job)
        stage = int(log.name[0]) if log.name[0].isdigit() else 1
        shared.append(records.shared_code(stage, main.__module__, own if _code_stood_still() else code.UNKNOWN))
        return Record(outputs={str(path): "" for paths in job.outputs.values() for path in paths}, shared_code=shared)
    key, versions, source = records.job_key(rule, job.given, job.inputs, outputs), code.versions(), None
    # Stage 7 is quick, and writes more files than it declares.
    if "_7_" not in rule and not is_forced(rule) and (source := records.reuse(log, key)):
        logging.getLogger("inritsu").warning("reused from %s", source)
    else:
        main(job)
    behind = records.code_behind(experiment, inputs)
    if not _code_stood_still():
        key, behind, versions = "", [*behind, code.UNKNOWN], versions | dict.fromkeys(("commit", "code"), code.UNKNOWN)
    return Record(
        key=key,
        outputs=records.output_hashes(outputs),
        code=behind,
        reused_from=source.name if source else None,
        shared_code=shared,
        versions=versions,
    )


def _has_shard_list(job: Job) -> bool:
    return isinstance(job.given.get("shard"), str) and job.given["shard"].endswith(".jsonl")


def _code_stood_still() -> bool:
    if not (still := code.is_as_loaded()):
        logging.getLogger("inritsu").warning("the code changed during the job, so no experiment will reuse it.")
    return still


def progress(items: Collection[T], what: str) -> Iterator[T]:
    """Yield the items, and say now and then how far the work is."""
    started = told = time.monotonic()
    for done, item in enumerate(items):
        if (now := time.monotonic()) - told > _PROGRESS_SECONDS:
            told, left = now, (now - started) * (len(items) - done) / max(done, 1)
            logging.getLogger("inritsu").warning("%s: %d of %d, about %.0f s left", what, done, len(items), left)
        yield item


class _EveryLine(logging.Formatter):
    """Jobs share the terminal, so each line says whose it is."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name

    def format(self, record: logging.LogRecord) -> str:
        return "\n".join(f"  [{self._name}] {line}" for line in super().format(record).splitlines())


def _start_logging(log: Path, name: str) -> logging.Logger:
    log.parent.mkdir(parents=True, exist_ok=True)
    to_file, to_terminal = logging.FileHandler(log, "w", "utf-8"), logging.StreamHandler()
    to_file.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    to_terminal.setFormatter(_EveryLine(name))
    to_terminal.setLevel(logging.WARNING)
    logger = logging.getLogger("inritsu")
    logger.setLevel(logging.INFO)
    logger.handlers, logger.propagate = [to_file, to_terminal], False
    return logger
