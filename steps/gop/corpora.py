"""The gop recipe's recordings by role and split, and its stored evidence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ...utils.english.lexicon import Lexicon
from ...utils.english.recording import read_recordings
from ...utils.formats.arrays import read_matrices
from ...utils.gop.cases import Case, some
from ...utils.gop.evidence import Evidence
from ...utils.gop.scorer import Ratings
from ...utils.learn.splits import Splitter, fraction
from ...utils.workflow.job import Job


def read_cases(job: Job) -> dict[str, list[Case]]:
    """Learners under "train", "dev" and "test", by speaker. Natives under "natives", "test_natives" and "unheard"."""
    settings, splitter = job.settings, Splitter(**job.settings["split"])
    cases = defaultdict(list)
    for recording in read_recordings(job.inputs["corpora"]):
        u = recording.utterance
        if recording.corpus in settings["learners"]:
            cases[splitter.of_speaker(u.speaker, u.labels.get("split"))].append(Case.of(recording, native=False))
        elif recording.tracks and not any(word.guessed for word in recording.words):
            unseen = splitter.of(" ".join(word.word for word in recording.words)) == "test"
            role = (
                "unheard"
                if recording.corpus in settings["unheard_natives"]
                else "test_natives"
                if unseen
                else "natives"
            )
            cases[role].append(Case.of(recording, native=True))
    return cases


def from_each_corpus(cases: Sequence[Case], count: int, purpose: object) -> list[Case]:
    corpora = dict.fromkeys(case.recording.corpus for case in cases)
    return [case for name in corpora for case in some((c for c in cases if c.recording.corpus == name), count, purpose)]


def this_shard(job: Job, cases: Iterable[Case]) -> list[Case]:
    return [case for case in cases if int(fraction(case.id) * job.settings["shards"]) == int(job.wildcards["part"])]


def lexicon_of(job: Job) -> Lexicon:
    return Lexicon(Path(job.settings["lexicon"][0]) if job.settings["lexicon"] else None)


def describe(case: Case) -> dict[str, Any]:
    about = {"id": case.id, "kind": case.kind, "speaker": case.speaker, "native": case.native}
    return {**about, "text": " ".join(case.words), "labels": case.labels}


def read_evidence(paths: Iterable[Path]) -> list[dict[str, Any]]:
    """Stage 5's records in id order. `evidence` is None where the recording failed."""
    records = []
    for header, matrices in map(read_matrices, paths):
        for record in header["records"]:
            record["evidence"] = record["evidence"] and Evidence.unpack(record["evidence"], matrices[record["id"]])
            records.append(record)
    return sorted(records, key=lambda record: record["id"])


def rating_record(evidence: Evidence, ratings: Ratings) -> dict[str, Any]:
    """The ratings laid out by word of the text, with None for a skipped word."""
    spoken = iter(
        {
            "accuracy": float(accuracy),
            "stress": float(stress),
            "phones": list(word.phones),
            "phone_scores": ratings.phones[rows].tolist(),
        }
        for word, rows, accuracy, stress in zip(
            evidence.words, evidence.word_rows, ratings.word_accuracy, ratings.word_stress, strict=True
        )
    )
    words = [None if skipped else next(spoken) for skipped in evidence.skipped]
    return {"status": "text_mismatch" if ratings.mismatch else "ok", "scores": ratings.sentence, "words": words}
