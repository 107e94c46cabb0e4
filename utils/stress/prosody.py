"""What the rescorer sees of each syllable.

Nothing here is taken from the dictionary's vowels or stress marks. Each measure is set against
the other syllables of the same word, which also takes out the speaker and the channel.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..dsp.tracks import Tracks
from ..english.alignment import AlignedWord
from ..english.phones import SONORANTS, VOICELESS, is_vowel
from ..english.syllables import Syllable
from ..english.vowels import VOWEL_GROUPS
from ..learn.named import Columns
from .paper.features import word_pitch

_PAUSE_SECONDS = 0.05
_CEPSTRA = 6
# The measures that mean something by themselves: lengths, movements within the vowel, and its voicing.
_ABSOLUTE = ("length", "syllable_length", "early_rise", "late_rise", "early_swell", "late_swell", "voicing")
_CONSONANTS = ("onset", "coda", "after_voiceless", "before_voiceless", "before_sonorant", "open")


class _Contours(NamedTuple):
    """A word's frames. Power is from its peak, and log F0 from its median."""

    origin: int
    power: np.ndarray
    pitch: np.ndarray
    voiced: np.ndarray
    cepstra: np.ndarray


def syllable_prosody(tracks: Tracks, words: Sequence[AlignedWord], position: int) -> Columns:
    """One row for each syllable. Format 1 models read the columns by their order, so new ones go last."""
    word, count = words[position], len(words[position].syllables)
    contours = _contours(tracks, word)
    measures = _measured(word, contours, tracks)
    setting = _columns([_setting(word, index) for index in range(count)])
    whole_word = {
        "chance": 1 / count,
        "word_rate": np.log((word.times[-1] - word.times[0]) / count),
        **word_setting(words, position),
        "word_pitch_spread": contours.pitch.std(),
        "word_rise": contours.pitch[-1] - contours.pitch[0],
    }
    return {
        **contrasts(measures),
        **{name: measures[name] for name in _ABSOLUTE},
        **{f"like_{group.replace(' ', '_')}": np.sqrt(share) for group, share in _quality(word).items()},
        **setting,
        # The setting of the neighbours explains their length, and so the contrast with them.
        **{f"{name}_over_mean": setting[name] - setting[name].mean() for name in _CONSONANTS},
        **_columns([whole_word] * count),
    }


def syllable_measures(tracks: Tracks, word: AlignedWord) -> Columns:
    """Each syllable's own measures, before any contrast."""
    return _measured(word, _contours(tracks, word), tracks)


def word_setting(words: Sequence[AlignedWord], position: int) -> dict[str, bool]:
    start, end = words[position].times[0], words[position].times[-1]
    return {
        "alone": len(words) == 1,
        "after_pause": position == 0 or start - words[position - 1].times[-1] > _PAUSE_SECONDS,
        "before_pause": position == len(words) - 1 or words[position + 1].times[0] - end > _PAUSE_SECONDS,
    }


def contrasts(columns: Mapping[str, np.ndarray], against: Sequence[str] = ("mean", "rival", "last", "next")) -> Columns:
    """Each row less the mean, the highest other row, the row before and the row after."""
    values = np.array(list(columns.values())).T
    ordered = np.sort(values, axis=0)
    references = {
        "mean": values.mean(axis=0),
        "rival": np.where(values >= ordered[-1], ordered[-2], ordered[-1]),
        "last": np.vstack([values[:1], values[:-1]]),
        "next": np.vstack([values[1:], values[-1:]]),
    }
    return {
        f"{name}_over_{reference}": column
        for reference in against
        for name, column in zip(columns, (values - references[reference]).T, strict=True)
    }


def _columns(rows: Sequence[Mapping[str, float]]) -> Columns:
    return dict(zip(rows[0], np.array([list(row.values()) for row in rows], float).T, strict=True))


def _contours(tracks: Tracks, word: AlignedWord) -> _Contours:
    span = tracks.frames(word.times[0], word.times[-1])
    power, pitch = tracks.power[span].astype(float), word_pitch(tracks.clean_f0, span)
    voiced = tracks.clean_f0[span] > 0
    return _Contours(span.start, power - power.max(), pitch - np.median(pitch), voiced, tracks.cepstra[span])


def _quality(word: AlignedWord) -> Columns:
    return dict(zip(VOWEL_GROUPS, np.array(word.vowel_quality).T, strict=True))


def _measured(word: AlignedWord, contours: _Contours, tracks: Tracks) -> Columns:
    quality = _quality(word)
    return _columns([_measures(word, syllable, contours, tracks) for syllable in word.syllables]) | {
        "weak_vowel": quality["AH"] + quality["IH"] + quality["ER"],
        "log_weak_vowel": np.log(quality["AH"] + quality["IH"] + 0.02),
    }


def _measures(word: AlignedWord, syllable: Syllable, contours: _Contours, tracks: Tracks) -> dict[str, float]:
    def frames(first: int, stop: int) -> slice:
        span = tracks.frames(word.times[first], word.times[stop])
        start = min(span.start - contours.origin, len(contours.power) - 1)
        return slice(start, max(span.stop - contours.origin, start + 1))

    def log_length(first: int, stop: int) -> float:
        return np.log(word.times[stop] - word.times[first] + 0.02)

    first, vowel, stop = syllable
    # The aligner is unsure where a vowel gives way to a sonorant, so the two are also measured together.
    voiced_end = vowel + 1 + (vowel + 1 < stop and word.phones[vowel + 1] in SONORANTS)
    nucleus, rhyme = frames(vowel, vowel + 1), frames(vowel, voiced_end)
    power, pitch = contours.power[nucleus], contours.pitch[nucleus]
    loudness = np.exp((power - power.max()) / 2)
    loudness /= loudness.sum()
    middle = len(power) // 2
    return {
        "length": log_length(vowel, vowel + 1),
        "syllable_length": log_length(first, stop),
        "rhyme_length": log_length(vowel, voiced_end),
        "onset_length": log_length(first, vowel),
        "power": power.max(),
        "mean_power": power.mean(),
        "rhyme_energy": np.logaddexp.reduce(contours.power[rhyme] / 2),
        "pitch": loudness @ pitch,
        "peak_pitch": contours.pitch[rhyme].max(),
        "start_pitch": pitch[0],
        "end_pitch": contours.pitch[rhyme][-1],
        **{f"cepstrum{k + 1}": value for k, value in enumerate(loudness @ contours.cepstra[nucleus, :_CEPSTRA])},
        "early_rise": pitch[middle] - pitch[0],
        "late_rise": contours.pitch[rhyme][-1] - pitch[middle],
        "early_swell": power[middle] - power[0],
        "late_swell": power[-1] - power[middle],
        "voicing": contours.voiced[nucleus].mean(),
    }


def _setting(word: AlignedWord, index: int) -> dict[str, float]:
    """Where the syllable stands and which consonants surround it: these lengthen and raise it, stress aside."""
    first, vowel, stop = word.syllables[index]
    last = len(word.syllables) - 1
    before = word.phones[vowel - 1] if vowel else ""
    after = word.phones[vowel + 1] if vowel + 1 < len(word.phones) else ""
    return {
        "first": index == 0,
        "last": index == last,
        "penultimate": index == last - 1,
        "place": index / last,
        "onset": vowel - first,
        "coda": stop - vowel - 1,
        "after_voiceless": before in VOICELESS,
        "before_voiceless": after in VOICELESS,
        "before_sonorant": after in SONORANTS,
        "open": not after or is_vowel(after),
    }
