"""The named ways of altering a recording, for training and for tests."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..dsp import degrade
from ..english.recording import Listener, Recording
from ..errors import InritsuError
from ..formats.utterance import Rejected
from .restress import Change, Cues, restress
from .tokens import Token

PLANTED_CUES = {"pitch": Cues(semitones=4.0), "power": Cues(decibels=6.0), "duration": Cues(length_ratio=1.8)}


def _all_cues(rng: np.random.Generator) -> Cues:
    return Cues(rng.uniform(2, 5), rng.uniform(3, 7), rng.uniform(1.3, 1.9), fall_semitones=rng.uniform(0, 3))


def _varied_cues(rng: np.random.Generator) -> Cues:
    """Wider than the test's, and now and then with a cue missing, as with real speakers."""
    present = rng.permutation([True, rng.random() < 0.9, rng.random() < 0.6])
    semitones, decibels, length = present * rng.uniform([1.5, 2, 0.2], [6, 8, 0.7])
    fall, residue = present[0] * rng.uniform(0, 4), rng.uniform(0, 0.35)
    return Cues(semitones, decibels, np.exp(length), fall, residue, own_tune=bool(present[0] and rng.random() < 0.45))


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
    "restressed": lambda token, rng: ((_elsewhere if rng.random() < 0.7 else _anywhere)(token, rng), _varied_cues(rng)),
    **{cue: _planted(cues) for cue, cues in PLANTED_CUES.items()},
}


def alter(
    tokens: Sequence[Token], samples: np.ndarray, condition: str, listener: Listener, rng: np.random.Generator
) -> Recording:
    """An altered copy of the recording that these tokens share, analysed and aligned afresh."""
    source = tokens[0].recording
    stresses = {token.position: token.stress for token in tokens}
    # "moved+snr10" is a resynthesis, and then a degradation.
    resynthesis, _, degradation = (
        condition.partition("+") if condition not in degrade.CONDITIONS else ("", "", condition)
    )
    changes = [Change(t.position, t.stress, *RESYNTHESES[resynthesis](t, rng)) for t in tokens if resynthesis]
    stresses |= {change.position: change.new_stress for change in changes}
    label = " ".join(str(stresses.get(position, -1) + 1) for position in range(len(source.words)))
    labels = {**source.utterance.labels, "condition": condition, "source": source.utterance.id, "stress": label}
    utterance = replace(source.utterance, id=f"{source.utterance.id}~{condition}", labels=labels)
    try:
        if source.tracks is None:
            raise InritsuError("no_speech", f"{source.utterance.id}: the original could not be used.")
        if changes:
            samples = restress(samples, source.tracks, source.words, changes)
        if degradation:
            samples = degrade.CONDITIONS[degradation](samples, rng)
        # The labels count syllables, so a word keeps to pronunciations with as many as before.
        entries = [listener.lexicon.entry(word.word).with_syllables(len(word.syllables)) for word in source.words]
        tracks, words = listener.hear(samples, entries)
        return Recording(utterance, words, tracks, corpus=source.corpus)
    except InritsuError as error:
        return Recording(utterance, source.words, None, Rejected.of(utterance.id, error), source.corpus)
