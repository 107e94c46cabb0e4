"""Stage 6: learn the scorer from the training split, and rate the test split on the corpus's own phones."""

from __future__ import annotations

from ...utils.formats.atomic import write_jsonl
from ...utils.gop.evidence import Examiner
from ...utils.gop.phone_hmms import PhoneHmms
from ...utils.gop.training import Rated, train_scorer
from ...utils.learn.ensemble import EnsembleSettings
from ...utils.stress.detector import Detector
from ...utils.workflow.job import Job, progress, run_job
from .corpora import rating_record, read_evidence


def main(job: Job) -> None:
    best, records = job.settings["best"], read_evidence(job.inputs["evidence"])
    examiner = Examiner(Detector.load(job.input("detector")), PhoneHmms.load(job.input("hmms")), best["skip_weight"])
    data = [
        Rated(r["evidence"], r["speaker"], r["native"], r["labels"])
        for r in records
        if r["evidence"] and r["split"] != "test"
    ]
    learners = {level: EnsembleSettings(**best[level]) for level in ("phone", "word", "sentence")}
    scorer = train_scorer(
        examiner, data, learners, job.settings["min_count"], best["flagged_share"], job.settings["seed"]
    )
    scorer.save(job.output("model"))
    rows = []
    for record in progress([record for record in records if record["split"] == "test"], "rating"):
        evidence, _ = record.pop("evidence"), record.pop("terms")
        rows.append(record | (rating_record(evidence, scorer.rate(evidence)) if evidence else {}))
    write_jsonl(job.output("ratings"), rows)


if __name__ == "__main__":
    run_job(main)
