"""Stage 6: learn the rater from the training speakers, and choose its thresholds on the development speakers."""

from __future__ import annotations

from dataclasses import asdict

import numpy as np

from ...utils.english.follower import Follower
from ...utils.english.reading import ReadingWeights
from ...utils.formats.atomic import write_json
from ...utils.gop.examples import Example
from ...utils.gop.human_ratings import WRONG_PHONE
from ...utils.gop.rater import Rater
from ...utils.gop.scorer import Scorer
from ...utils.gop.training import RaterSettings, train_rater
from ...utils.learn.ensemble import EnsembleSettings
from ...utils.learn.statistics import best_f_threshold
from ...utils.stress.detector import Detector
from ...utils.workflow.job import Job, run_job
from .network_data import read_network
from .stored_examples import read_examples


def main(job: Job) -> None:
    best, examples = job.settings["best"], read_examples(job.inputs["evidence"])
    settings = RaterSettings(
        **{level: EnsembleSettings(**best[level]) for level in ("errors", "phone", "word", "sentence")},
        **{share: best[share] for share in ("accused_share", "added_share", "flagged_share")},
        learner_error_weight=best["learner_error_weight"],
        seed=job.settings["seed"],
    )
    rater = train_rater(examples["train"], examples["dev"], settings)
    follower = Follower(read_network(job.inputs["networks"]), ReadingWeights(**job.settings["reading"]))
    Scorer(follower, Detector.load(job.input("detector")), rater).save(job.output("model"))
    learners = {split: [e for e in found if e.truth.kind == "learner"] for split, found in examples.items()}
    error_score = _error_score(rater, learners["dev"] or learners["train"])
    write_json(job.output("choices"), {**asdict(rater.thresholds), "error_score": error_score})


def _error_score(rater: Rater, learners: list[Example]) -> float:
    """The score under which a phone is best taken for one that the raters marked wrong."""
    scores = np.concatenate([[], *(rater.rate(example.evidence, {}).phones for example in learners)])
    ratings = np.concatenate([[], *(example.phone_ratings() for example in learners)])
    rated = np.isfinite(ratings)
    return -best_f_threshold(-scores[rated], ratings[rated] < WRONG_PHONE)


if __name__ == "__main__":
    run_job(main)
