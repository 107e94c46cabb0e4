"""Stage 7: the match recipe's tables, its report, and the page for judging by eye."""

from __future__ import annotations

import itertools
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.formats.text import read_json, read_jsonl
from ...utils.learn.outcomes import Outcome, figure_of, item_sums, summary
from ...utils.learn.splits import sample
from ...utils.learn.statistics import bootstrap, interval
from ...utils.match.pairs import SETS
from ...utils.match.paper.dp import PATHS, Take
from ...utils.report import plots
from ...utils.report.report import Report
from ...utils.workflow.job import Job
from .check import SENTENCES, WORDS
from .curves import eye_code, read_eye_answers, write_eye_page
from .records import Answer, PairRecord, RuleRow, places, read_pairs, read_takes

Pairs = list[PairRecord]

# Each DP judge's table in the paper, and its published rate.
_DP = {
    "features_equal": (3, 0.609),
    "features_searched": (4, 0.673),
    "cepstra_equal": (5, 0.643),
    "cepstra_searched": (6, 0.718),
}
_VERDICTS = ("right", "unsure", "wrong", "refused")
_FINDINGS = {
    "The HMM beats the best DP judge": ("hmm", "dp_cepstra_searched_dev"),
    "Searched weights help DP": ("dp_cepstra_searched_dev", "dp_cepstra_equal_dev"),
    "A path from mel-cepstra helps DP": ("dp_cepstra_searched_dev", "dp_features_searched_dev"),
}


@dataclass(frozen=True)
class Settings:
    synthetic: list[str]
    eye_pairs: int
    seed: int


def main(job: Job) -> None:
    settings = job.settings(Settings)
    verdicts = read_pairs(job.input("verdicts"))
    sets = {name: pairs for name in SETS if (pairs := [pair for pair in verdicts if pair.set == name])}
    pairs, recordings = read_pairs(job.input("pairs")), read_takes(job.input("pairs"))
    shown = _eye_pairs([pair for pair in pairs if pair.split == "test" and places(pair, recordings)], settings)
    by_code = {eye_code(pair.id): pair for pair in shown}
    answers = {
        key: same for path in job.inputs.get("eye_answers", []) for key, same in read_eye_answers(path, by_code).items()
    }
    report = Report(
        job.output("metrics").parent,
        "Same stress or different",
        "A rate is the mean of the rates on same and on different pairs, so any constant answer gets 0.5. The sets are "
        "words that one speaker recorded twice (homographs), learners' words against a native take (learners), and one "
        "speaker's word against the other's, resynthesised with its stress kept or moved (shifted). The verdicts use "
        "the limits of the stress recipe, three of which were set after a look at test words. Two takes of a word that "
        "natives stress both ways are no pair, since their label is unknown. That rule was made after a look at the "
        "test errors: the best judge had called four pairs of 'agape' and 'portmanteau' different.",
        synthetic=bool(settings.synthetic),
    )
    with plots.styled():
        _summary(report, sets)
        _command(report, sets, read_jsonl(job.input("answers")))
        _learners(report, sets.get("learners", []))
        _findings(report, sets)
        _dp_tables(report, sets, read_jsonl(job.input("rules")))
        _eye_tables(report, answers, by_code)
        _conditions(report, verdicts)
        _errors(report, [pair for pairs in sets.values() for pair in pairs])
    takes = {pair.id: tuple(Take.of(*place) for place in places(pair, recordings)) for pair in shown}
    write_eye_page(report.directory / "eye.html", takes, np.array(read_json(job.input("variances"))))  # type: ignore[arg-type]
    report.write()


def _speech(name: str) -> str:
    return "synthetic" if name == "shifted" else "real"


def _outcomes(pairs: Pairs, judge: str) -> list[Outcome]:
    return [Outcome(p.id, "same" if p.same else "different", p.same, p.verdicts.get(judge)) for p in pairs]


def _summary(report: Report, sets: dict[str, Pairs]) -> None:
    judges = {
        "best": ("best", None),
        "hmm": ("HMM (Table 2)", 0.820),
        "dp_cepstra_searched_dev": ("DP (Table 6)", None),
    }
    rows, bars = [], defaultdict(list)
    for name, pairs in sets.items():
        for judge, (label, published) in judges.items():
            outcomes = _outcomes(pairs, judge)
            found = report.headline(f"{judge.split('_')[0]}_{name}", "rate", outcomes)
            bars[label].append(found)
            parts = {kind: summary("rate", [o for o in outcomes if o.group == kind]) for kind in ("same", "different")}
            counts = {f"on_{kind}": f"{part['correct']} / {part['total']}" for kind, part in parts.items()}
            rows.append(
                {"set": name, "judge": label, **found, **counts, "published": published, "speech": _speech(name)}
            )
    report.table("summary", "The judges on each set", rows, "Whatever is chosen here is chosen on development pairs.")
    figure, (axis,) = plots.new_figure()
    for offset, (label, own) in enumerate(bars.items()):
        errors = np.array([[row["rate"] - row["low"], row["high"] - row["rate"]] for row in own]).reshape(-1, 2).T
        axis.bar(
            np.arange(len(own)) + 0.27 * (offset - 1),
            [row["rate"] for row in own],
            0.25,
            yerr=errors.clip(0),
            label=label,
        )
    axis.axhline(0.5, color=plots.GREY, linestyle=":")
    axis.set_xticks(range(len(sets)), [name + (" (synthetic)" if name == "shifted" else "") for name in sets])
    axis.set(ylim=(0.3, 1.1), ylabel="rate")
    axis.legend(ncols=3, loc="upper center")
    report.figure("judges", "The judges, with 95% intervals", figure)


def _command(report: Report, sets: dict[str, Pairs], answers: list[Answer]) -> None:
    rows = []
    for name, (takes, ending) in itertools.product(sets, {WORDS: "", SENTENCES: "_in_sentences"}.items()):
        given = {answer["id"]: answer for answer in answers if answer["takes"] == takes}
        if not (pairs := [pair for pair in sets[name] if pair.id in given]):
            continue
        outcomes, about = (
            [Outcome(p.id, str(p.same), p.same, given[p.id]["same"]) for p in pairs],
            {"set": name, "takes": takes},
        )
        rows.append({**about, "pairs": "all", **report.headline(f"command_{name}{ending}", "rate", outcomes)})
        for same, kind in ((True, "same"), (False, "different")):
            said = [given[pair.id]["verdict"] for pair in pairs if pair.same == same]
            shares = {verdict: said.count(verdict) / max(len(said), 1) for verdict in _VERDICTS}
            own = summary("rate", [outcome for outcome in outcomes if outcome.reference == same])
            rows.append({**about, "pairs": kind, **own, **shares})
            if same and said:
                report.metric(f"command_{name}{ending}_same_called_right", shares["right"])
    note = (
        "The rate is that of `same`, and the other columns are the shares of each verdict. A word of a sentence is "
        "given cut out of it, and then as the whole sentence with its text. A refusal counts as wrong."
    )
    report.table("command", "Through `inritsu match`", rows, note)


def _learners(report: Report, pairs: Pairs) -> None:
    parts = {
        "best_learners_test_spellings": ("best", "test spellings", [p for p in pairs if p.test_spelling]),
        "hmm_learners_own_models": ("hmm", "the native has HMMs", [p for p in pairs if p.own_hmms]),
        "hmm_learners_other_models": ("hmm", "another native's HMMs", [p for p in pairs if not p.own_hmms]),
    }
    rows = [
        {"judge": judge, "pairs": description, **report.headline(key, "rate", _outcomes(own, judge))}
        for key, (judge, description, own) in parts.items()
        if own
    ]
    note = (
        "The stress network saw no take of these pairs, though the phones model heard the natives' voices. "
        "The paper's HMMs are made for the word speakers only, and "
        "learnt from some of their takes; a take by any other native gets the first word speaker's."
    )
    report.table("learners", "Parts of the learners' set", rows, note)


def _findings(report: Report, sets: dict[str, Pairs]) -> None:
    rows = []
    for finding, judges in _FINDINGS.items():
        for name, pairs in sets.items():
            first, second = (item_sums("rate", _outcomes(pairs, judge)) for judge in judges)

            def gain(chosen: np.ndarray, first: np.ndarray = first, second: np.ndarray = second) -> float:
                return figure_of("rate", first[chosen].sum(axis=0)) - figure_of("rate", second[chosen].sum(axis=0))

            span = interval(bootstrap(gain, [pair.word for pair in pairs]))
            verdict = "holds" if span["low"] > 0 else "does not hold" if span["high"] < 0 else "not shown"
            measured = {"verdict": verdict, "gain": gain(np.arange(len(pairs))), **span}
            rows.append({"finding": finding, "set": name, **measured, "speech": _speech(name)})
    note = (
        "A paired bootstrap over words. The paper's findings on judging by eye wait for people's "
        "answers in Tables 7 and 8."
    )
    report.table("findings", "Do the paper's findings hold here?", rows, note)


def _dp_tables(report: Report, sets: dict[str, Pairs], rules: list[RuleRow]) -> None:
    rows = [
        {
            "set": name,
            "table": table,
            **dict(zip(("path", "weights"), judge.split("_"), strict=True)),
            "chosen_on": chosen_on,
            **summary("rate", _outcomes(pairs, f"dp_{judge}_{chosen_on}")),
            "published": published if chosen_on == "test" else None,
            "speech": _speech(name),
        }
        for name, pairs in sets.items()
        for judge, (table, published) in _DP.items()
        for chosen_on in ("test", "dev")
    ]
    note = (
        "The paper chooses weights and threshold on its test pairs, which flatters; "
        "the dev rows are the clean figures. "
        "The homographs have no development pairs, so each half of their words is judged by a rule chosen on the other."
    )
    report.table("tables3to6", "Tables 3 to 6: the DP judges", rows, note)
    marked = [{**rule, "speech": _speech(rule["set"])} for rule in rules]
    report.table("dp_rules", "The DP judges' weights and thresholds", marked, "Speakers with few pairs are pooled.")


def _eye_pairs(pairs: Pairs, settings: Settings) -> Pairs:
    """As many same as different pairs of each set. No take is shown twice, since its twin would give it away."""
    shown: Pairs = []
    for name in SETS:
        kinds: dict[bool, Pairs] = {True: [], False: []}
        used: set[str] = set()
        for pair in sample((p for p in pairs if p.set == name), None, lambda p: p.id, settings.seed):
            takes = {take for take, _ in pair.takes}
            if len(kinds[pair.same]) < settings.eye_pairs // 2 and not takes & used:
                kinds[pair.same].append(pair)
                used |= takes
        shown += [pair for both in zip(*kinds.values(), strict=False) for pair in both]
    return shown


def _eye_tables(report: Report, answers: dict[tuple[str, str, str], bool], pairs: dict[str, PairRecord]) -> None:
    for number, path, published in zip((7, 8), PATHS, (0.721, 0.761), strict=True):
        rows = []
        for name in SETS:
            given = [
                (judge, Outcome(code, str(pairs[code].same), pairs[code].same, same))
                for (judge, alignment, code), same in answers.items()
                if alignment == path and pairs[code].set == name
            ]
            for judge in sorted({judge for judge, _ in given}):
                own = [outcome for who, outcome in given if who == judge]
                rows.append({"set": name, "judge": judge, **summary("rate", own), "speech": _speech(name)})
            if given:
                together = summary("rate", [outcome for _, outcome in given])
                rows.append({"set": name, "judge": "(all)", **together, "speech": _speech(name)})
                report.metric(f"eye_{path}_{name}", together["rate"])
        note = f"Published: {published}. To fill it, open eye.html, and list the saved CSV under match.eye_answers."
        report.table(f"table{number}", f"Table {number}: by eye, aligned by {path}", rows, note)


def _conditions(report: Report, pairs: Pairs) -> None:
    rows = [
        {"condition": name, **report.headline(f"best_shifted_{name}", "rate", _outcomes(own, "best"))}
        for name in TEST_CONDITIONS
        if (own := [pair for pair in pairs if pair.set == f"shifted+{name}"])
    ]
    title, note = "The best judge at 8 kHz and in pink noise", "Shifted pairs whose second take is degraded."
    report.table("conditions", title, rows, note, speech="synthetic")


def _errors(report: Report, pairs: Pairs) -> None:
    wrong = [pair for pair in pairs if pair.probability is not None and pair.verdicts["best"] != pair.same]
    wrong.sort(key=lambda pair: -abs((pair.probability or 0.0) - 0.5))
    rows = [
        {**{k: getattr(p, k) for k in ("set", "word", "same", "probability", "id")}, "speech": _speech(p.set)}
        for p in wrong[:20]
    ]
    report.table("errors", "The best judge's most confident errors", rows, "The probability is that of a same pair.")
