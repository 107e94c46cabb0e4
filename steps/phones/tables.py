"""Stage 7: the phones recipe's tables and report."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...utils.english.acoustic.model import AcousticModel
from ...utils.formats.text import read_jsonl
from ...utils.learn.statistics import bootstrap, interval
from ...utils.phones.training import CurvePoint
from ...utils.phones.trials import NEAR_SECONDS, Measured, Timing
from ...utils.report import plots
from ...utils.report.report import Report
from ...utils.workflow.job import Job
from .choose_weights import Candidate, best_of, read_search
from .decode import read_measured
from .swap_tables import PREFIXES, Results, swap_tables, units_of
from .trials import HOME, READERS, REPLACED, SPOKEN, WORDS

_TIMED_ROWS = {
    READERS: "readers",
    HOME: "home recordings",
    WORDS: "isolated words",
    SPOKEN: "a Piper voice",
    REPLACED: "replaced words",
}


@dataclass(frozen=True)
class Settings:
    synthetic: list[str]


def main(job: Job) -> None:
    settings, path = job.settings(Settings), job.input("model")
    results: Results = defaultdict(dict)
    for system, measured in read_measured([job.input("gains"), *job.inputs["baseline"]]):
        results[measured.row].setdefault(system, []).append(measured)
    description, data = AcousticModel(path).description, path.read_bytes()
    introduction = (
        f"The model is {description.encoder}, fine-tuned on {len(description.speakers)} speakers: "
        f"{len(data) / 1e6:.1f} MB, SHA-256 {hashlib.sha256(data).hexdigest()[:12]}. "
        "Figures are of that int8 file on the test split, by its raw gains, with no rater. "
        "Format 2 is the phone network of the gop model that `phones.baseline` names."
    )
    report = Report(
        job.output("metrics").parent, "The English acoustic model", introduction, synthetic=bool(settings.synthetic)
    )
    with plots.styled():
        swap_tables(report, results)
        _alignment_tables(report, results)
        _search_table(report, read_search(job.input("search")))
        _loss_curves(report, [CurvePoint(**row) for row in read_jsonl(job.input("curve"))])
    report.write()


def _alignment_tables(report: Report, results: Results) -> None:
    kinds = {
        "boundaries": (
            "near",
            "boundaries",
            "Phone boundaries",
            f"The share within {1000 * NEAR_SECONDS:.0f} ms of the Sphinx alignment, given its phones. "
            "Both networks learnt from such alignments, so this is agreement and not truth.",
        ),
        "squeezed": (
            "squeezed",
            "vowels",
            "Wrong vowels squeezed",
            "Of the vowels that get 80 ms or more under their own name, "
            "the share that get 40 ms or less where the text has another.",
        ),
    }
    for name, (hits, among, title, note) in kinds.items():
        rows = []
        for row, label in _TIMED_ROWS.items():
            for system in (system for system in PREFIXES if system in results[row]):
                if columns := _share(results[row][system], hits, among):
                    report.metric(f"{PREFIXES[system]}{row}_{name}", columns["rate"])
                    speech = "synthetic" if row in (SPOKEN, REPLACED) else "real"
                    rows.append({"recordings": label, "system": system, **columns, "speech": speech})
        report.table(name, title, rows, note)


def _share(measured: Sequence[Measured], hits: str, among: str) -> dict[str, float]:
    totals = (Timing(*np.sum([own.timing for own in unit], axis=0)) for unit in units_of(measured))
    counts = np.array([(getattr(total, hits), getattr(total, among)) for total in totals])
    correct, total = counts.sum(axis=0).tolist()
    if not total:
        return {}
    draws = bootstrap(lambda units: counts[units, 0].sum() / max(counts[units, 1].sum(), 1), range(len(counts)))
    return {"rate": correct / total, **interval(draws), "correct": correct, "total": total}


def _search_table(report: Report, candidates: Sequence[Candidate]) -> None:
    rows = [
        {"weight": weight, **timing._asdict(), "chosen": "yes" if weight == best_of(candidates).weight else ""}
        for weight, timing in candidates
    ]
    note = "The log weight of a frame of another phone of the same class, chosen on the development split."
    report.table("weights", "The cost of a wrong phone in the alignment", rows, note, speech="real and synthetic")


def _loss_curves(report: Report, curve: Sequence[CurvePoint]) -> None:
    figure, axes = plots.new_figure(1, 2, (8, 3))
    for axis, (loss, title) in zip(axes, {"states": "phone states", "ctc": "CTC"}.items(), strict=True):
        for split, label, colour in (
            ("train", "training, augmented", plots.BLUE),
            ("dev", "development", plots.ORANGE),
        ):
            values = np.array([getattr(point, f"{split}_{loss}") for point in curve], float)
            axis.plot([point.hours for point in curve], values, color=colour, label=label)
        axis.set(title=title, xlabel="hours of speech drawn", ylabel="nats a frame", yscale="log")
    axes[0].legend()
    report.figure("loss", "Loss", figure)
