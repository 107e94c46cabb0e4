"""Stage 6: calibrate the verdict.

The development speakers make too few errors, so each training speaker joins them, heard by the member of the network
that never learnt that voice.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace

from ...utils.stress.calibration import FalseAlarmLimits, Rated, calibrate
from ...utils.stress.examples import Truth
from ...utils.stress.verdict import Evidence, evidence_of
from ...utils.workflow.job import Job, progress
from .corpora import own_detector
from .stored_examples import read_examples

_UNDISPUTED, _ERRORS, _MOVED, _FEW_VOICES = "undisputed", "errors", "moved", "few voices"


@dataclass(frozen=True)
class Settings:
    verdict: FalseAlarmLimits


def main(job: Job) -> None:
    detector = own_detector(job, job.input("model"))
    groups: dict[str, list[Evidence]] = defaultdict(list)
    # Only the model that ships gives verdicts.
    for example in progress(
        read_examples(job.inputs["examples"]) if job.wildcards["training"] == "all" else [], "verdicts"
    ):
        truth, word = example.truth, example.word
        if word.expected and (group := _group(truth, truth.stress in word.expected)):
            found = evidence_of(detector.network.stress(example.inputs, truth.speaker), word, settled=False)
            groups[group].append(found._replace(elsewhere=False, level=0.0) if truth.is_name else found)
    named = [groups.pop(name, []) for name in (_UNDISPUTED, _ERRORS, _MOVED)]
    calibration = calibrate(Rated(list(groups.values()), *named), job.settings(Settings).verdict)
    replace(detector, calibration=calibration).save(job.output("model"))


def _group(truth: Truth, as_expected: bool) -> str:
    """A native's word goes by its role. "" for a word that says nothing of a user's."""
    if truth.degraded or truth.cut or truth.stress is None or not (truth.many_voices or truth.split == "dev"):
        return ""
    if truth.restressed or not as_expected:
        return _MOVED if truth.restressed and not as_expected else ""
    if truth.role == "learners":
        return _ERRORS if truth.rejected else "" if truth.doubt else _UNDISPUTED
    # Each corpus of few voices has so few development words that one odd take would set the threshold.
    return truth.role if truth.many_voices else _FEW_VOICES
