"""The tables of the accent recipe on real voices."""

from __future__ import annotations

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.learn.outcomes import Outcome
from ...utils.learn.statistics import rate
from ...utils.report.report import Report
from ...utils.verdicts import RIGHT, UNSURE, WRONG
from ..mora.accent_tables import LAST_TYPE
from .check_rooms import CLEAN, HELD_OUT
from .measures import share
from .rows import HomophoneRow, LengthRow, RefusalRow, RoomRow, TypeRow, VerdictRow

_LONGEST_MORA_SECONDS = 0.4


def word_table(report: Report, words: list[TypeRow], speech: str) -> None:
    def balanced(rows: list[TypeRow], system: str) -> list[Outcome]:
        return [
            Outcome(row["id"], str(min(row["accent"], LAST_TYPE)), row["accent"], row["found"].get(system, 0))
            for row in rows
        ]

    altered = [row for row in words if "8khz" in row["found"]]
    systems = {
        name: (words, name)
        for row in words[:1]
        for name in [*row["found"], "always type 0"]
        if name not in TEST_CONDITIONS
    }
    systems |= {
        f"audio only, {name}": (altered, "audio only" if name == "subset" else name)
        for name in ("subset", *TEST_CONDITIONS)
        if altered
    }
    table = []
    for name, (rows, system) in systems.items():
        items = balanced(rows, system)
        by_type = {
            f"type_{k}": rate(o.reference == o.predicted for o in items if o.group == str(k))["rate"]
            for k in range(LAST_TYPE + 1)
        }
        table.append(
            {
                "system": name,
                **report.headline("words_" + name.replace(", ", "_").replace(" ", "_"), "rate", items),
                **by_type,
            }
        )
    note = (
        "Unseen words of three morae or more, by speakers heard in training. Balanced over types, "
        f"with {LAST_TYPE} and later pooled."
    )
    report.table("words", "3a. Real voices: isolated words", table, note, speech=speech)


def probe_table(report: Report, probes: list[TypeRow], speech: str) -> None:
    table = []
    if probes:
        for name in probes[0]["found"]:
            kind, _, variant = name.partition(", ")
            key = ("real_recovered" if kind == "misled" else "real_spoilt") + (f"_{variant}" if variant else "")
            # For real_spoilt the event that is counted is the wrong answer.
            events = {p["id"]: (p["found"][name] == p["accent"]) == (kind == "misled") for p in probes}
            table.append({"phrases": name, **share(report, key, events)})
    note = (
        "Unseen speakers. Each phrase is a common noun and a plain particle, "
        "whose accent the dictionary and the text model "
        "agree on. 'Misled' gives the noun a wrong accent in both dictionaries, with its spelling left in, "
        "so that by text alone all of them are wrong."
    )
    report.table("recovery", "3b. Real voices: does the audio restore an accent?", table, note, speech=speech)


def phrase_table(report: Report, phrases: list[TypeRow], speech: str) -> None:
    table = []
    if phrases:
        table.append(share(report, "real_flat_by_text", {p["id"]: p["accent"] == 0 for p in phrases}))
        table.append(share(report, "real_flat_by_audio", {p["id"]: p["found"]["audio only"] == 0 for p in phrases}))
        for system in phrases[0]["found"]:
            key = "real_" + system.replace(", ", "_").replace(" ", "_")
            agrees = {p["id"]: p["found"][system] == p["accent"] for p in phrases}
            table.append(share(report, key, {p["id"]: agrees[p["id"]] for p in phrases if p["certain"]}))
            table.append(share(report, f"{key}_any_phrase", agrees))
    note = (
        "Unseen speakers, with the text model's phrases. The share of them that is flat; and how often the audio alone "
        "gives the text model's type, where that is confident and in any phrase. These labels are model-labelled, so "
        "the text's errors and the speakers' own departures count against the audio."
    )
    report.table("sentences", "3c. Real voices: the audio alone against the text", table, note, speech=speech)


def check_table(
    report: Report, words: list[HomophoneRow], phrases: dict[str, list[VerdictRow]], speech: dict[str, str]
) -> None:
    own = {row["id"]: row["own"] for row in words if row["own"]}
    other = {row["id"]: row["other"] for row in words if row["other"]}
    kana = {row["id"]: row["kana"] for row in words if row["kana"]}
    said, spelt, misled = (
        {row["id"]: row["verdict"] for row in phrases[test]} for test in ("verdict", "kana verdict", "misled")
    )
    figures = (
        ("a homophone's text", "words", other, {WRONG: "homophones_caught", RIGHT: "homophones_passed"}),
        ("the word's own text", "words", own, {WRONG: "homophone_false_alarms", RIGHT: "words_called_right"}),
        ("the word in hiragana", "words", kana, {WRONG: "kana_false_alarms", RIGHT: "kana_called_right"}),
        ("a native's sentence", "sentences", said, {WRONG: "real_accused", RIGHT: "real_called_right"}),
        (
            "the same in spaced kana",
            "sentences",
            spelt,
            {WRONG: "kana_sentence_false_alarms", RIGHT: "kana_sentence_called_right"},
        ),
        ("a wrong dictionary, as in 3b", "sentences", misled, {WRONG: "misled_caught", RIGHT: "misled_passed"}),
    )
    table = [
        {
            "under": name,
            "verdict": verdict,
            **share(report, key, {item: found == verdict for item, found in verdicts.items()}),
            "speech": speech[role],
        }
        for name, role, verdicts, keys in figures
        for verdict, key in keys.items()
        if verdicts
    ]
    note = (
        "Unseen words by speakers heard in training, under their own text and under that of a homophone with another "
        "accent; a refused recording is not caught. The sentences' speakers are unseen, and some of their phrases "
        f"do depart from the dictionary. The rest are {UNSURE}."
    )
    report.table("check", "3d. The verdicts of --check", table, note)


def room_table(report: Report, rows: list[RoomRow], speech: dict[str, str]) -> None:
    table = []
    for kind in ("sentences", "words"):
        own = [row for row in rows if row["kind"] == kind]
        for condition in dict.fromkeys(row["condition"] for row in own):
            takes = [row for row in own if row["condition"] == condition]
            verdicts = [verdict for row in takes for verdict in row["verdicts"]]
            line = {
                "takes": kind,
                "condition": condition,
                "count": len(takes),
                "warned": rate(r["warned"] for r in takes)["rate"],
            }
            if condition != CLEAN:
                line |= {"refused": rate(row["refused"] for row in takes)["rate"]}
                line |= {verdict: verdicts.count(verdict) / len(verdicts) for verdict in (WRONG, RIGHT) if verdicts}
            table.append({**line, "speech": speech[kind]})
        figures = {
            f"clean_{kind}_warned": {r["id"]: r["warned"] for r in own if r["condition"] == CLEAN},
            f"room_{kind}_refused": {r["id"]: r["refused"] for r in own if r["condition"] == HELD_OUT},
            f"room_{kind}_false_alarms": {
                f"{r['id']}/{k}": verdict == WRONG
                for r in own
                if r["condition"] == HELD_OUT
                for k, verdict in enumerate(r["verdicts"])
            },
        }
        for key, events in figures.items():
            if events:
                share(report, key, events)
    note = (
        "Test recordings, changed, through --check. `warned` and `refused` are shares of the takes, and `wrong` and "
        "`right` of the phrases that were not refused. The speech is right throughout."
    )
    report.table("rooms", "3e. Rooms and noise", table, note)


def alignment_table(report: Report, rows: list[RefusalRow | LengthRow], speech: dict[str, str]) -> None:
    table = []
    refusals = [row for row in rows if row["test"] != "length"]
    for kind in ("sentences", "words"):
        for test, key in (("wrong text", "other_{}_refused"), ("right text", "right_{}_refused")):
            if refused := {r["id"]: r["refused"] for r in refusals if (r["test"], r["kind"]) == (test, kind)}:
                table.append({**share(report, key.format(kind), refused), "speech": speech[kind]})
    lengths = [row for row in rows if row["test"] == "length"]
    for corpus in dict.fromkeys(row["corpus"] for row in lengths):
        own = {
            r["id"]: r["longest"] is not None and r["longest"] <= _LONGEST_MORA_SECONDS
            for r in lengths
            if r["corpus"] == corpus
        }
        table.append({**share(report, f"{corpus.replace('-', '_')}_no_long_mora", own), "speech": speech["sentences"]})
    note = (
        "Test recordings under the text of another of the same length, and under their own. Then all sentences of each "
        f"corpus: those with no mora over {_LONGEST_MORA_SECONDS} s, the last aside. The search's weights were set "
        "by looking at recordings of all splits."
    )
    report.table("alignment", "4. Alignment", table, note)
