"""Stage 6: join the networks in one ONNX graph, and choose its thresholds on the development speakers."""

from __future__ import annotations

from dataclasses import asdict, dataclass

from ...local import SHIPPED_PHONES
from ...utils.english.acoustic.model import AcousticModel
from ...utils.english.alignment.reading_graph import ReadingWeights
from ...utils.errors import InritsuError
from ...utils.formats.arrays import read_arrays
from ...utils.formats.atomic import write_json
from ...utils.gop.examiner import Examiner
from ...utils.gop.network import NetworkSettings, export
from ...utils.gop.rater import Rater
from ...utils.gop.scorer import Scorer
from ...utils.gop.thresholds import FalseAlarmLimits, choose_thresholds
from ...utils.stress.detector import Detector
from ...utils.stress.loading import load_detector
from ...utils.workflow.job import Job
from ..corpus.settings import Resource
from .stored_examples import read_examples
from .train import MEMBER_KIND, features_of


@dataclass(frozen=True)
class Settings:
    network: NetworkSettings
    layers: list[int]
    false_alarms: FalseAlarmLimits
    reading: ReadingWeights
    detector: Resource | None


def main(job: Job) -> None:
    settings, examples = job.settings(Settings), read_examples(job.inputs["dev"])
    # Where a small corpus leaves no development speaker of a kind, the training speakers stand in.
    if lacking := {"native", "learner"} - {example.truth.kind for example in examples}:
        examples += [example for example in read_examples(job.inputs["train"]) if example.truth.kind in lacking]
    features = features_of(examples, settings.layers)
    members = [read_arrays(path, MEMBER_KIND)[1] for path in job.inputs["members"]]
    rater = Rater(export(members, settings.network, features.inputs(examples[0].evidence)), features)
    thresholds, error_score = choose_thresholds(rater, examples, settings.false_alarms)
    examiner = Examiner(AcousticModel(job.input("acoustic_model")), settings.reading, rater, thresholds)
    Scorer(examiner, _detector(job, settings.detector)).save(job.output("model"))
    write_json(job.output("choices"), {**asdict(thresholds), "error_score": error_score})


def _detector(job: Job, given: Resource | None) -> Detector:
    path = given.path if given else job.input("detector")
    if not isinstance(detector := load_detector(path, SHIPPED_PHONES), Detector):
        raise InritsuError("bad_model", f"{path}: of an earlier format. Set gop.detector to shipped, or to null.")
    return detector
