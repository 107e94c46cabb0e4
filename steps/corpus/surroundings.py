"""The rooms and noises that a recipe's settings name, by split."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...local.corpora.surroundings import read_noise, read_room, sound_files
from ...utils.dsp.augment import Surroundings
from ...utils.workflow.job import Job
from .settings import Resource


@dataclass(frozen=True)
class _SurroundingsSettings:
    rooms: Resource | None
    noise: Resource | None
    # For "dev" and "test", parts of the names of the files that are kept for it.
    held_out_surroundings: dict[str, list[str]]


def read_surroundings(job: Job, split: str) -> Surroundings:
    settings = job.settings(_SurroundingsSettings)

    def files(folder: Resource | None) -> list[Path]:
        paths = sound_files(folder.path) if folder else []
        return [path for path in paths if split_of_sound(path, settings.held_out_surroundings) == split]

    return Surroundings(list(map(read_room, files(settings.rooms))), list(map(read_noise, files(settings.noise))))


def split_of_sound(path: Path, held_out: dict[str, list[str]]) -> str:
    return next((split for split in ("test", "dev") if any(part in path.stem for part in held_out[split])), "train")
