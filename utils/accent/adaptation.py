"""Adapting the ear to a corpus without labels: label it, learn from the confident labels, and label it again."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..errors import InritsuError
from ..japanese.sentence import Sentence
from ..learn.ensemble import EnsembleSettings
from .ear import Hearing, train_ear
from .labeller import Labeller

LEAST_PHRASES = 150

_CONFIDENT, _FOLDS = 0.8, 3
_LEARNER = EnsembleSettings(
    trees=100, leaves=12, learning_rate=0.08, networks=2, hidden=(48,), epochs=20, weight_decay=0.3
)


def adapted_labellers(
    labeller: Labeller, corpus: Sequence[tuple[Sentence, Hearing]], *, audio_only: bool = False
) -> list[Labeller]:
    """The labeller to use on each utterance. None has learnt from that utterance, or it would only repeat itself."""
    lessons = [
        labeller.label(sentence, hearing.pauses, hearing, audio_only=audio_only).lesson(sentence, hearing, _CONFIDENT)
        for sentence, hearing in corpus
    ]
    if (sure := sum(len(lesson.accents) for lesson in lessons)) < LEAST_PHRASES or not labeller.ears:
        raise InritsuError(
            "too_little_data",
            f"adapting needs {LEAST_PHRASES} confident phrases, and these recordings give {sure}. Add more; "
            "about 60 sentences are enough.",
        )
    # Isolated words are mostly of type 0, which is no reason to hear more of it.
    lessons = [
        lesson._replace(balance=len(s.moras) if (0, len(s.moras)) in lesson.accents else None)
        for lesson, (s, _) in zip(lessons, corpus, strict=True)
    ]
    ears = [
        train_ear([x for k, x in enumerate(lessons) if k % _FOLDS != fold], _LEARNER, fold, labeller.ears[0])
        for fold in range(_FOLDS)
    ]
    labellers = [replace(labeller, ears=(*labeller.ears, ear)) for ear in ears]
    return [labellers[index % _FOLDS] for index in range(len(corpus))]
