"""Training examples of a word or two with particles, as learners practise them. The real corpora have none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..dsp.melody import track_melody
from ..dsp.tracks import TrackSettings, analyse
from ..errors import InritsuError
from ..japanese.aligner import align
from ..japanese.hts_labels import full_context_labels
from ..japanese.kana import on_syllable_head
from ..japanese.phrases import make_phrases, phrase_edges
from ..japanese.sentence import Sentence
from ..japanese.voice import Voice
from ..learn.splits import one_of
from ..mora.examples import TrainingExample
from ..mora.prosody import Prosody
from .language_model import Labelled, word_spans

_LONGEST = 8
# The shares that get a type at random, and that the voice says without knowing the parts of speech.
_RETYPED, _UNTAGGED = 0.7, 0.3


def synthetic_phrases(
    voices: Sequence[Voice], text: Sequence[Labelled], count: int, features: TrackSettings, rng: np.random.Generator
) -> Iterator[TrainingExample]:
    """One or two phrases of the text, said alone, and aligned as the command would."""
    pool = [stretch for own in text for stretch in _stretches(own)]
    weights = np.array([len(sentence.moras) ** -2.0 for sentence, _, _ in pool])
    for index in rng.choice(len(pool), count, p=weights / weights.sum()) if pool and voices else ():
        sentence, edges, accents = pool[index]
        accents = [
            on_syllable_head(int(rng.integers(b - a)) if rng.random() < _RETYPED else own, sentence.moras[a:b])
            for own, (a, b) in zip(accents, pairwise(edges), strict=True)
        ]
        phrases = make_phrases(sentence.moras, edges, accents, (), ())
        with suppress(InritsuError):
            labels = full_context_labels(phrases, None if rng.random() < _UNTAGGED else sentence)
            samples = one_of(voices, rng).speak(labels)[0]
            tracks = analyse(samples, features)
            if not (found := align(samples, tracks, sentence)).unsaid:
                prosody = Prosody.of(track_melody(samples), tracks, found.timing)
                yield TrainingExample.labelled(prosody, edges, accents, sentence.edges[1:-1])


def _stretches(labelled: Labelled) -> Iterator[tuple[Sentence, list[int], list[int]]]:
    """Each with the edges and the types of its phrases."""
    edges = phrase_edges(labelled.phrases)
    sentence = labelled.sentence.split_at(edges)
    spans = word_spans(sentence, edges)
    for first in range(len(spans)):
        for stop in range(first + 1, min(first + 2, len(spans)) + 1):
            if 2 < edges[stop] - edges[first] <= _LONGEST:
                words = sentence.words[spans[first][0] : spans[stop - 1][1]]
                yield (
                    Sentence(tuple(replace(word, mark="") for word in words)),
                    [edge - edges[first] for edge in edges[first : stop + 1]],
                    [phrase.accent for phrase in labelled.phrases[first:stop]],
                )
