"""Stage 7: the gop recipe's tables and report."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np
from sklearn.metrics import roc_auc_score

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.english.phones import bare, syllable_count
from ...utils.formats.text import read_jsonl
from ...utils.gop.scorer import ASPECTS
from ...utils.learn.outcomes import Outcome
from ...utils.learn.statistics import bootstrap, interval, rate
from ...utils.report import plots
from ...utils.report.report import Report
from ...utils.workflow.job import Job, run_job
from .corpora import read_evidence
from .paper_tables import Records, paper_tables

# Gong et al., ICASSP 2022 (GOPT), with a neural acoustic model and the released scores.
_PUBLISHED = {"utterance_total": 0.742, "phone": 0.612}
_PASS_MARK, _HIGH_MARK = 6, 8
_UNHEARD_WORD: dict[str, Any] = {"accuracy": 0.0, "stress": 10.0, "phones": [], "phone_scores": []}


def main(job: Job) -> None:
    command = defaultdict(list)
    for record in sorted(
        (row for path in job.inputs["command"] for row in read_jsonl(path)), key=lambda row: row["id"]
    ):
        command[record["kind"]].append(record)
    report = Report(
        job.output("metrics").parent,
        "Pronunciation scores",
        "Figures are Pearson correlations with the raters on the test speakers, and intervals resample speakers. "
        "A recording that failed, and a word taken for skipped, score 0.",
        synthetic=bool(job.settings["synthetic"]),
    )
    with plots.styled():
        _best(report, {"": read_jsonl(job.input("corpus_phones")), "own_lexicon_": command["learner"]})
        _checks(report, command)
        paper_tables(report, read_evidence(job.inputs["evidence"]), job.settings["paper"])
        _errors(report, command["learner"])
    report.write()


def _score(record: dict[str, Any], aspect: str) -> float:
    return record["scores"][aspect] if "scores" in record else 0.0


def _sentences(records: Records, aspect: str) -> list[Outcome]:
    return [Outcome(r["id"], r["speaker"], r["labels"]["scores"][aspect], round(_score(r, aspect), 3)) for r in records]


def _levels(records: Records) -> dict[str, list[Outcome]]:
    levels = defaultdict(list, {f"utterance_{aspect}": _sentences(records, aspect) for aspect in ASPECTS})
    # Only a corpus that rates phones has ratings of its own for words.
    for record in (record for record in records if "phone_scores" in record["labels"]):
        labels, speaker = record["labels"], record["speaker"]
        for index, phones in enumerate(labels["phones"]):
            word, name = ("words" in record and record["words"][index]) or _UNHEARD_WORD, f"{record['id']}/{index + 1}"
            for aspect in ("accuracy", "stress"):
                levels[f"word_{aspect}"].append(
                    Outcome(name, speaker, labels["word_scores"][aspect][index], round(word[aspect], 3))
                )
            if syllable_count(phones) > 1:
                levels["word_stress_polysyllabic"].append(levels["word_stress"][-1])
            if not word["phones"] or list(map(bare, word["phones"])) == list(map(bare, phones)):
                pairs = zip(labels["phone_scores"][index], word["phone_scores"] or [0.0] * len(phones), strict=True)
                levels["phone"] += [
                    Outcome(f"{name}/{k}", speaker, a, round(b, 2)) for k, (a, b) in enumerate(pairs, 1)
                ]
    return levels


def _best(report: Report, routes: dict[str, Records]) -> None:
    rows, levels = [], {prefix: _levels(records) for prefix, records in routes.items()}
    for prefix, outcomes in levels.items():
        route = "own lexicon" if prefix else "corpus's phones"
        for level, items in outcomes.items():
            found = report.headline(prefix + level, "correlation", items)
            rows.append({"phones_from": route, "rating": level, **found, "published_gopt": _PUBLISHED.get(level)})
        if area := _stress_area(outcomes.get("word_stress_polysyllabic", [])):
            report.metric(f"{prefix}word_stress_auc", area["correlation"])
            rows.append({"phones_from": route, "rating": "word_stress_polysyllabic, ROC area", **area})
    note = (
        "'own lexicon' is the route of `inritsu score`. Its phone row covers the words for which it chose the corpus's "
        "phones. The published figures are on the released scores, so they compare only roughly."
    )
    report.table("summary", "The best system", rows, note)
    shown = [
        (level, levels[""][level]) for level in ("utterance_total", "word_accuracy", "phone") if levels[""].get(level)
    ]
    figure, axes = plots.new_figure(1, max(len(shown), 1), (10, 3.3))
    for axis, (level, items) in zip(axes, shown, strict=False):
        x, y = np.array([(item.reference, item.predicted) for item in items]).T
        jitter = np.random.default_rng(0).normal(0, 0.012 * x.max(), len(x))
        axis.scatter(x + jitter, y, s=4, alpha=float(np.clip(600 / len(x), 0.05, 0.8)), linewidths=0)
        axis.set(title=level, xlabel="raters (jittered)", ylabel="predicted")
    report.figure("scatter_best", "The best system against the raters", figure)


def _stress_area(items: list[Outcome]) -> dict[str, Any]:
    wrong, doubt = np.array([item.reference < 7.5 for item in items]), np.array([-item.predicted for item in items])

    def area(rows: np.ndarray) -> float:
        return float(roc_auc_score(wrong[rows], doubt[rows])) if 0 < wrong[rows].sum() < len(rows) else np.nan

    if not 0 < wrong.sum() < len(wrong):
        return {}
    draws = bootstrap(area, [item.group for item in items], draws=300)
    return {"correlation": area(np.arange(len(items))), **interval(draws), "total": len(items)}


def _checks(report: Report, command: dict[str, Records]) -> None:
    def refused(record: dict[str, Any]) -> bool:
        return record["status"] != "ok" or _score(record, "accuracy") < _PASS_MARK

    def high(record: dict[str, Any]) -> bool:
        return _score(record, "total") >= _HIGH_MARK

    def flagged(record: dict[str, Any]) -> bool:
        return record["status"] != "ok"

    def found_skipped(record: dict[str, Any]) -> bool:
        return "words" in record and record["words"][record["labels"]["unspoken"]] is None

    checks = (
        (
            "wrong_text_sentences",
            "wrong_sentence",
            refused,
            "learners' sentences under another text: flagged, or accuracy under 6",
        ),
        ("wrong_text_words", "wrong_word", refused, "natives' isolated words under another word: the same"),
        (
            "wrong_text_learner_words",
            "wrong_learner_word",
            refused,
            "words cut from learners' sentences under another word: the same",
        ),
        ("learners_flagged", "learner", flagged, "learners' sentences under their own text: flagged or failed"),
        (
            "learner_words_flagged",
            "learner_word",
            flagged,
            "words cut from learners' sentences under their own text: the same",
        ),
        ("native_high", "native", high, "an unheard native's recordings: total of 8 or more"),
        ("native_cut_words_high", "native_word", high, "words cut from an unheard native's sentences: the same"),
        ("native_words_high", "isolated", high, "natives' isolated words of unseen spellings: the same"),
        ("skipped_found", "unspoken", found_skipped, "a word added to a learner's text: reported as skipped"),
    )
    rows = [
        {
            "check": text,
            "key": key,
            **rate(map(passes, command[kind])),
            "mean_total": np.mean([_score(r, "total") for r in command[kind]]),
        }
        for key, kind, passes, text in checks
        if command[kind]
    ]
    skips = rate(word is None for record in command["learner"] for word in record.get("words", []))
    rows.append({"check": "learners' words under their own text: reported as skipped", "key": "words_skipped", **skips})
    for row in rows:
        report.metric(row["key"], row["rate"])
    report.table("checks", "Checks of `inritsu score`", rows)
    sources = {record["id"].rpartition("~")[0] for record in command["8khz"]}
    groups = {
        "clean": [r for r in command["learner"] if r["id"] in sources],
        **{name: command[name] for name in TEST_CONDITIONS},
    }
    conditions = [
        {"condition": name, **report.headline(f"total_{name}", "correlation", _sentences(records, "total")),
         "mean_total": np.mean([_score(r, "total") for r in records]), "flagged": np.mean(list(map(flagged, records)))}
        for name, records in groups.items()
        if records
    ]  # fmt: skip
    report.table(
        "conditions", "Sentence total at 8 kHz and in pink noise", conditions, "The same sentences in each row."
    )


def _errors(report: Report, records: Records) -> None:
    rows = [
        {
            "id": r["id"],
            "text": r["text"],
            "raters": r["labels"]["scores"]["total"],
            "predicted": _score(r, "total"),
            "status": r["status"],
        }
        for r in records
    ]
    report.table(
        "errors",
        "The sentences furthest from the raters",
        sorted(rows, key=lambda r: -abs(r["raters"] - r["predicted"]))[:20],
    )


if __name__ == "__main__":
    run_job(main)
