"""Stage 6: one shard of the tests, by the route that `inritsu score` takes: audio, text and our own lexicon."""

from __future__ import annotations

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.gop.cases import Case, cut_words, some, with_unspoken_word, with_wrong_text
from ...utils.gop.scorer import Scorer
from ...utils.workflow.job import Job, progress, run_job
from .corpora import describe, lexicon_of, rating_record, read_cases, this_shard


def main(job: Job) -> None:
    scorer, lexicon, rows = Scorer.load(job.input("model")), lexicon_of(job), []
    for case in progress(this_shard(job, _cases(job)), "scoring"):
        try:
            samples = case.samples(job.settings["allow_commands"])
            evidence, _ = scorer.examine(samples, case.entries(lexicon, corpus_phones=False))
            rows.append(describe(case) | rating_record(evidence, scorer.rate(evidence)))
        except InritsuError as error:
            rows.append(describe(case) | {"status": error.status, "message": error.message})
    write_jsonl(job.output("ratings"), rows)


def _cases(job: Job) -> list[Case]:
    cases, count = read_cases(job), job.settings["checks"]
    learners, unheard = cases["test"], some(cases["unheard"], count, "unheard")
    isolated = some(
        (case for case in cases["test_natives"] + cases["unheard"] if len(case.words) == 1), count, "isolated"
    )
    cuts, sentences = some(cut_words(learners), count, "cuts"), some(learners, count, "sentences")
    vocabulary = sorted({word for case in learners for word in case.words})
    return [
        *learners,
        *cuts,
        *unheard,
        *some(cut_words(cases["unheard"]), count, "cuts"),
        *(case.as_kind("isolated") for case in isolated),
        *with_wrong_text(sentences, learners, "wrong_sentence"),
        *with_wrong_text(isolated, isolated, "wrong_word"),
        *with_wrong_text(cuts, cuts, "wrong_learner_word"),
        *with_unspoken_word(sentences, vocabulary),
        *(case.as_kind(condition) for condition in TEST_CONDITIONS for case in sentences),
    ]


if __name__ == "__main__":
    run_job(main)
