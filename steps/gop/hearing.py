"""Cases as the acoustic model hears them. Those that share their sound are heard once."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial

from ...utils.dsp.augment import Augmentation
from ...utils.dsp.tracks import TrackSettings
from ...utils.english.alignment.reading_decoder import EncodedSpeech, ReadingDecoder
from ...utils.gop.cases import Case, shortened, some
from ...utils.gop.conditions import Scene, rendered
from ...utils.workflow.job import Job, progress
from ..corpus.surroundings import read_surroundings
from .corpora import Split

_TALKERS = 60
# The speech, and the warnings that it is due.
Hearing = Callable[[], tuple[EncodedSpeech, dict[str, float]]]


@dataclass(frozen=True)
class _Settings:
    features: TrackSettings
    augmentation: Augmentation


def scene_of(job: Job, name: str, split: Split) -> Scene:
    settings, sentences = job.settings(_Settings), [case for case in split.natives if len(case.words) > 1]
    talkers = list(map(shortened, some(sentences or split.natives, _TALKERS, "talkers")))
    return Scene(read_surroundings(job, name), talkers, settings.augmentation, settings.features, job.allow_commands)


def hearings(cases: Sequence[Case], scene: Scene, decoder: ReadingDecoder) -> Iterator[tuple[Case, Hearing]]:
    """A hearing raises what is wrong with its recording when it is called, so each case can report that."""

    def hear(case: Case) -> tuple[EncodedSpeech, dict[str, float]]:
        samples, tracks, troubles = rendered(case, scene)
        return decoder.hear(samples, tracks), troubles

    for _, group in itertools.groupby(progress(cases, "listening"), lambda case: (case.source, case.sound)):
        own = list(group)
        yield from zip(own, itertools.repeat(cache(partial(hear, own[0]))))
