"""Stage 6: choose ρ, φ and the blend of rescorer and HSMM on the development words."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...utils.formats.arrays import read_matrices
from ...utils.formats.table import write_table
from ...utils.learn.choice import Choices, fit_weights
from ...utils.stress.detector import Detector
from ...utils.stress.paper.features import CUES
from ...utils.workflow.job import Job, run_job


def main(job: Job) -> None:
    header, scores = read_matrices(job.input("scores"))
    choices = Choices.of(list(scores.values()), header["stresses"])
    rows = []
    for column, weights in enumerate(header["grid"], 1):
        alone = choices.columns([column])
        loss = float(alone.losses(fit_weights(alone)).mean())
        rate = float(np.mean((alone.margins[:, :, 0] + alone.padding).max(axis=1) <= 0))
        rows.append({**dict(zip(CUES, weights, strict=True)), "rate": rate, "log_loss": loss})
    best = int(np.argmin([row["log_loss"] for row in rows]))
    blend = fit_weights(choices.columns([0, 1 + best])).tolist()
    write_table(job.output("search"), rows)
    replace(Detector.load(job.input("model")), weights=header["grid"][best], blend=blend).save(job.output("model"))


if __name__ == "__main__":
    run_job(main)
