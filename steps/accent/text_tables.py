"""The tables of the accent recipe on text alone."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ...utils.learn.statistics import rate
from ...utils.report import plots
from ...utils.report.report import Report
from .decode_text import DEEPEST_RANK
from .measures import TASKS, measured, share
from .rescore import Search
from .rows import ConjugationRow, DictionaryRow, RawTextRow, TextRow

_PREFIXES = {"best": "", "paper": "paper_", "rules": "rules_", "shipped": "", "Open JTalk": "rules_"}
_SUFFIXES = {"with furigana": "_furigana", "own source": "_own_source", "by syllable": "_by_syllable"}


def raw_text_tables(report: Report, rows: list[RawTextRow | DictionaryRow | ConjugationRow]) -> None:
    texts, exact, review, readings = [row for row in rows if row["test"] == "sentence"], [], [], []
    for name, prefix, sentences in _domains(texts):
        for system in dict.fromkeys(system for row in sentences for system in row["exact"]):
            own, _, variant = system.partition(", ")
            # A sentence without furigana is the same with them.
            right = {
                f"{r['id']}/{k}": k in r["exact"].get(system, r["exact"][own])
                for r in sentences
                for k in range(r["phrases"])
            }
            raw, suffix = "raw_labels_" * (variant == "raw labels"), _SUFFIXES.get(variant, "")
            exact.append(
                {
                    "text": name,
                    "system": system,
                    **share(report, f"{_PREFIXES[own]}{raw}{prefix}phrases_exact{suffix}", right),
                }
            )
        words = {f"{r['id']}/{k}": word for r in sentences for k, word in enumerate(r["readings"])}
        by_word = {
            "readings_right": {k: w["right"] for k, w in words.items()},
            "readings_right_by_rules": {k: w["theirs"] for k, w in words.items()},
            "wrong_readings_flagged": {k: w["flagged"] for k, w in words.items() if not w["right"]},
            "right_readings_flagged": {k: w["flagged"] for k, w in words.items() if w["right"]},
        }
        readings += [{"text": name, **share(report, prefix + key, events)} for key, events in by_word.items() if events]
        found = {f"{r['id']}/{k}": phrase for r in sentences for k, phrase in enumerate(r["found"])}
        groups = {
            "review_recall": {k: p["flagged"] for k, p in found.items() if not p["right"]},
            "review_flagged": {k: p["flagged"] for k, p in found.items()},
            "unflagged_right": {k: p["right"] for k, p in found.items() if not p["flagged"]},
        }
        review += [{"text": name, **share(report, prefix + key, events)} for key, events in groups.items() if found]
    note = (
        "Of the manual phrases: those found with both ends, the reading and the type right. Furigana are taken out "
        "unless the row names them. 'Own source' follows that corpus's labeller, as --source does. 'By syllable' "
        "first moves a nucleus on ー, ッ or ン to the start of its syllable: ROHAN's labellers put some there, and "
        "Inritsu never does. Sentences whose labels split a mora such as クァ are left out."
    )
    report.table("exact", "1a. From raw text, as the command gives it", exact, note, speech="none")
    note = (
        "Of the phrases found: the wrong ones that are flagged, all that are flagged, and the unflagged that are right."
    )
    report.table("review", "What --review flags", review, note, speech="none")
    note = "Words for which an analyser offers several readings. The rules are Open JTalk's."
    report.table("readings", "Readings", readings, note, speech="none")
    _dictionary_table(report, [row for row in rows if row["test"] == "dictionary"])
    _conjugation_table(report, [row for row in rows if row["test"] == "conjugation"])
    same = {r["id"]: r["same_phones"] for r in texts if r["split"] == "test" and r["same_phones"] is not None}
    note = "Test sentences whose labels have pyopenjtalk's phones, devoicing included, of those that both read alike."
    report.table("labels", "HTS labels", [share(report, "labels_same_phones", same)], note, speech="none")


def _domains(rows: list[RawTextRow]) -> Iterator[tuple[str, str, list[RawTextRow]]]:
    """Each set of sentences, with its name and the prefix of its keys. The first corpus has none."""
    for number, corpus in enumerate(dict.fromkeys(row["corpus"] for row in rows if row["split"] == "test")):
        prefix = re.sub(r"\W", "_", corpus.replace("rohan4600", "rohan")) + "_" if number else ""
        yield (
            f"{corpus}, test split",
            prefix,
            [row for row in rows if (row["corpus"], row["split"]) == (corpus, "test")],
        )
    if others := [row for row in rows if row["split"] == "other"]:
        yield "another domain", "other_domain_", others


def _dictionary_table(report: Report, words: list[DictionaryRow]) -> None:
    table = []
    keys = {
        "shipped": "dictionary_words",
        "shipped, unlisted": "unlisted_words",
        "Open JTalk": "rules_dictionary_words",
    }
    if words:
        for system, key in keys.items():
            by_ending = {
                name: rate(row["right"][system] for row in words if row["ending"] == ending)["rate"]
                for name, ending in (("alone", ""), ("with が", "が"))
            }
            table.append(
                {"system": system, **share(report, key, {r["id"]: r["right"][system] for r in words}), **by_ending}
            )
    note = (
        "Spellings that were never learnt from, with any type of the second dictionary as right. The shipped model "
        "looks words up in that dictionary; 'unlisted' hides the word's entry."
    )
    report.table("dictionary", "Dictionary words", table, note, speech="none")


def _conjugation_table(report: Report, forms: list[ConjugationRow]) -> None:
    table = [
        {"system": name, **share(report, f"{_PREFIXES[name]}conjugations", {r["id"]: r["right"][name] for r in forms})}
        for name in (forms[0]["right"] if forms else ())
    ]
    note = (
        "The verbs and adjectives among those spellings, in forms such as 食べたら and 食べないで. The labels come "
        "from the same table of textbook accents that the model learnt from, on other words, so they favour it."
    )
    report.table("conjugations", "Conjugated forms", table, note, speech="none")


def text_tables(report: Report, rows: list[TextRow], search: Search) -> None:
    table = []
    for split, name, key in (("test", "test split", "text_"), ("other", "another domain", "other_text_")):
        members = [row for row in rows if row["split"] == split]
        if members:
            for task in TASKS:
                for system in ("best", "paper", "rules"):
                    table.append(
                        {
                            "text": name,
                            "measure": TASKS[task],
                            "system": system,
                            **measured(report, _PREFIXES[system] + key, members, system, task),
                        }
                    )
        if members and split == "test":
            raw: list[TextRow] = [{**row, "accents": row["raw_accents"]} for row in members]
            for system in ("best", "rules"):
                figures = measured(report, f"{_PREFIXES[system]}raw_labels_text_", raw, system, "accents")
                table.append({"text": "test split, raw labels", "measure": "accent", "system": system, **figures})
        if members:
            table.append(
                {
                    "text": name,
                    "measure": "accent",
                    "system": "always type 0",
                    "value": float(np.mean([a == 0 for r in members for a in r["accents"]])),
                }
            )
    reread = rate(row["reread"] for row in rows if row["split"] != "other")
    report.metric("reading_differs", reread["rate"])
    note = (
        "The rules are Open JTalk's. A ます or です that the labels leave without an accent is given one, "
        "except in the rows for raw labels. "
        f"In {reread['correct']} of {reread['total']} sentences the analyser's reading differs from "
        "the labelled one; they stay in, under the labelled reading."
    )
    report.table(
        "text", "1b. Text only, with the reading and the pauses or boundaries given", table, note, speech="none"
    )
    lengths = {"phrasings": search.phrasings, "sequences": search.sequences}
    figure, axes = plots.new_figure(1, 2, (9, 3.2), sharey=True)
    ranks, depths = [row["ranks"] for row in rows if row["split"] == "test"], np.arange(1, DEEPEST_RANK + 1)
    for axis, (task, label), used in zip(
        axes, (("edges", "phrasings"), ("accents", "type sequences")), ("phrasings", "sequences"), strict=True
    ):
        if ranks:
            for system in ("paper", "best"):
                found = np.array([rank[system][task] or np.inf for rank in ranks])
                axis.semilogx(depths, (found[:, None] <= depths).mean(axis=0), label=system)
                axis.xaxis.set_major_formatter("{x:g}")
                report.metric(f"{_PREFIXES[system]}coverage_{used}", float(np.mean(found <= lengths[used])))
        axis.axvline(lengths[used], color=plots.GREY, linestyle=":", label="list length used")
        axis.set_xlabel(f"N best {label}")
    axes[0].set_ylabel("sentences covered")
    axes[0].legend()
    report.figure("figure3", "Figure 3: how often the N-best list holds the manual labels", figure)


def error_table(report: Report, rows: list[TextRow]) -> None:
    def wrong(row: TextRow) -> int:
        return sum(a != b for a, b in zip(row["accents"], row["answers"]["best"]["accents"], strict=True))

    worst = [
        {"id": r["id"], "wrong": wrong(r), "manual": r["manual"], "found": r["found"]}
        for r in sorted(rows, key=wrong, reverse=True)[:12]
    ]
    report.table("errors", "The best text model's worst sentences", worst, speech="none")
