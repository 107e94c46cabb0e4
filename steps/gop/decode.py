"""Stage 5: one shard's forced alignments, phone loops and other evidence."""

from __future__ import annotations

from typing import Any

from ...utils.dsp.tracks import analyse
from ...utils.english.aligner import warp_for_pitch
from ...utils.english.speech import Speech
from ...utils.errors import InritsuError
from ...utils.formats.arrays import write_matrices
from ...utils.gop.cases import Case, cut_words, some, with_wrong_text
from ...utils.gop.evidence import Examiner
from ...utils.gop.likelihoods import Recogniser
from ...utils.gop.phone_hmms import PhoneHmms
from ...utils.sphinx.model import sphinx_model
from ...utils.stress.detector import Detector
from ...utils.workflow.job import Job, progress, run_job
from .corpora import describe, from_each_corpus, lexicon_of, read_cases, this_shard


def main(job: Job) -> None:
    hmms, lexicon = {path.stem: PhoneHmms.load(path) for path in job.inputs["hmms"]}, lexicon_of(job)
    examiner = Examiner(Detector.load(job.input("detector")), hmms["own_adapted"], job.settings["skip_weight"])
    # pretrained_warped is the examiner's own decoding, so it needs no search of its own.
    recognisers = {
        name: Recogniser(hmms.get(name) or sphinx_model())
        for name in job.settings["models"]
        if name != "pretrained_warped"
    }
    splits, cases = _cases(job)
    records, matrices = [], {}
    for case in progress(this_shard(job, cases), "decoding"):
        record: dict[str, Any] = {
            **describe(case),
            "split": splits.get(case.id, "train"),
            "evidence": None,
            "terms": {},
        }
        records.append(record)
        try:
            samples, entries = case.samples(job.settings["allow_commands"]), case.entries(lexicon, corpus_phones=True)
            tracks = (case.kind in ("learner", "native") and case.recording.tracks) or analyse(
                samples, examiner.detector.features
            )
            speech = Speech(samples, *tracks.speech_seconds)
            record["evidence"], matrices[case.id] = examiner.examine(speech, tracks, entries).pack()
            for name, recogniser in recognisers.items() if case.kind == "native" or record["split"] != "train" else ():
                warp = warp_for_pitch(tracks.median_f0, examiner.detector.align) if "_" in name else 1.0
                decoding = recogniser.decode(speech, speech.features(warp), entries)
                record["terms"][name] = [decoding.contexts(), decoding.phone_scores().round(4).tolist()]
        except InritsuError as error:
            record |= {"status": error.status, "message": error.message}
    write_matrices(job.output("evidence"), matrices, {"records": records})


def _cases(job: Job) -> tuple[dict[str, str], list[Case]]:
    cases, counts, seed = read_cases(job), job.settings["counts"], job.settings["split"]["seed"]
    learners, natives = cases["train"] + cases["dev"], from_each_corpus(cases["natives"], counts["natives"], seed)
    cuts = some(cut_words(learners), counts["cut_words"], seed) + some(
        cut_words(natives), counts["cut_words"] // 3, seed
    )
    words = [case for case in natives + learners + cuts if len(case.words) == 1]
    sentences = [case for case in natives + learners if len(case.words) > 1]
    wrong = [
        *with_wrong_text(some(sentences, counts["wrong_sentences"], "wrong"), sentences, "wrong_sentence"),
        *with_wrong_text(some(words, counts["wrong_words"], "wrong"), words, "wrong_word"),
        # A whole sentence offered as one word.
        *with_wrong_text(some(sentences, counts["wrong_sentences"] // 5, "long"), words, "wrong_length"),
    ]
    degraded = [case.as_kind("degraded") for case in some(learners + natives, counts["degraded"], "degraded")]
    splits = {case.id: split for split in ("dev", "test") for case in cases[split]}
    return splits, [*learners, *cases["test"], *natives, *cuts, *wrong, *degraded]


if __name__ == "__main__":
    run_job(main)
