"""Stage 5: the best detector's log odds of a boundary at each gap."""

from __future__ import annotations

from ...utils.formats.arrays import read_arrays
from ...utils.formats.atomic import write_jsonl
from ...utils.learn.ensemble import Ensemble
from ...utils.mora.contour import contour_of
from ...utils.mora.cues import gap_features
from ...utils.workflow.job import Job, run_job
from .corpora import bunsetsu_boundaries, read_conditions
from .train_best import KIND


def main(job: Job) -> None:
    model, rows = Ensemble(read_arrays(job.input("model"), KIND)[1]), []
    for condition, recordings in read_conditions(job).items():
        for r in recordings:
            odds = (
                model.predict(gap_features(contour_of(r.tracks, r.timing))).round(3).tolist()
                if r.tracks and r.timing
                else []
            )
            reference = sorted(bunsetsu_boundaries(r, r.sentence)) if r.sentence else []
            rows.append({"id": r.id, "condition": condition, "reference": reference, "odds": odds})
    write_jsonl(job.output("odds"), rows)


if __name__ == "__main__":
    run_job(main)
