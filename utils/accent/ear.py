"""The best system's acoustic side: the mora recipe's classifiers, told also what each mora is."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..dsp.tracks import Tracks
from ..formats.arrays import Arrays, nest, unnest
from ..japanese.kana import mora_phones
from ..japanese.timing import Timing
from ..learn.ensemble import Ensemble, EnsembleSettings, fit_ensemble
from ..mora.contour import Contour, contour_of
from ..mora.cues import around, gap_features, nucleus_features
from ..mora.nucleus import train_nucleus_model, type_scores

_VOICELESS = frozenset("k ky kw t ty p py ts ch s sh h hy f fy".split())
_VOICED_OBSTRUENTS = frozenset("b by d dy g gy gw z j v".split())


@dataclass(frozen=True)
class Hearing:
    contour: Contour
    # What kind of sound each mora is: it bends the pitch, and some kinds cannot carry a nucleus.
    kinds: np.ndarray
    pauses: Collection[int]

    @classmethod
    def of(cls, tracks: Tracks, timing: Timing, moras: Sequence[str]) -> Hearing:
        kinds, before = [], ""
        for first, *_, last in ((*phones, phones[-1]) for phones in mora_phones(moras)):
            bare = first == last
            lengthens = bare and (last == before or before + last in ("ou", "ei"))
            kinds.append(
                (
                    lengthens,
                    last == "N",
                    last == "cl",
                    bare and last == "i",
                    bare,
                    first in _VOICELESS,
                    first in _VOICED_OBSTRUENTS,
                    last in ("i", "u"),
                )
            )
            before = last
        return cls(contour_of(tracks, timing), np.array(kinds, float), timing.pauses)

    @cached_property
    def gaps(self) -> np.ndarray:
        return np.hstack(
            [gap_features(self.contour), around(self.kinds, range(0, 3))[:-1].reshape(-1, 3 * self.kinds.shape[1])]
        )

    def phrase(self, start: int, stop: int) -> np.ndarray:
        kinds = around(self.kinds[start:stop], range(-1, 3))[:-1].reshape(-1, 4 * self.kinds.shape[1])
        return np.hstack([nucleus_features(self.contour, start, stop), kinds])


class Lesson(NamedTuple):
    """What one utterance teaches. Whatever its labels leave in doubt is simply left out."""

    hearing: Hearing
    # Whether a phrase starts at each of these morae, and the type of each of these phrases (start, stop).
    boundaries: dict[int, bool]
    accents: dict[tuple[int, int], int]
    # Isolated words of one speaker and length are balanced over types; sentences keep their own mix.
    balance: object = None
    weight: float = 1.0


@dataclass(frozen=True)
class Ear:
    gaps: Ensemble
    nucleus: Ensemble
    # The log odds of a boundary before listening, which the text model knows better.
    gap_prior: float

    def boundary_evidence(self, hearing: Hearing, edges: Sequence[int]) -> np.ndarray:
        return self.gaps.predict(hearing.gaps[np.array(edges, int) - 1]) - self.gap_prior

    def type_scores(self, hearing: Hearing, edges: Sequence[int]) -> list[np.ndarray]:
        return type_scores(
            self.nucleus, [hearing.phrase(start, stop) for start, stop in zip(edges, edges[1:], strict=False)]
        )

    def pack(self) -> Arrays:
        return (
            nest("gaps", self.gaps.arrays)
            | nest("nucleus", self.nucleus.arrays)
            | {"gap_prior": np.array(self.gap_prior)}
        )

    @classmethod
    def unpack(cls, arrays: Arrays) -> Ear:
        return cls(Ensemble(unnest("gaps", arrays)), Ensemble(unnest("nucleus", arrays)), float(arrays["gap_prior"]))


def train_ear(lessons: Sequence[Lesson], settings: EnsembleSettings, seed: int, like: Ear | None = None) -> Ear:
    """With `like`, its boundary model is kept where the lessons are of single words and have no boundaries."""
    taught = [(lesson, span) for lesson in lessons for span in lesson.accents]
    phrases, accents = [x.hearing.phrase(*span) for x, span in taught], [x.accents[span] for x, span in taught]
    groups, weights = [lesson.balance for lesson, _ in taught], [lesson.weight for lesson, _ in taught]
    nucleus = train_nucleus_model(phrases, accents, groups, settings, seed, weights)
    gaps = [
        (lesson.hearing.gaps[edge - 1], cut)
        for lesson in lessons
        for edge, cut in lesson.boundaries.items()
        if edge not in lesson.hearing.pauses
    ]
    targets = np.array([cut for _, cut in gaps], bool)
    if like and min(targets.sum(), (~targets).sum()) < 50:
        return Ear(like.gaps, nucleus, like.gap_prior)
    model = fit_ensemble(np.array([row for row, _ in gaps]), targets, settings, seed)
    return Ear(model, nucleus, float(np.log(targets.sum() / (~targets).sum())))
