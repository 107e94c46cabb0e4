"""What made `results/`: `./run.sh publish` runs `python -m MODULE EXP RESULTS`, and copies what it prints."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import cattrs

from ...local import DEFAULT_RECIPES, RECIPES
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_json, write_lines
from ...utils.formats.locate import file_hash
from ...utils.formats.text import read_json
from ...utils.workflow.config import read_yaml
from ...utils.workflow.parallel import core_count
from ...utils.workflow.records import SUFFIX, Record

_SHARED_PARTS = {
    "1_synthesise": "synthetic Japanese speech",
    "2_features": "pitch, power and cepstra",
    "2_vocoder": "the accent paper's features",
    "3_align": "English alignment",
    "3_degraded": "Japanese recordings in rooms and noise",
    "3_moras": "Japanese alignment",
    "3_pairs": "pairs of takes",
    "3_speech": "decoding the training speech",
    "3_piper": "synthetic English speech",
}
# The recipes that are published together, by the file that records their run. They may also be published apart.
_ALL = "run.json"
_APART = {
    "stress-run.json": ["stress", "match"],
    "habits-run.json": ["habits"],
    "gop-run.json": ["gop"],
    "mora-run.json": ["mora"],
    "accent-run.json": ["accent"],
}
_RUNS = {_ALL: DEFAULT_RECIPES, **_APART, "phones-run.json": ["phones"]}


class _Job(NamedTuple):
    part: str
    record: Record
    ended: float


@dataclass(frozen=True)
class Part:
    name: str
    jobs: int
    core_minutes: float
    largest_megabytes: int


@dataclass(frozen=True)
class RunRecord:
    commit: str
    code: str
    started: str
    # By the clock, from the start of the first job to the end of the last.
    minutes: float
    cores: int
    core_minutes: float
    parts: list[Part]
    # Less the time in which no job ran, as between two calls.
    busy_minutes: float | None = None
    # What the command had besides the recipes and the corpora.
    options: str = ""
    # The start of the SHA-256 of the `phones` model that its English recipes ran on, or that it trained.
    phones: str | None = None


def run_record(experiment: Path, recipes: Sequence[str] = DEFAULT_RECIPES) -> RunRecord:
    """Raises unless one state of the code made all the recipes, and no job was copied from another experiment.

    There may be several commits, since the rater is shipped in one before the other recipes are tested with it.
    """
    for recipe in recipes:
        if not _is_finished(experiment / recipe):
            raise InritsuError("missing_file", f"{experiment / recipe} is not finished. Run all the recipes first.")
    own = [_job(recipe, path) for recipe in sorted(recipes) for path in (experiment / recipe).glob(f"log/*{SUFFIX}")]
    named = (str(read_json(experiment / recipe / "version.json")["commit"]) for recipe in recipes)
    commits = sorted({commit for own in named for commit in own.split(", ")})
    codes = {code for job in own for code in job.record.code or ["unknown"]}
    if len(codes) > 1 or any(commit in ("None", "unknown") or commit.endswith("-dirty") for commit in commits):
        remedy = "Commit, and run in a new folder."
        raise InritsuError("bad_call", f"{experiment} was made by uncommitted or by changing code. {remedy}")
    if any(job.record.reused_from for job in own):
        raise InritsuError("bad_call", f"{experiment} reuses another experiment's jobs. Run in a new folder.")
    cached = sorted((experiment.absolute().parent.parent / "data").rglob(f"*{SUFFIX}"), key=lambda path: path.name)
    jobs = [*(_job(_shared_part(path), path) for path in cached), *own]
    started = min(job.ended - job.record.seconds for job in jobs)
    parts = [_part(name, jobs) for name in dict.fromkeys(job.part for job in jobs)]
    return RunRecord(
        commit=", ".join(commits),
        code=min(codes),
        started=datetime.fromtimestamp(started, UTC).strftime("%Y-%m-%d %H:%M UTC"),
        minutes=round((max(job.ended for job in jobs) - started) / 60, 1),
        cores=core_count(),
        core_minutes=round(sum(job.record.cpu_seconds for job in jobs) / 60, 1),
        parts=parts,
        busy_minutes=round(_busy_seconds(jobs) / 60, 1),
        options=_options(experiment / "gop" / "config.yaml") if "gop" in recipes else "",
        phones=_phones_hash(experiment, recipes),
    )


def _phones_hash(experiment: Path, recipes: Sequence[str]) -> str | None:
    models = [path for recipe in recipes for path in (experiment / recipe).glob("*/phones.onnx")]
    if len(hashes := {file_hash(path)[:12] for path in models}) > 1:
        raise InritsuError("bad_call", f"{experiment} ran on more than one phones model. Run in a new folder.")
    return min(hashes, default=None)


def _options(config: Path) -> str:
    detector = config.is_file() and read_yaml(config)["gop"]["detector"]
    return f" --set gop.detector={detector}" if detector else ""


def _is_finished(directory: Path) -> bool:
    return (directory / "7_tables" / "metrics.json").is_file()


def _busy_seconds(jobs: Sequence[_Job]) -> float:
    busy = reached = 0.0
    for start, end in sorted((job.ended - job.record.seconds, job.ended) for job in jobs):
        busy, reached = busy + max(end - max(start, reached), 0), max(end, reached)
    return busy


def _job(part: str, path: Path) -> _Job:
    return _Job(part, Record.read(path), path.stat().st_mtime)


def _shared_part(path: Path) -> str:
    return _SHARED_PARTS.get(path.name.removesuffix(SUFFIX).partition("-")[0], "the rest of stages 1–3")


def _part(name: str, jobs: list[_Job]) -> Part:
    records = [job.record for job in jobs if job.part == name]
    minutes = sum(record.cpu_seconds for record in records) / 60
    return Part(name, len(records), round(minutes, 1), max(record.peak_megabytes for record in records))


def write_run_records(experiment: Path, results: Path) -> list[str]:
    """Returns the recipes to publish: those of each of `_RUNS` that has begun. All six replace any that were apart."""
    begun = {name: own for name, own in _RUNS.items() if any(_is_finished(experiment / recipe) for recipe in own)}
    whole = all(_is_finished(experiment / recipe) for recipe in DEFAULT_RECIPES)
    begun = {name: own for name, own in begun.items() if name not in (_APART if whole else [_ALL])}
    runs = {name: run_record(experiment, recipes) for name, recipes in (begun or _RUNS).items()}
    for name in _APART if whole else ():
        (results / name).unlink(missing_ok=True)
    apart = [recipe for name, own in _APART.items() if name in runs or (results / name).is_file() for recipe in own]
    if set(apart) == set(DEFAULT_RECIPES):
        (results / _ALL).unlink(missing_ok=True)
    lines = ["# Results", "", " · ".join(f"[{r}]({r}/README.md)" for r in RECIPES) + " · [shipped models](pretrained)"]
    for name, recipes in _RUNS.items():
        if name in runs:
            write_json(results / name, asdict(runs[name]))
        if (results / name).is_file():
            lines += _described(
                recipes, cattrs.structure(read_json(results / name), RunRecord), apart if name == _ALL else []
            )
    write_lines(results / "README.md", lines)
    return [recipe for name in runs for recipe in _RUNS[name]]


def _described(recipes: Sequence[str], run: RunRecord, apart: Sequence[str]) -> list[str]:
    """`apart` are those of the recipes whose results now come from a later run."""
    named = "" if recipes == DEFAULT_RECIPES else f" {' '.join(recipes)}"
    command = f"./run.sh{named} --corpora corpora{run.options}"
    model = f", with the `phones` model `{run.phones}`" if run.phones else ""
    commits = [f"`{commit}`" for commit in run.commit.split(", ")]
    at = f"commit {commits[0]}" if len(commits) == 1 else f"commits {' and '.join(commits)}, which have the same code"
    return [
        "",
        f"## {', '.join(recipe for recipe in recipes if recipe not in apart)}",
        "",
        f"From `{command}` at {at}{model}, begun {run.started}. Its jobs took "
        f"{run.busy_minutes or run.minutes:.0f} minutes on {run.cores} cores, "
        f"and {run.core_minutes:.0f} of processor time.",
        "",
        "| Part | Jobs | Core-minutes | Largest job, MB |",
        "|---|---|---|---|",
        *(f"| {part.name} | {part.jobs} | {part.core_minutes} | {part.largest_megabytes} |" for part in run.parts),
    ]


if __name__ == "__main__":
    try:
        print(*write_run_records(Path(sys.argv[1]), Path(sys.argv[2])))
    except InritsuError as error:
        sys.exit(f"error: {error}")
