"""The lexicon and the aligner that a job's settings describe."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...utils.dsp.tracks import TrackSettings
from ...utils.english.alignment.aligner import AlignSettings
from ...utils.english.alignment.recording import ForcedAligner
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.workflow.job import Job
from .settings import Resource


@dataclass(frozen=True)
class FrontEnd:
    features: TrackSettings
    align: AlignSettings


@dataclass(frozen=True)
class _OwnLexicon:
    lexicon: Resource | None


def lexicon_path(job: Job) -> Path | None:
    own = job.settings(_OwnLexicon).lexicon
    return own.path if own else None


def lexicon_of(job: Job) -> Lexicon:
    return Lexicon(lexicon_path(job))


def aligner_of(job: Job) -> ForcedAligner:
    front = job.settings(FrontEnd)
    return ForcedAligner(front.features, front.align, lexicon_of(job))
