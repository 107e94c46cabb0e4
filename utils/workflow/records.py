"""What each job leaves beside its log: its cost, and enough of what it was for another experiment to reuse it."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from ..errors import InritsuError
from ..formats.atomic import atomic_path, write_json
from ..formats.locate import file_hash, file_stamp
from ..formats.text import read_json
from .code import UNKNOWN, code_digest, step_digest
from .config import digest

SUFFIX = ".time.json"

_EXPERIMENTS = "exp"
_SHARED = "data"


@dataclass(frozen=True)
class Record:
    seconds: float = 0.0
    cpu_seconds: float = 0.0
    peak_megabytes: int = 0
    declared_megabytes: int | None = None
    # Equal for two jobs that would write the same. Empty outside an experiment.
    key: str = ""
    # The SHA-256 of each output, by its path within the experiment. Those under data/ have only their paths.
    outputs: dict[str, str] = field(default_factory=dict)
    # The `code_digest` of this job, and of every job of the experiment that led to it.
    code: list[str] = field(default_factory=list)
    reused_from: str | None = None
    # Each job of stages 1 to 3 that led to it, as its stage, its script and that one's `step_digest`.
    shared_code: list[str] = field(default_factory=list)
    versions: dict[str, str | None] = field(default_factory=dict)

    def save(self, log: Path) -> None:
        write_json(log.with_suffix(SUFFIX), asdict(self))

    @classmethod
    def read(cls, path: Path) -> Record:
        """A damaged record, like one of an earlier release, says nothing of its job."""
        with suppress(InritsuError, TypeError, AttributeError):
            known = {item.name for item in fields(cls)}
            return cls(**{name: value for name, value in read_json(path).items() if name in known})
        return cls()


def experiment_of(path: Path) -> Path | None:
    return Path(*path.parts[:2]) if path.parts[0] == _EXPERIMENTS else None


def job_key(
    rule: str, settings: Mapping[str, Any], inputs: Mapping[str, Sequence[Path]], outputs: Iterable[Path]
) -> str:
    """An experiment's files count by their contents. Those under data/ are shared, and count by name and date."""
    named = {
        name: [(_inside(path), file_hash(path)) if experiment_of(path) else (path, file_stamp(path)) for path in paths]
        for name, paths in inputs.items()
    }
    return digest(code_digest(), rule, settings, named, list(map(_inside, outputs)))


def output_hashes(outputs: Iterable[Path]) -> dict[str, str]:
    return {_inside(path): file_hash(path) for path in outputs}


def code_behind(experiment: Path, inputs: Iterable[Path]) -> list[str]:
    """For a job's record. An input that no record accounts for was made by code unknown."""
    makers = {
        output: record.code
        for record in map(Record.read, experiment.glob(f"*/log/*{SUFFIX}"))
        for output in record.outputs.items()
    }
    own = output_hashes(path for path in inputs if experiment_of(path))
    return sorted({code_digest(), *(code for output in own.items() for code in makers.get(output, [UNKNOWN]))})


def shared_code_behind(inputs: Iterable[Path]) -> list[str]:
    """For a job's record: that of the jobs which made its inputs."""
    paths = [path for path in inputs if path.parts[0] in (_EXPERIMENTS, _SHARED)]
    makers: dict[Path, list[str]] = {}
    for home in {Path(*path.parts[:2]) for path in paths}:
        inside = bool(experiment_of(home))
        # A shared job's log may lie beside its output.
        places = ("*/log",) if inside else ("log", "*/*")
        for file in sorted((own for place in places for own in home.glob(f"{place}/*{SUFFIX}")), key=os.path.getmtime):
            record = Record.read(file)
            makers |= {home / name if inside else Path(name): record.shared_code for name in record.outputs}
    return sorted({code for path in paths for code in makers.get(path, [shared_code(_stage_of(path), "", UNKNOWN)])})


def shared_code(stage: int, module: str, code: str) -> str:
    return f"{stage} {module} {code}"


def _stage_of(path: Path) -> int:
    return next((int(part[0]) for part in path.parts[2:] if re.match("[1-7]_", part)), 1)


def write_versions(directory: Path) -> None:
    """`version.json` of a recipe: what its jobs ran with. Where they differ, it has each value."""
    path, found = directory / "version.json", dict[str, set[str | None]]()
    records = list(map(Record.read, directory.glob(f"log/*{SUFFIX}")))
    # An earlier release kept them in that file alone.
    earlier = read_json(path) if path.is_file() and not all(record.versions for record in records) else {}
    for versions in (earlier, *(record.versions for record in records)):
        for name, value in versions.items():
            found.setdefault(name, set()).update(value.split(", ") if value else [None])
    write_json(path, {name: ", ".join(sorted(map(str, own))) if any(own) else None for name, own in found.items()})


def reuse(log: Path, key: str) -> Path | None:
    """Copy the outputs of the same job from another experiment, and return that one. Copies keep each whole."""
    experiment = experiment_of(log)
    assert experiment
    for other in _other_experiments(experiment):
        record = Record.read(other / _inside(log.with_suffix(SUFFIX)))
        # Its files may have been changed or deleted since.
        with suppress(FileNotFoundError):
            if record.key == key and all(file_hash(other / name) == sha for name, sha in record.outputs.items()):
                for name in record.outputs:
                    with atomic_path(experiment / name) as scratch:
                        shutil.copyfile(other / name, scratch)
                return other
    return None


def other_code_warning(directory: Path) -> str | None:
    """For one recipe of an experiment. Its tables speak for all that they rest on."""
    tables = directory / "log" / f"7_tables{SUFFIX}"
    finished = tables.is_file() and (directory / "7_tables" / "metrics.json").is_file()
    records = [Record.read(path) for path in ([tables] if finished else directory.glob(f"log/*{SUFFIX}"))]
    stage = min(_stale_stages(records), default=None)
    return _remake(directory, stage or 4) if stage or any(own.code != [code_digest()] for own in records) else None


def other_shared_code_warning(corpus: str) -> str | None:
    """For a run that stops before stage 4. The latest job of each stage speaks for it."""
    logs = sorted(Path(_SHARED, corpus).glob(f"log/*{SUFFIX}"), key=os.path.getmtime)
    records = list(map(Record.read, {path.name[0]: path for path in logs}.values()))
    stages = [*_stale_stages(records), *(1 for record in records if not record.shared_code)]
    return _remake(Path(_SHARED, corpus), min(stages)) if stages else None


def _stale_stages(records: Iterable[Record]) -> Iterator[int]:
    for stage, module, code in {tuple(own.split(" ")) for record in records for own in record.shared_code}:
        if code == UNKNOWN or code != step_digest(module):
            yield min(int(stage), 4)


def _remake(directory: Path, stage: int) -> str:
    return (
        f"{directory} was made, in whole or part, by other code than is now installed, or with other libraries "
        f"or models. To remake it, use --stage {stage}."
    )


def _other_experiments(experiment: Path) -> Iterator[Path]:
    return (path for path in sorted(experiment.parent.iterdir()) if path != experiment and path.is_dir())


def _inside(path: Path) -> str:
    return Path(*path.parts[2:]).as_posix()
