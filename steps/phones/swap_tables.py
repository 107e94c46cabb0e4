"""The tables of wrong phones caught by the raw gain."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...utils.gop.conditions import NOISE_DB, TALKER_DB
from ...utils.learn.outcomes import Outcome
from ...utils.phones.detection import FALSE_ALARMS, Gains, fewer_misses, threshold
from ...utils.phones.trials import Error, Measured
from ...utils.report import plots
from ...utils.report.report import Report
from ..gop.corpora import MANY_SPEAKERS
from .decode import MODEL
from .decode_baseline import BASELINE, BASELINE_HEARD
from .trials import HOME, LEARNERS, READERS, REPLACED, ROOMS, SPOKEN, WORDS

# By row, and then by system.
Results = dict[str, dict[str, list[Measured]]]

PREFIXES = {MODEL: "", BASELINE: "format2_", BASELINE_HEARD: "format2_heard_"}

_HARDEST_PAIRS, _LEAST_PAIR_COUNT = 15, 30


class _Line(NamedTuple):
    row: str
    label: str
    in_speech: bool = False

    @property
    def columns(self) -> dict[str, str]:
        synthetic = self.row == SPOKEN or (self.row == REPLACED and self.in_speech)
        kind = {"error_in": "speech" if self.in_speech else "text", "speech": "synthetic" if synthetic else "real"}
        return {"recordings": self.label, **kind}

    def errors(self, measured: Measured) -> list[Error]:
        return measured.in_speech if self.in_speech else measured.in_text

    def gains(self, measured: Sequence[Measured]) -> Gains:
        units = units_of(measured)
        right = [np.array([gain for own in unit for gain in own.right]) for unit in units]
        return Gains(right, [np.array([error.gain for own in unit for error in self.errors(own)]) for unit in units])


_LINES = {
    "readers": _Line(READERS, "readers"),
    "home": _Line(HOME, "home recordings"),
    "rooms": _Line(ROOMS, "readers in held-out rooms and noise"),
    "words": _Line(WORDS, "isolated words of a held-out voice"),
    "learners": _Line(LEARNERS, "learners"),
    "spoken": _Line(SPOKEN, "a held-out Piper voice", in_speech=True),
    "spoken_in_text": _Line(SPOKEN, "the same swaps, for that voice"),
    "replaced": _Line(REPLACED, "replaced words of a held-out voice", in_speech=True),
    "replaced_in_text": _Line(REPLACED, "the same swaps, for that voice"),
    "learners_rated_wrong": _Line(LEARNERS, "learners' phones rated under 1", in_speech=True),
}


def units_of(measured: Sequence[Measured]) -> list[list[Measured]]:
    """What an interval resamples: speakers, or recordings where the speakers are few."""
    by_speaker = len({own.speaker for own in measured}) >= MANY_SPEAKERS
    units = defaultdict(list)
    for own in measured:
        units[own.speaker if by_speaker else own.id].append(own)
    return list(units.values())


def swap_tables(report: Report, results: Results) -> None:
    lines = _lines_with_errors(results)
    gains = {key: {s: line.gains(own) for s, own in results[line.row].items()} for key, line in lines.items()}
    summary, details = [], []
    for key, line in lines.items():
        labels = line.columns
        for system, measured in results[line.row].items():
            _record(report, PREFIXES[system] + key, line, measured)
            details.append({**labels, "system": system, **_columns(gains[key][system], measured)})
        row: dict[str, object] = {"key": key, **labels, "phones": gains[key][MODEL].caught()}
        if baseline := gains[key].get(BASELINE):
            fewer = fewer_misses(gains[key][MODEL], baseline)
            row |= {"format_2": baseline.caught(), **fewer}
            report.metric(f"{key}_fewer_misses", fewer["fewer_misses"])
        summary.append(row)
    note = (
        f"Each row has its own threshold, which {FALSE_ALARMS:.0%} of its right phones exceed, so chance catches "
        f"{FALSE_ALARMS:.0%}. An error in the text is one usual swap in a word. The rooms also have a talker "
        f"{TALKER_DB} dB down, or noise {NOISE_DB} dB down. The interval is of the share of format 2's misses "
        "that this model avoids."
    )
    report.table("summary", f"Wrong phones caught at {FALSE_ALARMS:.0%} false alarms a phone", summary, note)
    note = f"Intervals resample speakers, or recordings where there are under {MANY_SPEAKERS} speakers."
    report.table("swaps", "The same, with counts and thresholds", details, note)
    _trade_off(report, {lines[key].label: own for key, own in gains.items() if not key.endswith("_in_text")})
    _hardest_pairs(report, [results[row].get(MODEL, []) for row in (READERS, HOME)])


def development_table(report: Report, results: Results) -> None:
    rows = []
    for key, line in _lines_with_errors(results).items():
        gains = {
            system: line.gains(results[line.row][system]) for system in (MODEL, BASELINE) if system in results[line.row]
        }
        report.metric(f"dev_{key}", gains[MODEL].caught())
        rates = {system: own.caught() for system, own in gains.items()}
        rows.append({"key": f"dev_{key}", **line.columns, **rates, "errors": sum(map(len, gains[MODEL].wrong))})
    report.table("development", "The development split", rows, "Choose settings by these figures.")


def _lines_with_errors(results: Results) -> dict[str, _Line]:
    return {key: line for key, line in _LINES.items() if any(map(line.errors, results[line.row].get(MODEL, [])))}


def _threshold_of(measured: Sequence[Measured]) -> float:
    return threshold(np.array([gain for own in measured for gain in own.right]))


def _record(report: Report, key: str, line: _Line, measured: Sequence[Measured]) -> None:
    limit = _threshold_of(measured)
    outcomes = [
        Outcome(f"{own.id} {e.where} {e.text}", "", 1, int(e.gain > limit))
        for own in measured
        for e in line.errors(own)
    ]
    if key in _LINES:
        report.headline(key, "rate", outcomes)
    elif outcomes:
        report.metric(key, float(np.mean([outcome.predicted for outcome in outcomes])))


def _columns(gains: Gains, measured: Sequence[Measured]) -> dict[str, float]:
    limit, wrong = _threshold_of(measured), np.concatenate(gains.wrong)
    counts = {"correct": int((wrong > limit).sum()), "total": len(wrong), "right_phones": sum(map(len, gains.right))}
    return {
        "caught": gains.caught(),
        **gains.interval(),
        **counts,
        "speakers": len({own.speaker for own in measured}),
        "threshold": limit,
    }


def _trade_off(report: Report, gains: dict[str, dict[str, Gains]]) -> None:
    figure, axes = plots.new_figure(2, 4, (11, 5.2), sharex=True, sharey=True)
    rates = np.geomspace(0.002, 0.1, 30)
    for axis, (label, systems) in zip(axes, gains.items(), strict=False):
        for (system, own), colour in zip(systems.items(), (plots.BLUE, plots.ORANGE, plots.GREY), strict=False):
            axis.semilogx(rates, [own.caught(false_alarms=rate) for rate in rates], color=colour, label=system)
        axis.axvline(FALSE_ALARMS, color=plots.GREY, linewidth=0.5)
        axis.set(ylim=(0, 1.02))
        axis.set_title(label, fontsize=9)
        axis.set_xticks([0.002, 0.005, 0.02, 0.1], ["0.2%", "0.5%", "2%", "10%"])
        axis.minorticks_off()
    legends = (axis.get_legend_handles_labels() for axis in axes)
    figure.legend(*max(legends, key=lambda legend: len(legend[1])), loc="outside upper left", ncols=3)
    figure.supxlabel("false alarms a phone")
    figure.supylabel("errors caught")
    report.figure(
        "trade_off",
        "Errors caught against false alarms",
        figure,
        "The Piper voice and the replaced words are synthetic.",
    )


def _hardest_pairs(report: Report, rows: Sequence[Sequence[Measured]]) -> None:
    total: Counter[tuple[str, str]] = Counter()
    caught: Counter[tuple[str, str]] = Counter()
    for measured in rows:
        limit = _threshold_of(measured)
        for error in (error for own in measured for error in own.in_text if error.said):
            total[error.text, error.said] += 1
            caught[error.text, error.said] += error.gain > limit
    pairs = sorted((pair for pair in total if total[pair] >= _LEAST_PAIR_COUNT), key=lambda p: caught[p] / total[p])
    table = [
        {
            "text": pair[0],
            "said": pair[1],
            "caught": caught[pair] / total[pair],
            "correct": caught[pair],
            "total": total[pair],
        }
        for pair in pairs[:_HARDEST_PAIRS]
    ]
    report.table("hardest", "The swaps most often missed", table, "In readers' and home recordings.")
