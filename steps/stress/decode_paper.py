"""Stage 5: one of the paper's models on every speaker's training and unseen words."""

from __future__ import annotations

from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.stress.paper.syllable_models import SyllableModels
from ...utils.workflow.job import Job, progress
from .corpora import read_tokens
from .rows import Found, word_of


def main(job: Job) -> None:
    models, rows = SyllableModels.load(job.input("model")), []
    for token in progress([t for t in read_tokens(job) if t.split in ("train", "test", "homograph")], "decoding"):
        try:
            detected = int(models.hypotheses(models.frames(*token.place)).scores().argmax()) + 1
        except InritsuError:
            detected = 0
        found = Found(detected=detected, correct=detected == token.stress + 1)
        rows.append({**word_of(token), **found, "scheme": models.scheme, "training": job.wildcards["corpus"]})
    write_jsonl(job.output("decisions"), rows)
