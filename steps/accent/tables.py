"""Stage 7: the accent recipe's three kinds of evidence, kept apart."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import asdict, dataclass

from ...utils.accent.acoustic_model import NetworkModel
from ...utils.accent.model_file import load_labeller
from ...utils.accent.ranking_model import RankingModel
from ...utils.formats.text import read_json, read_jsonl
from ...utils.report import plots
from ...utils.report.report import Report
from ...utils.workflow.job import Job
from . import speech_tables
from .experiment_tables import experiment_tables
from .rescore import Search
from .text_tables import error_table, raw_text_tables, text_tables


@dataclass(frozen=True)
class Settings(Search):
    # The synthetic corpora of each role.
    synthetic: dict[str, list[str]]


def main(job: Job) -> None:
    settings = job.settings(Settings)
    speech = {role: "synthetic" if names else "real" for role, names in settings.synthetic.items()}
    text, tests = read_jsonl(job.input("text")), defaultdict(list)
    for row in read_jsonl(job.input("tests")):
        tests[row["test"]].append(row)
    report = Report(
        job.output("metrics").parent,
        "Japanese accent phrases and types",
        "Where a table has boundary F, the pauses are given, and for its accent types the manual boundaries, "
        "as in the paper. "
        "The three kinds of evidence are text alone, the paper's experiment on labelled speech, and real voices. "
        "Two things were set after a look at test figures: the rule that calls nothing wrong behind noise or another "
        "talker, and the limit on false alarms for a word said alone. The other settings were chosen on development "
        "data.",
        synthetic=speech["text"] == "synthetic",
    )
    with plots.styled():
        raw_text_tables(report, read_jsonl(job.input("text_tests")))
        text_tables(report, text, settings)
        conditions = [
            (read_json(c), read_jsonl(r)) for c, r in zip(job.inputs["chosen"], job.inputs["rescored"], strict=True)
        ]
        experiment_tables(report, conditions, tests["labelled"], speech["speech"])
        speech_tables.word_table(report, tests["word"], speech["words"])
        speech_tables.probe_table(report, tests["probe"], speech["sentences"])
        speech_tables.phrase_table(report, tests["phrase"], speech["sentences"])
        speech_tables.check_table(report, tests["homophone"], tests, speech)
        speech_tables.room_table(report, read_jsonl(job.input("room_tests")), speech)
        outcomes = [{"corpus": row["corpus"], "outcome": row["outcome"]} for row in tests["adaptation"]]
        report.table("adaptation", "What --adapt did", outcomes, speech="none")
        speech_tables.alignment_table(report, read_jsonl(job.input("alignment_tests")), speech)
        report.table("fusion", "What stage 6 chose for the shipped system", [_chosen(job)], speech="none")
        error_table(report, [row for row in text if row["split"] == "test"])
    report.write()


def _chosen(job: Job) -> dict[str, float | str]:
    labeller = load_labeller(job.input("model"))
    assert isinstance(labeller.acoustic, NetworkModel) and isinstance(labeller.text, RankingModel)
    thresholds = {name: getattr(labeller, name) for name in ("review_below", "wrong_below", "alone_wrong_below")}
    return (
        {"source": labeller.text.source} | asdict(labeller.fusion) | asdict(labeller.acoustic.calibration) | thresholds
    )
