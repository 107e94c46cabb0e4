"""Stage 7: the habits recipe's tables and report."""

from __future__ import annotations

import itertools
import math
import warnings
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.formats.arrays import read_matrices
from ...utils.formats.text import read_jsonl
from ...utils.habits.model import HabitsModel
from ...utils.habits.paper.search import ranges, two_step_search
from ...utils.learn.outcomes import Outcome
from ...utils.learn.statistics import rate
from ...utils.report import plots
from ...utils.report.report import Report
from ...utils.stress.paper.features import CUES
from ...utils.workflow.job import Job, run_job
from .simplex import simplex_figure
from .speakers import ISOLATED_NATIVES, LEARNERS, PLANTED, SENTENCE_NATIVES

_NATIVES = (ISOLATED_NATIVES, SENTENCE_NATIVES)
_PAPER_SEARCH, _CONTINUOUS = "two-step search", "continuous, rate-normalised"
# What the paper found, as the sign of natives less learners; 0 for no difference.
_FINDINGS = {
    "spectrum": (1, "Natives weight the spectrum more than learners"),
    "pitch": (-1, "Learners weight pitch more than natives"),
    "duration": (0, "The duration weight does not differ"),
}


def main(job: Job) -> None:
    records = read_jsonl(job.input("profiles"))
    people = [record for record in records if record["speaker"] and record["group"] != PLANTED]
    ties, searched = _search(job)
    continuous = [{"group": p["group"], **dict(zip(CUES, p["weights"]["value"], strict=True))} for p in people]
    variance = [*_analyses(_PAPER_SEARCH, searched), *_analyses(_CONTINUOUS, continuous)]
    report = Report(
        job.output("metrics").parent,
        "How speakers mark stress",
        "Weights are ρ for spectrum, power and pitch, and φ for duration. The learners of speechocean762 speak "
        "Mandarin, where the paper's spoke Japanese. "
        "Their words are cut from sentences and kept where the raters accept "
        "the stress, and each learner has few. The fair comparison is with native words cut from sentences.",
        synthetic=bool(job.settings["synthetic"]),
    )
    with plots.styled():
        _findings(report, variance, searched)
        _planted(report, [record for record in records if record["group"] == PLANTED])
        _groups(report, [r for r in records if not r["speaker"]], people, HabitsModel.load(job.input("model")))
        note = "One value per speaker: for the search, the mean over its ties. The interval is of first less second."
        report.table("anova", "Analysis of variance between groups", variance, note)
        note = (
            "Every tie, with models of the other speaker only. The weights are chosen on these same "
            "words, as in the paper."
        )
        report.table("table3", "Table 3: native speakers", [row for row in ties if row["group"] in _NATIVES], note)
        report.table("table4", "Table 4: other speakers", [row for row in ties if row["group"] not in _NATIVES], note)
        _speakers(report, people)
    report.write()


def _search(job: Job) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """The rows of Tables 3 and 4, and each speaker's mean weights over its ties."""
    counts: dict[str, dict[tuple[str, str], np.ndarray]] = defaultdict(dict)
    about: dict[str, Any] = {}
    for header, matrices in map(read_matrices, job.inputs["grids"]):
        about |= header["speakers"]
        for speaker, rows in matrices.items():
            counts[speaker] |= {(header["training"], s): row for s, row in zip(header["schemes"], rows, strict=True)}
    table, means = [], []
    for speaker in sorted(counts):
        best, optima = two_step_search(counts[speaker])
        who, found = (
            {"speaker": speaker, "group": about[speaker]["group"]},
            rate(np.arange(about[speaker]["words"]) < best),
        )
        for (training, scheme, rho), tied in itertools.groupby(sorted(optima), lambda optimum: optimum[:3]):
            weights = {"rho": ", ".join(map(str, rho)), "phi": ranges([optimum.phi for optimum in tied])}
            table.append({**who, "scheme": scheme, "training_speaker": training, **weights, **found})
        mean = np.mean([(*optimum.rho, optimum.phi) for optimum in optima], axis=0)
        structural = np.mean([optimum.scheme in ("str", "pos_str") for optimum in optima])
        means.append({**who, **dict(zip(CUES, mean, strict=True)), "structural": structural})
    return table, means


def _compare(first: np.ndarray, second: np.ndarray) -> dict[str, Any]:
    with warnings.catch_warnings():
        # Groups in which everyone has the same weight give NaN, which the tables show as blank.
        warnings.simplefilter("ignore")
        f, p = stats.f_oneway(first, second)
        low, high = stats.ttest_ind(first, second).confidence_interval()
    means = {"first_mean": float(first.mean()), "second_mean": float(second.mean())}
    return {
        **means,
        "low": float(low),
        "high": float(high),
        "F": float(f),
        "p": float(p),
        "speakers": f"{len(first)}, {len(second)}",
    }


def _analyses(method: str, speakers: list[dict[str, Any]]) -> list[dict[str, Any]]:
    table = pd.DataFrame(speakers, columns=["group", *CUES])
    groups = {"all natives": table[table.group.isin(_NATIVES)], **{str(n): g for n, g in table.groupby("group")}}
    others = [name for name in groups if name not in ("all natives", *_NATIVES)]
    pairs = [*itertools.product((SENTENCE_NATIVES, "all natives"), others), *itertools.combinations(others, 2)]
    return [
        {
            "method": method,
            "first": a,
            "second": b,
            "weight": cue,
            **_compare(groups[a][cue].to_numpy(), groups[b][cue].to_numpy()),
        }
        for a, b in pairs
        if a in groups and len(groups[a]) and len(groups[a]) + len(groups[b]) > 2
        for cue in CUES
    ]


def _findings(report: Report, variance: list[dict[str, Any]], searched: list[dict[str, Any]]) -> None:
    tests = [
        (*_FINDINGS[row["weight"]], row["method"], row)
        for row in variance
        if (row["first"], row["second"]) == (SENTENCE_NATIVES, LEARNERS) and row["weight"] in _FINDINGS
    ]
    structural = [
        np.array([s["structural"] for s in searched if s["group"] == g]) for g in (SENTENCE_NATIVES, LEARNERS)
    ]
    if tests and all(map(len, structural)):
        tests.append((1, "Structural schemes suit natives more than learners", _PAPER_SEARCH, _compare(*structural)))
    rows = []
    for sign, finding, method, test in tests:
        found = int(np.sign(test["first_mean"] - test["second_mean"])) if test["p"] < 0.05 else 0
        verdict = "holds" if found == sign else "not shown" if found == 0 else "does not hold"
        means = {"natives": test["first_mean"], "learners": test["second_mean"]}
        rows.append({"finding": finding, "method": method, "verdict": verdict, **means, "p": test["p"]})
        if "weight" in test:
            report.metric(f"{'search' if method == _PAPER_SEARCH else 'continuous'}_p_{test['weight']}", test["p"])
    note = (
        "Natives in sentences against learners, at p < 0.05. With so few natives the tests are weak: "
        "'not shown' is not evidence of no difference, and nor is a finding of no difference that holds."
    )
    report.table("findings", "Do the paper's findings hold here?", rows, note)


def _planted(report: Report, everyone: list[dict[str, Any]]) -> None:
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


def _top_cue(profile: dict[str, Any]) -> str:
    return CUES[int(np.argmax(profile["shares"]["value"]))]


def _groups(report: Report, groups: list[dict[str, Any]], people: list[dict[str, Any]], model: HabitsModel) -> None:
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
        if group["group"] not in _NATIVES
    }
    note = "A dot is one speaker, and a star its group's optimum."
    report.figure("simplex", "Speakers on the ρ simplex", simplex_figure(model.natives, clouds), note)


def _speakers(report: Report, people: list[dict[str, Any]]) -> None:
    rows = []
    for person in sorted(people, key=lambda p: (p["group"] not in _NATIVES, p["speaker"])):
        weights = zip(CUES, *(person["weights"][end] for end in ("value", "low", "high")), strict=True)
        spans = {cue: f"{value:.1f} ({low:.1f} to {high:.1f})" for cue, value, low, high in weights}
        rows.append(
            {name: person[name] for name in ("speaker", "group", "words")} | spans | {"diagnosis": person["text"]}
        )
    report.table("speakers", "Each speaker's continuous optimum, with 95% intervals", rows)
    learners = [bool(person["main_cues"]) for person in people if person["group"] == LEARNERS]
    report.metric("learners_diagnosed", float(np.mean(learners)) if learners else math.nan)


if __name__ == "__main__":
    run_job(main)
