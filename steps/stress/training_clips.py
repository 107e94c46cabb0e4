"""The clips that the stress network learns from, and those that its verdict is calibrated on."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...utils.learn.splits import fraction, sample
from ...utils.stress.clips import Clip, runs_of, word_of
from ...utils.stress.tokens import Token
from .corpora import Roles

# Of the restressed clips and the cut words, this share is degraded too; and of the cut words, this is restressed.
_ALSO_DEGRADED, _ALSO_RESTRESSED = 0.3, 0.25


@dataclass(frozen=True, kw_only=True)
class ClipCounts(Roles):
    """By role, so many clips of each corpus. Under `natural`, a role that is not named gives all."""

    natural: Mapping[str, int]
    restressed: Mapping[str, int]
    degraded: Mapping[str, int]
    cut: Mapping[str, int]


def training_clips(tokens: Sequence[Token], counts: ClipCounts, seed: int) -> Iterator[Clip]:
    """The tokens come corpus by corpus, and recording by recording."""
    wanted = (token for token in tokens if token.heard and (token.speaker_split or token.split) in ("train", "dev"))
    for corpus, group in itertools.groupby(wanted, lambda token: token.recording.corpus):
        own, role = list(group), counts.role_of(corpus)
        yield from _some(_runs(own), counts.natural.get(role), seed)
        trained = [token for token in own if token.split == "train"]
        restressed = _runs([token for token in trained if token.accepted])
        for clip in _some(restressed, counts.restressed.get(role, 0), (seed, "restressed")):
            yield _by_chance(replace(clip, restressed=True), degraded=_ALSO_DEGRADED)
        # A learner's disputed words are few, so each is taken before any other.
        for clip in _disputed_first(_runs(trained), counts.degraded.get(role, 0), (seed, "degraded")):
            yield replace(clip, degraded=True)
        words = [word_of(token) for token in trained if len(token.recording.words) > 1]
        for clip in _disputed_first(words, counts.cut.get(role, 0), (seed, "cut")):
            yield _by_chance(clip, degraded=_ALSO_DEGRADED, restressed=_ALSO_RESTRESSED * clip.tokens[0].accepted)


def _runs(tokens: Sequence[Token]) -> list[Clip]:
    groups = itertools.groupby(tokens, lambda token: token.recording.utterance.id)
    return [clip for _, group in groups for clip in runs_of(list(group))]


def _some(clips: Sequence[Clip], count: int | None, purpose: object) -> list[Clip]:
    return sample(clips, count, lambda clip: clip.id, purpose)


def _disputed_first(clips: Sequence[Clip], count: int, purpose: object) -> list[Clip]:
    return sorted(_some(clips, None, purpose), key=lambda clip: all(token.accepted for token in clip.tokens))[:count]


def _by_chance(clip: Clip, **shares: float) -> Clip:
    return replace(clip, **{name: True for name, share in shares.items() if fraction(name, clip.id) < share})  # type: ignore[arg-type]
