"""Development trials of the fusion: what the text expects of a phrase, what was heard, and the right type."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...utils.accent.acoustic_model import NetworkModel, Speech, TypeEvidence
from ...utils.accent.fusion import FusionWeights
from ...utils.accent.labeller import Labeller
from ...utils.accent.language_model import word_spans
from ...utils.accent.probes import probes
from ...utils.learn.splits import generator
from .corpora import LabelledText, reference

# A model-labelled phrase of this confidence is taken to have been said as the text expects.
CERTAIN = 0.85

_PAIRINGS = 5


class Trial(NamedTuple):
    text: np.ndarray
    heard: TypeEvidence
    accent: int


class ManuallyLabelled(NamedTuple):
    speech: Speech
    edges: list[int]
    accents: list[int]


class HeldOutSpeech(NamedTuple):
    """A real sentence, and the fold whose member has not learnt from its speaker."""

    id: str
    speech: Speech
    fold: int

    def held_out(self, labeller: Labeller) -> Labeller:
        assert isinstance(labeller.acoustic, NetworkModel)
        return replace(labeller, acoustic=labeller.acoustic.member(self.fold))


def accuracy(weights: FusionWeights, trials: Sequence[Trial]) -> float:
    right = sum(int(weights.joint(text, heard).argmax()) == accent for text, heard, accent in trials)
    return right / max(len(trials), 1)


def labelled_trials(labeller: Labeller, labelled: Sequence[ManuallyLabelled]) -> Iterator[Trial]:
    for speech, edges, accents in labelled:
        sentence = speech.alignment.sentence.split_at(edges)
        texts = (labeller.text.phrase_scores(sentence, span) for span in word_spans(sentence, edges))
        yield from map(Trial, texts, labeller.hear(sentence, edges, speech), accents)


def paired_trials(
    labeller: Labeller, held_out: Sequence[HeldOutSpeech], texts: Sequence[LabelledText]
) -> Iterator[Trial]:
    """No open corpus has both manual labels and real voices. So each manually labelled phrase is paired with what
    was heard in real phrases of the same length, which the text is sure have the same type.
    """
    text_only, heard_as, rng = replace(labeller, acoustic=None), defaultdict(list), generator("pairs")
    for real in held_out:
        read, acoustic = text_only.label(real.speech.alignment.sentence, real.speech), real.held_out(labeller).acoustic
        assert acoustic
        for phrase, heard in zip(read.phrases, acoustic.hear(real.speech, read.edges), strict=True):
            if phrase.confidence >= CERTAIN and real.speech.alignment.fits(phrase.start, phrase.stop):
                heard_as[phrase.stop - phrase.start, phrase.accent].append(heard)
    for text in texts:
        edges, accents = reference(text.phrases)
        sentence = text.sentence.split_at(edges)
        for span, length, accent in zip(word_spans(sentence, edges), np.diff(edges).tolist(), accents, strict=True):
            if pool := heard_as[length, accent]:
                scores = labeller.text.phrase_scores(sentence, span)
                yield from (Trial(scores, pool[k], accent) for k in rng.integers(len(pool), size=_PAIRINGS))


def probe_trials(labeller: Labeller, held_out: Sequence[HeldOutSpeech]) -> Iterator[tuple[Trial, Trial]]:
    """Each probe with its dictionaries wrong, and untouched."""
    for real in held_out:
        pauses = real.speech.alignment.timing.pauses
        read = labeller.label(real.speech.alignment.sentence, pauses=pauses)
        spans = word_spans(read.sentence, read.edges)
        heard = real.held_out(labeller).hear(read.sentence, read.edges, real.speech)
        for probe in probes(labeller, read.sentence, pauses, generator(real.id)):
            k = read.edges.index(probe.start)
            misled = probe.text.phrase_scores(probe.misled, spans[k])
            untouched = labeller.text.phrase_scores(read.sentence, spans[k])
            yield Trial(misled, heard[k], probe.accent), Trial(untouched, heard[k], probe.accent)
