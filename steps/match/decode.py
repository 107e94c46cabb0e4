"""Stage 5: every judge's evidence on every pair."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.text import read_json
from ...utils.match.judge import agreement
from ...utils.match.paper.dp import Take, distances
from ...utils.stress.detector import Detector
from ...utils.stress.paper.syllable_models import SyllableModels
from ...utils.workflow.job import Job, progress, run_job
from .make_pairs import places, read_pairs


def main(job: Job) -> None:
    pairs, recordings = read_pairs(job.input("pairs"))
    variances, detector = np.array(read_json(job.input("variances"))), Detector.load(job.input("detector"))
    paper = dict(zip(job.settings["words"], map(SyllableModels.load, job.inputs["paper"]), strict=True))
    for pair in progress(pairs, "pairs"):
        if takes := places(pair, recordings):
            first, second = (Take.of(*place) for place in takes)
            pair["distances"] = distances(first, second, variances)
            pair["agreement"] = agreement(*(detector.probabilities(*place) for place in takes))
            # As in the paper, the HMMs are those of the speaker of the model take.
            models = paper.get(pair["model_corpus"]) or next(iter(paper.values()))
            with suppress(InritsuError):
                found = {int(models.hypotheses(models.frames(*place)).scores().argmax()) for place in takes}
                pair["hmm"] = len(found) == 1
    write_jsonl(job.output("scores"), pairs)


if __name__ == "__main__":
    run_job(main)
