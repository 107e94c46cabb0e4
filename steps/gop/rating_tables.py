"""The best system against the raters: correlations, and the phones that they marked wrong."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from sklearn.metrics import roc_auc_score

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.english.phones import bare, syllable_count
from ...utils.gop.assessment import WRONG
from ...utils.gop.human_ratings import ASPECTS, FULL_MARKS, FULL_PHONE_MARKS, WELL_SAID_PHONE, WRONG_PHONE
from ...utils.learn.outcomes import Outcome
from ...utils.learn.statistics import bootstrap, interval, rate
from ...utils.report import plots
from ...utils.report.report import Report, Row
from .check_cases import CORPUS_PHONES
from .scored import Scored

Levels = dict[str, list[Outcome]]

_PUBLISHED = {
    "utterance_total": {"published_gopt": 0.742, "published_muffin": 0.830},
    "phone": {"published_gopt": 0.612, "published_hmamba": 0.739, "published_muffin": 0.749},
}
_ROUTES = {"": "corpus's phones", "own_lexicon_": "own lexicon"}
# A few very weak speakers make most of the errors, so the others are shown apart.
_ORDINARY, _ORDINARY_TOTAL = "phone_ordinary", 6.0
_ORDINARY_TEXT = f", in sentences with a total of {_ORDINARY_TOTAL:g} or more,"
_PHONE_SCALE = FULL_MARKS / FULL_PHONE_MARKS


def rating_tables(report: Report, scored: Mapping[str, list[Scored]], error_score: float) -> None:
    """`error_score` is the score under which a phone is taken for one that the raters marked wrong."""
    routes = {"": _levels(scored[CORPUS_PHONES]), "own_lexicon_": _levels(scored["learner"])}
    _correlations(report, routes)
    _scatter(report, routes[""])
    _phone_errors(report, routes, error_score)


def _sentences(records: Sequence[Scored], aspect: str) -> list[Outcome]:
    return [
        Outcome(_name(r), r.truth.speaker, r.truth.ratings.sentence[aspect], r.score(aspect))
        for r in records
        if r.truth.ratings
    ]


def _name(record: Scored) -> str:
    return record.truth.id.removesuffix(f"~{CORPUS_PHONES}")


def _levels(records: Sequence[Scored]) -> Levels:
    levels = defaultdict(list, {f"utterance_{aspect}": _sentences(records, aspect) for aspect in ASPECTS})
    levels["utterance_total_within_speakers"] = _within_groups(levels["utterance_total"])
    for record in records:
        ratings, speaker = record.truth.ratings.words if record.truth.ratings else [], record.truth.speaker
        # Only a corpus that rates phones has ratings of its own for words.
        for number, (rating, word) in enumerate(zip(ratings, record.words, strict=False), 1):
            if not rating.phone_scores:
                continue
            name = f"{_name(record)}/{number}"
            ordinary = record.truth.ratings and record.truth.ratings.sentence["total"] >= _ORDINARY_TOTAL
            levels["word_accuracy"].append(Outcome(name, speaker, rating.accuracy, word.score))
            levels["word_stress"].append(Outcome(name, speaker, rating.stress, word.stress or FULL_MARKS))
            if syllable_count(rating.phones) > 1:
                levels["word_stress_polysyllabic"].append(levels["word_stress"][-1])
            if word.skipped or [phone.phone for phone in word.phones] == list(map(bare, rating.phones)):
                scores = [round(phone.score / _PHONE_SCALE, 3) for phone in word.phones] or [0.0] * len(rating.phones)
                pairs = enumerate(zip(rating.phone_scores, scores, strict=True), 1)
                phones = [Outcome(f"{name}/{k}", speaker, rated, score) for k, (rated, score) in pairs]
                levels["phone"] += phones
                levels[_ORDINARY] += phones if ordinary else []
                levels["phone_skips_aside"] += [] if word.skipped else phones
    return levels


def _within_groups(items: Sequence[Outcome]) -> list[Outcome]:
    """Each speaker's own mean is taken from both sides."""
    pairs = defaultdict(list)
    for item in items:
        pairs[item.group].append((item.reference, item.predicted))
    means = {group: np.mean(values, axis=0).tolist() for group, values in pairs.items()}
    return [
        replace(
            item,
            reference=round(item.reference - means[item.group][0], 3),
            predicted=round(item.predicted - means[item.group][1], 3),
        )
        for item in items
    ]


def _correlations(report: Report, routes: Mapping[str, Levels]) -> None:
    rows = []
    for prefix, levels in routes.items():
        for level, items in levels.items():
            found = report.headline(prefix + level, "correlation", items)
            rows.append({"phones_from": _ROUTES[prefix], "rating": level, **found, **_PUBLISHED.get(level, {})})
        if area := _stress_area(levels.get("word_stress_polysyllabic", [])):
            report.metric(f"{prefix}word_stress_auc", area["correlation"])
            rows.append({"phones_from": _ROUTES[prefix], "rating": "word_stress_polysyllabic, ROC area", **area})
    note = (
        "Pearson correlations, with intervals that resample speakers. A recording that failed, and a word taken for "
        "skipped, score 0; the 'skips aside' row leaves such words out. "
        "'own lexicon' is the command with the text alone; its phone row covers the words for which "
        "it chose the corpus's phones. The published figures are on speechocean762's released scores, and so are our "
        "phone and sentence rows. The test split's word scores in the copy behind results/ are an earlier version."
    )
    report.table("summary", "The best system against the raters", rows, note)


def _scatter(report: Report, levels: Levels) -> None:
    shown = [level for level in ("utterance_total", "word_accuracy", "phone") if levels.get(level)]
    figure, axes = plots.new_figure(1, max(len(shown), 1), (10, 3.3))
    for axis, level in zip(axes, shown, strict=False):
        x, y = np.array([(item.reference, item.predicted) for item in levels[level]]).T
        jitter = np.random.default_rng(0).normal(0, 0.012 * x.max(), len(x))
        axis.scatter(x + jitter, y, s=4, alpha=float(np.clip(600 / len(x), 0.05, 0.8)), linewidths=0)
        axis.set(title=level, xlabel="raters (jittered)", ylabel="predicted")
    report.figure("scatter_best", "Its scores beside theirs", figure)


def _stress_area(items: list[Outcome]) -> dict[str, float]:
    wrong, doubt = np.array([item.reference < 7.5 for item in items]), np.array([-item.predicted for item in items])

    def area(rows: np.ndarray) -> float:
        return float(roc_auc_score(wrong[rows], doubt[rows])) if 0 < wrong[rows].sum() < len(rows) else np.nan

    if not 0 < wrong.sum() < len(wrong):
        return {}
    draws = bootstrap(area, [item.group for item in items], draws=300)
    return {"correlation": area(np.arange(len(items))), **interval(draws), "total": len(items)}


def _phone_errors(report: Report, routes: Mapping[str, Levels], error_score: float) -> None:
    rows: list[Row] = []
    for prefix, levels in routes.items():
        phones = levels.get("phone", [])
        # As positions of wrong phones in each sentence, which is how F is measured.
        wrong: dict[tuple[str, str], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for item in phones:
            sentence, word, place = item.id.rsplit("/", 2)
            by_raters, by_model = wrong[sentence, item.group]
            if item.reference < WRONG_PHONE:
                by_raters.append(f"{word}.{place}")
            if item.predicted * _PHONE_SCALE < error_score:
                by_model.append(f"{word}.{place}")
        items = [Outcome(*names, " ".join(a), " ".join(b)) for names, (a, b) in wrong.items()]
        key, found = f"{prefix}phone_error_f", report.headline(f"{prefix}phone_error_f", "f", items)
        text = f"F for phones rated under 1, taking a score under {error_score:.2f}, as chosen on held-out speakers"
        rows.append({"key": key, "measure": text, "figure": found["f"], "low": found["low"], "high": found["high"]})
        shares = {}
        for names, where, own in (
            (("phone_errors_caught", "right_phones_accused"), "", phones),
            (("ordinary_errors_caught", "ordinary_false_alarms"), _ORDINARY_TEXT, levels.get(_ORDINARY, [])),
        ):
            shares[names[0]] = f"rated under 1{where}", [item for item in own if item.reference < WRONG_PHONE]
            shares[names[1]] = f"rated 1.8 or more{where}", [item for item in own if item.reference >= WELL_SAID_PHONE]
        for name, (text, chosen) in shares.items():
            share = rate(item.predicted * _PHONE_SCALE < WRONG for item in chosen)
            report.metric(prefix + name, share["rate"])
            columns = {"figure" if column == "rate" else column: value for column, value in share.items()}
            rows.append({"key": prefix + name, "measure": f"phones {text} that score under 6", **columns})
    note = "One of the corpus's experts, against the other four, catches 0.59 of ordinary learners' errors at 0.026."
    report.table("phone_errors", "Learners' wrong phones", rows, note)


def condition_table(report: Report, scored: Mapping[str, list[Scored]]) -> None:
    sources = {record.truth.id.rpartition("~")[0] for record in scored["8khz"]}
    clean = [record for record in scored["learner"] if record.truth.id in sources]
    groups = {"clean": clean} | {name: scored[name] for name in TEST_CONDITIONS}
    rows = [
        {
            "condition": name,
            **report.headline(f"total_{name}", "correlation", _sentences(records, "total")),
            "mean_total": np.mean([record.score("total") for record in records]),
            "flagged": np.mean([record.status != "ok" for record in records]),
            "phones_under_6": np.mean([p.score < WRONG for r in records for word in r.words for p in word.phones]),
        }
        for name, records in groups.items()
        if records
    ]
    report.table("conditions", "Sentence total at 8 kHz and in pink noise", rows, "The same sentences in each row.")


def furthest_table(report: Report, learners: Sequence[Scored]) -> None:
    pairs = zip(learners, _sentences(learners, "total"), strict=True)
    rows = [
        {
            "id": o.id,
            "text": " ".join(r.truth.words),
            "raters": o.reference,
            "predicted": o.predicted,
            "status": r.status,
        }
        for r, o in sorted(pairs, key=lambda pair: -abs(pair[1].reference - pair[1].predicted))[:20]
    ]
    report.table("errors", "The sentences furthest from the raters", rows)
