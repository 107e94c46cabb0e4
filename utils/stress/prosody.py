"""What the rescorer sees of each syllable.

Nothing here is taken from the dictionary's vowels or stress marks. Each measure is set against
the other syllables of the same word, which also takes out the speaker and the channel.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..dsp.tracks import Tracks
from ..english.alignment import AlignedWord
from ..english.phones import SONORANTS, VOICELESS, is_vowel
from ..english.syllables import Syllable
from .paper.features import word_pitch

_PAUSE_SECONDS = 0.05


def syllable_prosody(tracks: Tracks, words: Sequence[AlignedWord], position: int) -> np.ndarray:
    """Shape (syllables, features)."""
    word = words[position]
    span = tracks.frames(word.times[0], word.times[-1])
    pitch, power = word_pitch(tracks.clean_f0, span), tracks.power[span] - tracks.power[span].max()
    heard = np.column_stack([power, pitch - np.median(pitch), tracks.clean_f0[span] > 0, tracks.cepstra[span]])
    measures = np.array([_measures(word, syllable, heard, tracks, span.start) for syllable in word.syllables])
    quality = np.array(word.vowel_quality)
    reduction = np.column_stack([quality[:, :3].sum(axis=1), np.log(quality[:, :2].sum(axis=1) + 0.02)])
    count = len(word.syllables)
    whole_word = [
        1 / count,
        np.log((word.times[-1] - word.times[0]) / count),
        len(words) == 1,
        position == 0 or word.times[0] - words[position - 1].times[-1] > _PAUSE_SECONDS,
        position == len(words) - 1 or words[position + 1].times[0] - word.times[-1] > _PAUSE_SECONDS,
        pitch.std(),
        pitch[-1] - pitch[0],
    ]
    setting = np.array([_setting(word, index) for index in range(count)], float)
    own = np.column_stack([measures[:, :2], measures[:, _SHAPE], np.sqrt(quality)])
    return np.column_stack(
        [
            contrasts(np.column_stack([measures, reduction])),
            own,
            setting,
            # The setting of the neighbours explains their length, and so the contrast with them.
            setting[:, -_CONSONANT_FEATURES:] - setting[:, -_CONSONANT_FEATURES:].mean(axis=0),
            np.tile(whole_word, (count, 1)),
        ]
    )


def contrasts(values: np.ndarray) -> np.ndarray:
    """Each row against the mean, the highest other row, the row before and the row after."""
    ordered = np.sort(values, axis=0)
    rival = np.where(values >= ordered[-1], ordered[-2], ordered[-1])
    steps, edge = np.diff(values, axis=0), np.zeros((1, values.shape[1]))
    return np.hstack(
        [values - values.mean(axis=0), values - rival, np.vstack([edge, steps]), np.vstack([-steps, edge])]
    )


# The measures that mean something by themselves: movements within the vowel, and its voicing.
_SHAPE = slice(-5, None)
_CONSONANT_FEATURES = 6


def _measures(word: AlignedWord, syllable: Syllable, heard: np.ndarray, tracks: Tracks, origin: int) -> list[float]:
    def rows(first: int, stop: int) -> np.ndarray:
        span = tracks.frames(word.times[first], word.times[stop])
        start = min(span.start - origin, len(heard) - 1)
        return heard[start : max(span.stop - origin, start + 1)]

    first, vowel, stop = syllable
    # The aligner is unsure where a vowel gives way to a sonorant, so the two are also measured together.
    voiced_end = vowel + 1 + (vowel + 1 < stop and word.phones[vowel + 1] in SONORANTS)
    nucleus, rhyme = rows(vowel, vowel + 1), rows(vowel, voiced_end)
    power, pitch = nucleus[:, 0], nucleus[:, 1]
    weight = np.exp((power - power.max()) / 2)
    centre = weight @ nucleus / weight.sum()
    middle = len(nucleus) // 2
    lengths = [(vowel, vowel + 1), (first, stop), (vowel, voiced_end), (first, vowel)]
    return [
        *(np.log(word.times[end] - word.times[start] + 0.02) for start, end in lengths),
        power.max(),
        power.mean(),
        np.logaddexp.reduce(rhyme[:, 0] / 2),
        centre[1],
        rhyme[:, 1].max(),
        pitch[0],
        rhyme[-1, 1],
        *centre[3:9],
        pitch[middle] - pitch[0],
        rhyme[-1, 1] - pitch[middle],
        power[middle] - power[0],
        power[-1] - power[middle],
        nucleus[:, 2].mean(),
    ]


def _setting(word: AlignedWord, index: int) -> list[float]:
    """Where the syllable stands and which consonants surround it: these lengthen and raise it, stress aside."""
    first, vowel, stop = word.syllables[index]
    last = len(word.syllables) - 1
    before = word.phones[vowel - 1] if vowel else ""
    after = word.phones[vowel + 1] if vowel + 1 < len(word.phones) else ""
    place = [index == 0, index == last, index == last - 1, index / last]
    return [*place, vowel - first, stop - vowel - 1, before in VOICELESS, after in VOICELESS, after in SONORANTS,
            not after or is_vowel(after)]  # fmt: skip
