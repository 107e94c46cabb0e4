"""The named ways of altering a recording, for training and for tests."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..dsp.degrade import TEST_CONDITIONS
from ..dsp.psola import overlap_add
from ..dsp.vocoder import resynthesise
from ..english.alignment.recording import ForcedAligner, Recording
from ..english.alignment.words import AlignedWord
from ..errors import InritsuError
from ..formats.audio import RATE
from ..formats.utterance import Rejected, Utterance
from ..learn.splits import one_of
from .restress import Change, Cues, restress
from .tokens import Token

PLANTED_CUES = {"pitch": Cues(semitones=4.0), "power": Cues(decibels=6.0), "duration": Cues(length_ratio=1.8)}
# The ending of a condition that PSOLA makes in place of WORLD.
BY_PSOLA = "-psola"
# Of the words that are restressed to train on.
_LEVEL_SHARE, _ONE_CUE_SHARE, _ELSEWHERE_SHARE = 0.11, 0.2, 0.7
CUT_MARGIN_SECONDS = 0.03


class Altered(NamedTuple):
    """Its labels give the condition, and the stress that each word now has."""

    utterance: Utterance
    samples: np.ndarray
    # As they were aligned before the change.
    words: list[AlignedWord]


def _all_cues(rng: np.random.Generator) -> Cues:
    return Cues(rng.uniform(2, 5), rng.uniform(3, 7), rng.uniform(1.3, 1.9), fall_semitones=rng.uniform(0, 3))


def _varied_cues(rng: np.random.Generator) -> Cues:
    """Wider than the test's, and now and then with a cue missing, as with real speakers."""
    present = rng.permutation([True, rng.random() < 0.9, rng.random() < 0.6])
    semitones, decibels, length = present * rng.uniform([1.5, 2, 0.2], [6, 8, 0.7])
    fall, residue = present[0] * rng.uniform(0, 4), rng.uniform(0, 0.35)
    return Cues(semitones, decibels, np.exp(length), fall, residue, own_tune=bool(present[0] and rng.random() < 0.45))


def _with_one_cue(level: Cues, rng: np.random.Generator) -> Cues:
    """A monotone speaker still has a stress, and is not level."""
    longer = replace(level, length_ratio=rng.uniform(1.5, 2.3))
    louder, higher = replace(level, decibels=rng.uniform(4, 9)), replace(level, semitones=rng.uniform(2.5, 6))
    return one_of([longer, longer, louder, higher], rng)


def _anywhere(token: Token, rng: np.random.Generator) -> int:
    return int(rng.integers(len(token.word.syllables)))


def _elsewhere(token: Token, rng: np.random.Generator) -> int:
    return int(rng.choice([index for index in range(len(token.word.syllables)) if index != token.stress]))


def _planted(cues: Cues) -> Callable[[Token, np.random.Generator], tuple[int, Cues]]:
    # On a syllable drawn at random, vowel quality says nothing, and only the planted cue is left.
    return lambda token, rng: (_anywhere(token, rng), cues)


RESYNTHESES: dict[str, Callable[[Token, np.random.Generator], tuple[int, Cues]]] = {
    "kept": lambda token, rng: (token.stress, _all_cues(rng)),
    "moved": lambda token, rng: (_elsewhere(token, rng), _all_cues(rng)),
    "level": lambda token, rng: (token.stress, Cues()),
    **{cue: _planted(cues) for cue, cues in PLANTED_CUES.items()},
}


def training_change(token: Token, rng: np.random.Generator) -> Change:
    kind, level = rng.random(), Cues(residue=rng.uniform(0, 0.12))
    if kind < _LEVEL_SHARE:
        return Change(token.position, token.stress, token.stress, level)
    if kind < _LEVEL_SHARE + _ONE_CUE_SHARE:
        return Change(token.position, token.stress, _anywhere(token, rng), _with_one_cue(level, rng))
    choose = _elsewhere if rng.random() < _ELSEWHERE_SHARE else _anywhere
    return Change(token.position, token.stress, choose(token, rng), _varied_cues(rng))


def alter(tokens: Sequence[Token], samples: np.ndarray, condition: str, rng: np.random.Generator) -> Altered:
    """A copy of the recording that these tokens share. "moved+snr10" is a resynthesis, and then a degradation."""
    source = tokens[0].recording
    resynthesis, _, degradation = ("", "", condition) if condition in TEST_CONDITIONS else condition.partition("+")
    changes = []
    if resynthesis:
        choose = RESYNTHESES[resynthesis.removesuffix(BY_PSOLA)]
        changes = [Change(token.position, token.stress, *choose(token, rng)) for token in tokens]
    if source.tracks and changes:
        synthesiser = overlap_add if resynthesis.endswith(BY_PSOLA) else resynthesise
        samples = restress(samples, source.tracks, source.words, changes, synthesiser)
    if source.tracks and degradation:
        samples = TEST_CONDITIONS[degradation](samples, rng)
    stresses = {token.position: token.stress for token in tokens} | {c.position: c.new_stress for c in changes}
    label = " ".join(str(stresses.get(position, -1) + 1) for position in range(len(source.words)))
    copy = source.utterance.with_labels(condition=condition, source=source.utterance.id, stress=label)
    if changes:
        # The raters heard the stress that was there before.
        copy = copy.with_labels(stress_doubt=None)
    return Altered(replace(copy, id=f"{copy.id}~{condition}"), samples, source.words)


def cut_out(samples: np.ndarray, word: AlignedWord) -> np.ndarray:
    start, end = word.times[0] - CUT_MARGIN_SECONDS, word.times[-1] + CUT_MARGIN_SECONDS
    return samples[max(round(start * RATE), 0) : round(end * RATE)]


def realigned(copy: Altered, source: Recording, aligner: ForcedAligner) -> Recording:
    """The copy, analysed and aligned afresh."""
    try:
        if source.tracks is None:
            raise InritsuError("no_speech", f"{source.utterance.id}: the original could not be used.")
        # The labels count syllables, so a word keeps to pronunciations with as many as before.
        entries = [aligner.lexicon.entry(word.word).with_syllables(len(word.syllables)) for word in copy.words]
        tracks, words = aligner.hear(copy.samples, entries)
        return Recording(copy.utterance, words, tracks, corpus=source.corpus)
    except InritsuError as error:
        return Recording(copy.utterance, copy.words, None, Rejected.of(copy.utterance.id, error), source.corpus)
