"""Stage 6: one shard of the tests, by the code that `inritsu score` runs."""

from __future__ import annotations

from dataclasses import asdict, dataclass

from ...local import SHIPPED_STRESS
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.gop.loading import load_scorer
from ...utils.gop.scorer import Scorer
from ...utils.workflow.job import Job
from ..corpus.english import lexicon_of
from .check_cases import CORPUS_PHONES, check_cases
from .corpora import read_splits, this_shard
from .hearing import hearings, scene_of
from .scored import Scored
from .speak import read_spoken


@dataclass(frozen=True)
class Settings:
    checks: int


def main(job: Job) -> None:
    scorer, lexicon = load_scorer(job.input("model"), job.input("acoustic_model"), SHIPPED_STRESS), lexicon_of(job)
    assert isinstance(scorer, Scorer)
    test, trained_on = read_splits(job)["test"], scorer.examiner.acoustic_model.description.speakers
    cases = [*check_cases(test, lexicon, job.settings(Settings).checks, trained_on), *read_spoken(job.inputs["spoken"])]
    rows = []
    for case, hearing in hearings(this_shard(job, cases), scene_of(job, "test", test), scorer.decoder):
        try:
            entries = case.rated_entries(lexicon) if case.truth.kind == CORPUS_PHONES else case.entries(lexicon)
            assessment = scorer.assess(hearing()[0], entries)
            rows.append(Scored(case.truth, "text_mismatch" if assessment.mismatch else "ok", assessment))
        except InritsuError as error:
            rows.append(Scored(case.truth, error.status, None))
    write_jsonl(job.output("ratings"), map(asdict, rows))
