"""Stage 7: the mora recipe's tables and report."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...utils.formats.text import read_json, read_jsonl
from ...utils.japanese.recording import Recording, heard
from ...utils.learn.outcomes import Outcome, summary
from ...utils.mora.paper.shapes import Codebook, Coded
from ...utils.report import plots
from ...utils.report.report import Report, Row
from ...utils.workflow.job import Job
from ..japanese.recordings import read_recordings
from . import figures
from .accent_tables import accent_tables
from .corpora import CLOSED, DEV, SPEAKER_OPEN, TEXT_OPEN, bunsetsu_boundaries, by_condition, spaced
from .rows import Answers, Sweep

_PUBLISHED_C = {CLOSED: 0.892, SPEAKER_OPEN: 0.85}
_PUBLISHED_COUNTS = "pause 4377, voiceless 1577, flat 4241, rising 2424, falling 7267, bent 449"


@dataclass(frozen=True)
class Settings:
    # The synthetic corpora of each role.
    synthetic: dict[str, list[str]]


class _Sentence(NamedTuple):
    recording: Recording
    coded: Coded
    # Boundaries and pauses, each as the mora that follows it.
    reference: set[int]
    pauses: set[int]

    def gaps(self, moras: Collection[int]) -> set[int]:
        return {int(self.coded.moras[mora - 1]) for mora in moras}

    def moras(self, gaps: Collection[int]) -> set[int]:
        """A boundary found anywhere in a pause is the one boundary at that pause."""
        return {int(np.searchsorted(self.coded.moras, gap, side="right")) for gap in gaps}

    def outcome(self, gaps: Collection[int], *, with_pauses: bool) -> Outcome:
        skipped = set() if with_pauses else self.pauses
        return Outcome(
            self.recording.id, self.recording.id, spaced(self.reference - skipped), spaced(self.moras(gaps) - skipped)
        )


def main(job: Job) -> None:
    synthetic, codebook = job.settings(Settings).synthetic, Codebook.load(job.input("codebook"))
    sweeps, best = (
        {sweep["role"]: sweep for sweep in map(read_json, job.inputs["sweeps"])},
        read_json(job.input("best")),
    )
    report = Report(
        job.output("metrics").parent,
        "Japanese boundaries and accent types from mora F0",
        "Boundaries are those of bunsetsu, taken from the text. C and C_B are the paper's: "
        "the share of all gaps between "
        "codes that are judged rightly, and the share of boundaries found. F is over gaps between morae, "
        "and its interval "
        "resamples sentences. No system sees the words. "
        "The best one's network is told what kind of sound each mora is, and all else uses "
        "the audio and mora times only.",
        synthetic=bool(synthetic["sentences"]),
    )
    sentences = _sentences(read_recordings(job.inputs["corpora"]), codebook, job)
    systems = {
        name: {s.recording.id: s.gaps(best[key][s.recording.id]) for part in sentences.values() for s in part}
        for name, key in (("best", "boundaries"), ("best, local classifier alone", "local_boundaries"))
    }
    with plots.styled():
        table = _boundaries(report, sentences, systems | sweeps["sentences"]["gaps"], headline=True)
        note = (
            f"{_chosen(sweeps['sentences'])} The best system's threshold is {best['threshold']:.2f}, chosen likewise."
        )
        report.table("boundaries", "Boundaries", table, note)
        report.figure("figure3", "Figure 3: by condition", figures.conditions_figure(pd.DataFrame(table)))
        if decisions := [row for path in job.inputs.get("accents", []) for row in read_jsonl(path)]:
            accent_tables(report, pd.DataFrame(decisions), "synthetic" if synthetic["words"] else "real")
        _shapes(report, codebook, sentences[CLOSED])
        _example(report, sentences, systems | sweeps["sentences"]["gaps"])
        if "parsed" in sweeps:
            _parsed(report, job, sweeps["parsed"], codebook, "synthetic" if synthetic["parsed"] else "real")
        for role, sweep in sweeps.items():
            speech, rows = (
                "synthetic" if synthetic[role] else "real",
                sorted(sweep["rows"], key=lambda row: -row["dev_c"]),
            )
            report.figure(
                f"figure2_{role}",
                f"Figure 2: the sweep on {role} ({speech} speech)",
                figures.sweep_figure(pd.DataFrame(rows)),
            )
            report.table(f"sweep_{role}", f"The sweep on {role}", rows, speech=speech, shown=10)
    report.write()


def _sentences(recordings: list[Recording], codebook: Codebook, job: Job) -> dict[str, list[_Sentence]]:
    def of(r: Recording, moras: int, reference: set[int]) -> _Sentence:
        if r.tracks and r.timing:
            return _Sentence(r, codebook.encode(r.tracks, r.timing), reference, r.timing.pauses)
        return _Sentence(r, Coded(np.zeros(moras, int), np.arange(moras)), reference, set())

    return {
        condition: [
            of(r, len(r.sentence.moras), set(bunsetsu_boundaries(r, r.sentence))) for r in members if r.sentence
        ]
        for condition, members in by_condition(job, recordings).items()
        if members and condition != DEV
    }


def _chosen(sweep: Sweep) -> str:
    best = sweep["best"]
    return (
        f"The paper's system is '{best['models']}', {best['before']}-{best['after']}, "
        f"{best['states']} states, chosen by C + C_B / 2 on development data."
    )


def _boundaries(
    report: Report, sentences: dict[str, list[_Sentence]], systems: Answers, *, headline: bool
) -> list[Row]:
    pauses = {s.recording.id: s.gaps(s.pauses) for part in sentences.values() for s in part}
    rows: list[Row] = []
    for condition, members in sentences.items():
        for system, answers in {**systems, "at pauses only": pauses, "always no boundary": {}}.items():
            found = [(s, set(answers.get(s.recording.id, ()))) for s in members]
            everywhere, away = ([s.outcome(gaps, with_pauses=flag) for s, gaps in found] for flag in (True, False))
            gap_count = sum(len(s.coded.codes) - 1 for s in members)
            rates = {
                **summary("f", everywhere),
                "F_away_from_pauses": summary("f", away)["f"],
                "C": 1 - sum(len(gaps ^ s.gaps(s.reference)) for s, gaps in found) / max(gap_count, 1),
                "C_B": sum(len(gaps & s.gaps(s.reference)) for s, gaps in found)
                / max(sum(len(s.reference) for s in members), 1),
                "gaps": gap_count,
            }
            published = _PUBLISHED_C.get(condition) if system == "paper" else None
            rows.append({"condition": condition, "system": system, **rates, "published_C": published})
            if headline and condition in (SPEAKER_OPEN, TEXT_OPEN) and system in ("best", "paper"):
                key = (
                    ("paper_" if system == "paper" else "")
                    + ("text_open_" if condition == TEXT_OPEN else "")
                    + "boundary"
                )
                report.headline(f"{key}_f", "f", everywhere)
                report.headline(f"{key}_f_away_from_pauses", "f", away)
                report.metric(f"{key}_c", rates["C"])
                report.metric(f"{key}_c_b", rates["C_B"])
    return rows


def _shapes(report: Report, codebook: Codebook, training: list[_Sentence]) -> None:
    counts = np.bincount(
        np.concatenate([s.coded.codes for s in training if s.recording.tracks]), minlength=codebook.size
    )
    rows = [{"code": code + 1, "shape": name, "count": int(counts[code])} for code, name in enumerate(codebook.names())]
    report.table(
        "table1", "Table 1: the codes of the training sentences", rows, f"The paper's counts: {_PUBLISHED_COUNTS}."
    )
    report.figure("shapes", "The shapes", figures.shapes_figure(codebook))


def _example(report: Report, sentences: dict[str, list[_Sentence]], systems: Answers) -> None:
    tested = sentences.get(SPEAKER_OPEN) or sentences.get(TEXT_OPEN) or sentences[CLOSED]
    by_id = {s.recording.id: s for s in tested}
    # The sentence nearest to a length that draws well, whatever the systems made of it.
    for recording, sentence, timing, tracks in sorted(
        heard(s.recording for s in tested), key=lambda item: abs(len(item[1].moras) - 32)
    )[:1]:
        s = by_id[recording.id]
        marks: dict[str, Collection[int]] = {
            "bunsetsu": s.reference,
            **{n: s.moras(systems[n][recording.id]) for n in ("paper", "best")},
        }
        figure = figures.sentence_figure(tracks, timing, sentence.moras, s.coded.codes[s.coded.moras], marks)
        report.figure("figure4", "Figure 4: one sentence", figure, recording.utterance.text)
    errors = []
    for s in tested:
        found = s.moras(systems["best"][s.recording.id])
        marks_at = {
            **dict.fromkeys(found, "+"),
            **dict.fromkeys(s.reference, "-"),
            **dict.fromkeys(found & s.reference, "/"),
        }
        text = "".join(
            marks_at.get(k, "") + mora
            for k, mora in enumerate(s.recording.sentence.moras if s.recording.sentence else [])
        )
        errors.append({"id": s.recording.id, "errors": len(found ^ s.reference), "moras": text})
    errors.sort(key=lambda row: -int(str(row["errors"])))
    report.table(
        "errors",
        "The best system's worst sentences",
        errors[:12],
        "/ is a boundary found, - one missed, and + a false one.",
    )


def _parsed(report: Report, job: Job, sweep: Sweep, codebook: Codebook, speech: str) -> None:
    recordings = read_recordings(job.inputs["parsed"])
    table = _boundaries(report, _sentences(recordings, codebook, job), sweep["gaps"], headline=False)
    report.table(
        "boundaries_parsed", "Boundaries of the sentences with dependencies", table, _chosen(sweep), speech=speech
    )
    texts = {r.utterance.text: (r, r.sentence) for r in recordings if r.sentence}.values()
    agreement = [Outcome(r.id, r.id, spaced(bunsetsu_boundaries(r, s)), spaced(s.bunsetsu_starts)) for r, s in texts]
    row = {"bunsetsu": "from parts of speech", **report.headline("bunsetsu_rule_f", "f", agreement)}
    note = "The real sentences have no parse, so this is how far their reference can be trusted."
    report.table("bunsetsu", "Our bunsetsu against the parsed corpus's", [row], note, speech="none")
