"""Stage 4: the best boundary detector, on continuous pitch, power and timing."""

from __future__ import annotations

import numpy as np

from ...utils.formats.arrays import write_arrays
from ...utils.japanese.recording import heard
from ...utils.learn.ensemble import EnsembleSettings, fit_ensemble
from ...utils.mora.contour import contour_of
from ...utils.mora.cues import gap_features
from ...utils.workflow.job import Job, run_job
from .corpora import CLOSED, bunsetsu_boundaries, read_conditions

KIND = "mora boundary model"


def main(job: Job) -> None:
    features, targets = [], []
    for recording, sentence, timing, tracks in heard(read_conditions(job)[CLOSED]):
        features.append(gap_features(contour_of(tracks, timing)))
        targets.append(np.isin(np.arange(1, len(sentence.moras)), list(bunsetsu_boundaries(recording, sentence))))
    settings, seed = EnsembleSettings(**job.settings["learner"]), job.settings["split"]["seed"]
    model = fit_ensemble(np.vstack(features), np.concatenate(targets), settings, seed)
    write_arrays(job.output("model"), KIND, {"features": job.settings["features"]}, model.arrays)


if __name__ == "__main__":
    run_job(main)
