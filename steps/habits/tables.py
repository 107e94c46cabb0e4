"""Stage 7: the habits recipe's tables and report."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.formats.text import read_jsonl
from ...utils.habits.diagnosis import Diagnosis, agree
from ...utils.habits.model import HabitsModel
from ...utils.learn.outcomes import Outcome
from ...utils.learn.statistics import rate
from ...utils.report import plots
from ...utils.report.report import Report
from ...utils.stress.paper.features import CUES
from ...utils.workflow.job import Job
from . import findings
from .rows import GroupRow, HalvesRow, SpeakerRow
from .simplex import simplex_figure
from .speakers import LEARNERS, NATIVES, PLANTED


@dataclass(frozen=True)
class Settings:
    synthetic: list[str]
    equal_words: int


def main(job: Job) -> None:
    settings = job.settings(Settings)
    records, grids = read_jsonl(job.input("profiles")), findings.Grids(job.inputs["grids"])
    people = [record for record in records if record["speaker"] and record["group"] != PLANTED]
    model, weights = HabitsModel.load(job.input("model")), findings.speaker_weights(grids, people)
    report = Report(
        job.output("metrics").parent,
        "How speakers mark stress",
        "Weights are ρ for spectrum, power and pitch, and φ for duration. The learners of speechocean762 speak "
        "Mandarin, where the paper's spoke Japanese, and half are children. Their words are cut from sentences and "
        "kept where the raters accept the stress, so they are compared with natives' words cut from sentences. "
        "Common Voice's non-natives have many first languages and no raters, and are compared with its natives.",
        synthetic=bool(settings.synthetic),
    )
    with plots.styled():
        findings.findings(report, weights, settings.equal_words)
        _stability(report, read_jsonl(job.input("halves")), model.min_words)
        _planted(report, [record for record in records if record["group"] == PLANTED])
        _groups(report, [record for record in records if not record["speaker"]], people, model)
        findings.comparisons(report, weights)
        findings.optima(report, grids)
        _speakers(report, people)
    report.write()


def _stability(report: Report, pairs: list[HalvesRow], min_words: int) -> None:
    rows = []
    for split, words in sorted({(pair["split"], pair["words"]) for pair in pairs}):
        own = [pair for pair in pairs if (pair["split"], pair["words"]) == (split, words)]
        firsts, seconds = ([Diagnosis(*pair["halves"][side]) for pair in own] for side in (0, 1))
        halves = list(zip(firsts, seconds, strict=True))
        strangers = [
            agree(firsts[a], seconds[b])
            for a, b in itertools.permutations(range(len(own)), 2)
            if own[a]["speaker"] != own[b]["speaker"]
        ]
        agreement = rate(agree(*both) for both in halves)
        rows.append(
            {
                "split": split,
                "words": words,
                "speakers": len({pair["speaker"] for pair in own}),
                "learners": len({pair["speaker"] for pair in own if pair["group"] == LEARNERS}),
                **agreement,
                "two_speakers": rate(strangers)["rate"],
                "both_told": rate(bool(a.main_cues and b.main_cues) for a, b in halves)["rate"],
                "same_first_cue": rate(bool(a.main_cues) and a.main_cues[:1] == b.main_cues[:1] for a, b in halves)[
                    "rate"
                ],
                "same_advice": rate(set(a.weak_cues) == set(b.weak_cues) for a, b in halves)["rate"],
            }
        )
        report.metric(f"halves_agree_{words}" if split == "test" else f"halves_agree_{words}_dev", agreement["rate"])
    note = (
        "Two halves, each of so many words, agree when both get a diagnosis and each one's first cue is among the "
        "other's main cues. 'two speakers' is the same for halves of different speakers. "
        f"This model gives no diagnosis under {min_words} words."
    )
    report.table("stability", "How often two halves of a real speaker's words agree", rows, note)


def _planted(report: Report, everyone: list[SpeakerRow]) -> None:
    planted = [p for p in everyone if "+" not in p["planted"]]
    outcomes = [Outcome(p["speaker"], "", p["planted"], _top_cue(p)) for p in planted]
    rows = [{"planted": "any", **report.headline("planted_recovered", "rate", outcomes)}]
    for cue in sorted({p["planted"] for p in planted}):
        shares = np.mean([p["shares"]["value"] for p in planted if p["planted"] == cue], axis=0)
        found = rate(outcome.predicted == cue for outcome in outcomes if outcome.reference == cue)
        rows.append({"planted": cue, **found, **{f"{name}_share": s for name, s in zip(CUES, shares, strict=True)}})
    rows.append({"planted": "chance", "rate": 1 / len(CUES)})
    note = (
        "Real test words, resynthesised so that one cue marks a syllable drawn at random. The rate "
        "is how often it has the largest share."
    )
    report.table("planted", "Does the planted cue come out on top?", rows, note, speech="synthetic")
    degraded = []
    for condition in TEST_CONDITIONS:
        own = [p for p in everyone if p["planted"].endswith(f"+{condition}")]
        items = [Outcome(p["speaker"], "", p["planted"].split("+")[0], _top_cue(p)) for p in own]
        degraded += [{"condition": condition, **report.headline(f"planted_{condition}", "rate", items)}] if own else []
    report.table("conditions", "The planted cue at 8 kHz and in pink noise", degraded, speech="synthetic")
    missed = [
        {"speaker": o.id, "planted": o.reference, "on_top": o.predicted} for o in outcomes if o.reference != o.predicted
    ]
    report.table("errors", "Planted speakers that were misread", missed, speech="synthetic")


def _top_cue(profile: SpeakerRow) -> str:
    return CUES[int(np.argmax(profile["shares"]["value"]))]


def _groups(report: Report, groups: list[GroupRow], people: list[SpeakerRow], model: HabitsModel) -> None:
    rows = [
        {"group": group["group"], "speakers": group["speakers"], "words": group["words"], "cue": cue,
         "weight": group["weights"]["value"][k], "low": group["weights"]["low"][k], "high": group["weights"]["high"][k],
         "share": group["shares"]["value"][k], "strength": group["strengths"]["value"][k]}
        for group in groups
        for k, cue in enumerate(CUES)
    ]  # fmt: skip
    note = "Each group's words pooled. Intervals resample speakers, or words where a group has under ten speakers."
    report.table("groups", "The continuous optimum of each group", rows, note)
    clouds = {
        group["group"]: (
            np.array([p["weights"]["value"] for p in people if p["group"] == group["group"]]),
            np.array(group["weights"]["value"]),
        )
        for group in groups
        if group["group"] not in NATIVES
    }
    note = "A dot is one speaker, and a star its group's optimum."
    report.figure("simplex", "Speakers on the ρ simplex", simplex_figure(model.natives, clouds), note)


def _speakers(report: Report, people: list[SpeakerRow]) -> None:
    rows = []
    for person in sorted(people, key=lambda p: (p["group"] not in NATIVES, p["speaker"])):
        span = person["weights"]
        weights = zip(CUES, span["value"], span["low"], span["high"], strict=True)
        spans = {cue: f"{value:.1f} ({low:.1f} to {high:.1f})" for cue, value, low, high in weights}
        who = {"speaker": person["speaker"], "group": person["group"], "words": person["words"]}
        rows.append({**who, **spans, "diagnosis": person["text"]})
    report.table("speakers", "Each speaker's continuous optimum, with 95% intervals", rows, shown=30)
    learners = [bool(person["main_cues"]) for person in people if person["group"] == LEARNERS]
    report.metric("learners_diagnosed", float(np.mean(learners)) if learners else math.nan)
