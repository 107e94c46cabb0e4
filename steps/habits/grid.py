"""Stage 6: one training speaker's models on every test speaker, under all 208 sets of weights."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ...utils.errors import InritsuError
from ...utils.formats.arrays import write_matrices
from ...utils.stress.paper.syllable_models import SyllableModels
from ...utils.stress.paper.weights import weight_grid
from ...utils.workflow.job import Job, progress, run_job
from .speakers import read_speakers


def main(job: Job) -> None:
    models, grid, training = (
        [SyllableModels.load(p) for p in job.inputs["models"]],
        weight_grid(),
        job.wildcards["corpus"],
    )
    # As in the paper, a training speaker is tested on the other's models only.
    speakers = [speaker for speaker in read_speakers(job) if speaker.corpus != training]
    counts = {speaker.name: np.zeros((len(models), len(grid))) for speaker in speakers}
    for name, token in progress([(speaker.name, token) for speaker in speakers for token in speaker.tokens], "words"):
        # A word that cannot be decoded is wrong under every set of weights.
        with suppress(InritsuError):
            frames = models[0].frames(*token.place)
            counts[name] += [
                model.hypotheses(frames).grid_scores(grid).argmax(axis=0) == token.stress for model in models
            ]
    about = {speaker.name: {"group": speaker.group, "words": len(speaker.tokens)} for speaker in speakers}
    header = {"training": training, "schemes": [model.scheme for model in models], "speakers": about}
    write_matrices(job.output("counts"), counts, header)


if __name__ == "__main__":
    run_job(main)
