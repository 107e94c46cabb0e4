"""What each job leaves beside its log: its cost, and enough of what it was for another experiment to reuse it."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import InritsuError
from ..formats.atomic import atomic_path, write_json
from ..formats.locate import file_hash, file_stamp
from ..formats.text import read_json
from .config import digest

SUFFIX = ".time.json"

_EXPERIMENTS = "exp"
_PACKAGE = Path(__file__).resolve().parents[2]
# All that a stage's result can depend on. The commands' own front ends are not.
_CODE = ("utils/**/*.py", "steps/**/*.py", "local/**/*.py", "conf/questions/*", "results/pretrained/gop-format2.npz")
_FRONT_ENDS = ("cli", "web", "bench", "feedback")


@dataclass(frozen=True)
class Record:
    seconds: float = 0.0
    cpu_seconds: float = 0.0
    peak_megabytes: int = 0
    declared_megabytes: int | None = None
    # Equal for two jobs that would write the same. Empty outside an experiment.
    key: str = ""
    # The SHA-256 of each output, by its path within the experiment.
    outputs: dict[str, str] = field(default_factory=dict)
    # The `code_digest` of this job, and of every job of the experiment that led to it.
    code: list[str] = field(default_factory=list)
    reused_from: str | None = None

    def save(self, log: Path) -> None:
        write_json(log.with_suffix(SUFFIX), asdict(self))

    @classmethod
    def read(cls, path: Path) -> Record:
        """A damaged record, like one of an earlier release, says nothing of its job."""
        with suppress(InritsuError, TypeError, AttributeError):
            known = {item.name for item in fields(cls)}
            return cls(**{name: value for name, value in read_json(path).items() if name in known})
        return cls()


@cache
def code_digest() -> str:
    paths = sorted(path for pattern in _CODE for path in _PACKAGE.glob(pattern) if path.parent.name not in _FRONT_ENDS)
    return digest([(path.relative_to(_PACKAGE).as_posix(), file_hash(path)) for path in paths])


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
    return sorted({code_digest(), *(code for output in own.items() for code in makers.get(output, ["unknown"]))})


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
    if all(record.code == [code_digest()] for record in records):
        return None
    return f"{directory} was made, in whole or part, by other code than is now installed. To remake it, use --stage 4."


def _other_experiments(experiment: Path) -> Iterator[Path]:
    return (path for path in sorted(experiment.parent.iterdir()) if path != experiment and path.is_dir())


def _inside(path: Path) -> str:
    return Path(*path.parts[2:]).as_posix()
