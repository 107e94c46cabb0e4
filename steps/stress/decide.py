"""Stage 6: the finished detector on the test words, by the call that `inritsu stress` makes."""

from __future__ import annotations

from ...utils.formats.atomic import write_jsonl
from ...utils.stress.detector import Detector
from ...utils.workflow.job import Job, progress, run_job
from .corpora import decision, read_tokens


def main(job: Job) -> None:
    detector, rows = Detector.load(job.input("model")), []
    for token in progress([t for t in read_tokens(job) if t.split in ("test", "homograph") and t.accepted], "testing"):
        row = {**decision(token, None), "confidence": 0.0, "hsmm_correct": False}
        if token.heard:
            probabilities = detector.probabilities(*token.place)
            hsmm = detector.syllables.hypotheses(detector.syllables.frames(*token.place)).scores(detector.weights)
            row = decision(token, int(probabilities.argmax()))
            row |= {"confidence": float(probabilities.max()), "hsmm_correct": int(hsmm.argmax()) == token.stress}
        rows.append({**row, "training": job.wildcards["training"]})
    write_jsonl(job.output("decisions"), rows)


if __name__ == "__main__":
    run_job(main)
