"""Stage 4 of the English recipes: keep a copy of the acoustic model that the recipe's own models rest on."""

from __future__ import annotations

import shutil

from ...local import SHIPPED_PHONES
from ...utils.english.acoustic.model import AcousticModel
from ...utils.formats.atomic import atomic_path
from ...utils.workflow.job import Job


def main(job: Job) -> None:
    (source,) = job.inputs["own"] or [SHIPPED_PHONES]
    # A damaged file must stop the recipe here, and not be kept.
    AcousticModel(source)
    with atomic_path(job.output("model")) as scratch:
        shutil.copyfile(source, scratch)
