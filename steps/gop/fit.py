"""Stage 6: learn the rater from the training speakers, and choose its thresholds on the development speakers."""

from __future__ import annotations

from dataclasses import asdict

from ...utils.english.follower import Follower
from ...utils.english.reading_graph import ReadingWeights
from ...utils.formats.atomic import write_json
from ...utils.gop.scorer import Scorer
from ...utils.gop.thresholds import Caution
from ...utils.gop.training import RaterSettings, train_rater
from ...utils.learn.ensemble import EnsembleSettings
from ...utils.stress.detector import Detector
from ...utils.workflow.job import Job, run_job
from .network_data import read_network
from .stored_examples import read_examples


def main(job: Job) -> None:
    best, examples = job.settings["best"], read_examples(job.inputs["evidence"])
    settings = RaterSettings(
        errors=EnsembleSettings(**best["errors"]),
        phone=EnsembleSettings(**best["phone"]),
        word=EnsembleSettings(**best["word"]),
        sentence=EnsembleSettings(**best["sentence"]),
        caution=Caution(best["accused_share"], best["added_share"], best["flagged_share"], best["skipped_odds"]),
        learner_error_weight=best["learner_error_weight"],
        seed=job.settings["seed"],
    )
    rater, error_score = train_rater(examples["train"], examples["dev"], settings)
    follower = Follower(read_network(job.inputs["networks"]), ReadingWeights(**job.settings["reading"]))
    Scorer(follower, Detector.load(job.input("detector")), rater).save(job.output("model"))
    write_json(job.output("choices"), {**asdict(rater.thresholds), "error_score": error_score})


if __name__ == "__main__":
    run_job(main)
