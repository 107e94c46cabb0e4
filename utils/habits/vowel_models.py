"""Rate-normalised syllable models whose path is fixed by the forced alignment.

Under a free Viterbi search each hypothesis cuts the word its own way, and a long vowel then shows
up in the pitch and power scores as well. With one cut for all hypotheses, each cue answers for itself.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..dsp.frames import sample_frames
from ..dsp.tracks import Tracks
from ..english.alignment.words import AlignedWord
from ..hsmm.model import UnitSet
from ..hsmm.train import Example, Statistics, flat_start, variance_floor
from ..stress.normalised import normalised_frames
from ..stress.paper.features import PITCH_COLUMN, POWER_COLUMN, STREAM_SIZES
from ..stress.paper.schemes import syllable_class

_STATES, _FRAMES_PER_STATE = 4, 2
# The duration that a vowel of the word's mean length is given.
_MEAN_DURATION = 20
_PAUSE_SECONDS, _LEAST_SYLLABLES = 0.1, 20
_SETTINGS = ("alone", "final", "inside")


class Vowels(NamedTuple):
    # The same number of frames for each vowel, so that length tells only in `durations`.
    frames: np.ndarray
    durations: np.ndarray
    # Whether the word is said alone, before a pause, or inside a phrase: each has its own tune.
    setting: str


def vowels_of(tracks: Tracks, words: Sequence[AlignedWord], position: int) -> Vowels:
    word, whole = words[position], normalised_frames(tracks, words, position).frames
    spans = np.array([word.times[syllable.vowel : syllable.vowel + 2] for syllable in word.syllables])
    times = np.concatenate([np.linspace(start, end, _STATES * _FRAMES_PER_STATE + 2)[1:-1] for start, end in spans])
    frames = sample_frames(whole, (times - word.times[0]) / (word.times[-1] - word.times[0]) * (len(whole) - 1))
    statics = [0, 1, 2, 3, POWER_COLUMN, PITCH_COLUMN]
    frames[:, statics] -= frames[:, statics].mean(axis=0)
    lengths = spans[:, 1] - spans[:, 0] + 0.01
    final = position + 1 == len(words) or words[position + 1].times[0] - word.times[-1] > _PAUSE_SECONDS
    durations = np.ceil(_MEAN_DURATION * lengths / lengths.mean()).astype(int)
    return Vowels(frames, durations, _SETTINGS[0 if len(words) == 1 else 1 if final else 2])


def _classes(setting: str, count: int, stress: int) -> list[str]:
    return [f"{setting}/{syllable_class('pos', [''] * count, index, stress)}" for index in range(count)]


def _opposite(name: str) -> str:
    return name.replace("/S/", "/W/") if "/S/" in name else name.replace("/W/", "/S/")


@dataclass(frozen=True)
class VowelModels:
    units: UnitSet

    def cue_scores(self, tracks: Tracks, words: Sequence[AlignedWord], position: int) -> np.ndarray:
        """The unweighted terms of equation 1 for each hypothesis. Shape (hypotheses, cues)."""
        vowels, rows = vowels_of(tracks, words, position), []
        for stress in range(len(vowels.durations)):
            states = self.units.chain(_classes(vowels.setting, len(vowels.durations), stress))
            frames = np.arange(len(vowels.frames))
            emitted = self.units.stream_scores(vowels.frames, states)[:, frames // _FRAMES_PER_STATE, frames].sum(
                axis=1
            )
            rows.append([*emitted, self.units.log_durations[states, np.repeat(vowels.durations, _STATES) - 1].sum()])
        return np.array(rows)


def train_vowel_models(words: Sequence[tuple[Vowels, int]]) -> VowelModels:
    """From words with their stress. A rare class learns from the words of every setting, and so does its opposite."""
    names = sorted({name for setting in _SETTINGS for stress in range(3) for name in _classes(setting, 3, stress)})
    counts = Counter(
        name for vowels, stress in words for name in _classes(vowels.setting, len(vowels.durations), stress)
    )
    rare = {name for name in names if min(counts[name], counts[_opposite(name)]) < _LEAST_SYLLABLES}
    syllables = [
        (name, frames, duration)
        for vowels, stress in words
        for setting in _SETTINGS
        for name, frames, duration in zip(
            _classes(setting, len(vowels.durations), stress),
            np.split(vowels.frames, len(vowels.durations)),
            vowels.durations,
            strict=True,
        )
        if setting == vowels.setting or name in rare
    ]
    flat = flat_start(names, STREAM_SIZES, [Example(frames, [name]) for name, frames, _ in syllables], _STATES)
    flat = replace(flat, duration_means=np.full(len(flat.duration_means), float(_MEAN_DURATION)))
    classes, frames, durations = zip(*syllables, strict=True)
    statistics, states = Statistics(flat), flat.chain(classes)
    statistics.add_frames(np.vstack(frames), np.repeat(states, _FRAMES_PER_STATE))
    statistics.add_durations(states, np.repeat(durations, _STATES))
    units = statistics.reestimated(variance_floor(flat, 0.01), 1.0)
    # With one variance for a stressed class and its opposite, an unusual voice favours neither.
    opposite = units.chain([_opposite(name) for name in names])
    streams = tuple(replace(s, variances=(s.variances + s.variances[opposite]) / 2) for s in units.streams)
    shapes = units.duration_means**2 / units.duration_variances
    return VowelModels(
        replace(units, streams=streams, duration_variances=2 * units.duration_means**2 / (shapes + shapes[opposite]))
    )
