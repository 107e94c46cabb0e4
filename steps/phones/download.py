"""Stage 1: get the encoder and the voices, so that a failed download stops the run before the long stages."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...utils.english.piper import voice_files
from ...utils.formats.atomic import write_json
from ...utils.hub import Pretrained
from ...utils.workflow.job import Job

VOICES_SETTING = "phones.piper.source"


@dataclass(frozen=True)
class Settings:
    encoder: Pretrained
    source: Pretrained
    voices: list[str]


def main(job: Job) -> None:
    settings = job.settings(Settings)
    voices = {name: str(voice_files(settings.source, name, VOICES_SETTING)[0]) for name in settings.voices}
    write_json(job.output("listing"), {"encoder": str(encoder_folder(settings.encoder)), **voices})


def encoder_folder(encoder: Pretrained) -> Path:
    encoder.file("config.json", "phones.encoder")
    return encoder.file("model.safetensors", "phones.encoder").parent
