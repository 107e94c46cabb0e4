"""Stage 7: the phones recipe's tables and report."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...utils.english.acoustic.model import AcousticModel
from ...utils.formats.locate import file_hash
from ...utils.formats.text import read_jsonl
from ...utils.phones.training import CurvePoint
from ...utils.report import plots
from ...utils.report.report import Report
from ...utils.workflow.job import Job
from .alignment_tables import alignment_tables
from .decode import MODEL, read_measured
from .swap_tables import Results, development_table, swap_tables


@dataclass(frozen=True)
class Settings:
    synthetic: list[str]


def main(job: Job) -> None:
    settings, path = job.settings(Settings), job.input("model")
    results = _results(job.inputs["test"])
    description = AcousticModel(path).description
    introduction = (
        f"The model is {description.encoder}, fine-tuned on {len(description.speakers)} speakers: "
        f"{path.stat().st_size / 1e6:.1f} MB, SHA-256 {file_hash(path)[:12]}. "
        "Figures are of that int8 file on the test split, by its raw gains, with no rater. "
        "Format 2 is the phone network of the gop model that `phones.baseline` names."
    )
    report = Report(
        job.output("metrics").parent, "The English acoustic model", introduction, synthetic=bool(settings.synthetic)
    )
    with plots.styled():
        swap_tables(report, results)
        alignment_tables(report, results)
        development_table(report, _results(job.inputs["dev"]))
        _loss_curves(report, [CurvePoint(**row) for row in read_jsonl(job.input("curve"))])
    report.write()


def _results(paths: Sequence[Path]) -> Results:
    results: Results = defaultdict(dict)
    for system, measured in read_measured(paths):
        results[measured.row].setdefault(system, []).append(measured)
    # A system that measured only part of a row cannot be compared on it.
    for row, systems in results.items():
        results[row] = {system: own for system, own in systems.items() if len(own) == len(systems[MODEL])}
    return results


def _loss_curves(report: Report, curve: Sequence[CurvePoint]) -> None:
    figure, axes = plots.new_figure(1, 2, (8, 3))
    for axis, (loss, title) in zip(axes, {"states": "phone states", "ctc": "CTC"}.items(), strict=True):
        for split, label, colour in (
            ("train", "training, augmented", plots.BLUE),
            ("dev", "development", plots.ORANGE),
        ):
            values = np.array([getattr(point, f"{split}_{loss}") for point in curve], float)
            axis.plot([point.hours for point in curve], values, color=colour, label=label)
        axis.set(title=title, xlabel="hours of speech drawn", ylabel="nats a frame", ylim=(0, None))
    axes[0].legend()
    report.figure("loss", "Loss", figure)
