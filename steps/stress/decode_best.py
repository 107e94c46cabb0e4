"""Stage 5: the development words under every set of weights that stage 6 may choose."""

from __future__ import annotations

import numpy as np

from ...utils.formats.arrays import write_matrices
from ...utils.stress.detector import Detector
from ...utils.stress.paper.weights import weight_grid
from ...utils.workflow.job import Job, progress, run_job
from .corpora import read_tokens, usable


def main(job: Job) -> None:
    detector, grid = Detector.load(job.input("model")), weight_grid(job.settings["phi"])
    scores, stresses = {}, []
    for token in progress(usable(read_tokens(job), "dev"), "decoding"):
        odds, hypotheses = detector.evidence(*token.place)
        scores[token.id] = np.column_stack([odds, hypotheses.grid_scores(grid)])
        stresses.append(token.stress)
    write_matrices(job.output("scores"), scores, {"grid": grid.tolist(), "stresses": stresses})


if __name__ == "__main__":
    run_job(main)
