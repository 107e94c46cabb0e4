"""What the stress network is given of a word: each syllable's states and prosody, and the word's place in its sentence.

Nothing here is taken from the dictionary's vowels or stress marks.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..dsp.pitch import continuous_log_f0
from ..english.alignment.aligned_reading import AlignedReading
from ..english.alignment.words import AlignedWord
from ..errors import InritsuError
from ..learn.named import Columns, prefixed
from .prosody import syllable_measures, syllable_setting, vowel_shares, word_setting

# States are standardised, and kept in one byte each.
STATE_STEPS = 25
# The measures that are set against the word's other syllables begin with this.
CONTRASTED = "own"
# Where in a vowel its pitch and power are read. Accents peak late, so the last lies past its end.
_POINTS = (0.0, 0.25, 0.5, 0.75, 1.0, 1.4)
_LONGEST_PAUSE_SECONDS = 0.4


class WordInputs(NamedTuple):
    """One row for each syllable."""

    columns: Columns
    states: np.ndarray


def sentence_inputs(reading: AlignedReading, layers: Sequence[int]) -> dict[int, WordInputs]:
    """For each word of two syllables or more, by its number among those that were said. `layers` count from 1."""
    if max(layers) > (depth := reading.heard.states.shape[1]):
        remedy = "List no higher in stress.best.network.layers."
        raise InritsuError("bad_config", f"the phones model has {depth} layers. {remedy}")
    words, found = reading.words, {}
    if all(len(word.syllables) < 2 for word in words):
        return {}
    vowels, stop = _vowels(reading), 0
    for index, word in enumerate(words):
        first, stop = stop, stop + len(word.syllables)
        if len(word.syllables) > 1:
            whole = _word_in_sentence(words, index, vowels, first, stop)
            columns = {
                **prefixed(CONTRASTED, syllable_measures(reading.tracks, word)),
                **prefixed(CONTRASTED, _contours(vowels, first, stop)),
                **{f"like_{name}": np.sqrt(share) for name, share in vowel_shares(word).items()},
                **syllable_setting(word),
                **{name: np.full(stop - first, value) for name, value in whole.items()},
            }
            columns = {name: column.astype(np.float32) for name, column in columns.items()}
            found[index] = WordInputs(columns, syllable_states(reading, word, layers))
    return found


def syllable_states(reading: AlignedReading, word: AlignedWord, layers: Sequence[int]) -> np.ndarray:
    """The mean state over each vowel, and then over its whole syllable. Shape (syllables, states)."""
    heard, chosen = reading.heard, np.array(layers) - 1

    def mean(first: int, stop: int) -> np.ndarray:
        return heard.states[heard.posteriors.frames(word.times[first], word.times[stop]), chosen].mean(axis=0).ravel()

    means = np.array([np.append(mean(vowel, vowel + 1), mean(first, stop)) for first, vowel, stop in word.syllables])
    return np.rint(means * STATE_STEPS).clip(-127, 127).astype(np.int8)


def _vowels(reading: AlignedReading) -> Columns:
    """Every vowel of the sentence: its log length, and its log F0 and log power at `_POINTS`."""
    tracks = reading.tracks
    spans = np.array([word.times[s.vowel : s.vowel + 2] for word in reading.words for s in word.syllables])
    lengths = np.diff(spans)
    frames, grid = (spans[:, :1] + lengths * _POINTS) / tracks.shift_seconds, np.arange(len(tracks.matrix))
    return {
        "length": np.log(lengths + 0.02),
        "pitch": np.interp(frames, grid, continuous_log_f0(tracks.clean_f0, 3)),
        "power": np.interp(frames, grid, tracks.power),
    }


def _contours(vowels: Columns, first: int, stop: int) -> Columns:
    pitch, power = vowels["pitch"][first:stop], vowels["power"][first:stop]
    shapes = {"pitch": pitch - np.median(pitch), "power": np.maximum(power - power.max(), -8)}
    return {f"{name}_at_{point:g}": own[:, k] for name, own in shapes.items() for k, point in enumerate(_POINTS)}


def _word_in_sentence(
    words: Sequence[AlignedWord], index: int, vowels: Columns, first: int, stop: int
) -> dict[str, float]:
    """The word against the vowel before it, the one after it, and all the sentence's."""
    word, count = words[index], stop - first
    before = word.times[0] - words[index - 1].times[-1] if index else np.inf
    after = words[index + 1].times[0] - word.times[-1] if index + 1 < len(words) else np.inf
    found: dict[str, float] = {
        "chance": 1 / count,
        "word_rate": np.log((word.times[-1] - word.times[0]) / count),
        **word_setting(words, index),
        "pause_before": min(before, _LONGEST_PAUSE_SECONDS),
        "pause_after": min(after, _LONGEST_PAUSE_SECONDS),
        "starts_sentence": index == 0,
        "ends_sentence": index + 1 == len(words),
    }
    found["usual_vowel_length"] = float(np.median(vowels["length"]))
    for name, values in vowels.items():
        levels = np.median(values, axis=1)
        own = levels[first:stop]
        found |= {
            f"{name}_over_before": own[0] - levels[max(first - 1, 0)],
            f"{name}_over_after": own[-1] - levels[min(stop, len(levels) - 1)],
            f"{name}_over_sentence": own.max() - np.median(levels),
            f"{name}_sentence_spread": levels.std(),
        }
    return found
