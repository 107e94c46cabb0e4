"""Each syllable's length, pitch, power and spectrum, and its setting. None reads the dictionary's vowels or stress."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..dsp.tracks import Tracks
from ..english.acoustic.vowels import VOWEL_GROUPS
from ..english.alignment.words import AlignedWord
from ..english.phones import SONORANTS, VOICELESS, is_vowel
from ..english.syllables import Syllable
from ..learn.named import Columns
from .paper.features import word_pitch

_PAUSE_SECONDS = 0.05
_CEPSTRA = 6


class Contours(NamedTuple):
    """A word's frames. Power is from its peak, and log F0 from its median."""

    origin: int
    power: np.ndarray
    pitch: np.ndarray
    voiced: np.ndarray
    cepstra: np.ndarray


def syllable_measures(tracks: Tracks, word: AlignedWord) -> Columns:
    """Each syllable's own measures, before any contrast."""
    contours, quality = word_contours(tracks, word), vowel_shares(word)
    return _columns([_measures(word, syllable, contours, tracks) for syllable in word.syllables]) | {
        "weak_vowel": quality["AH"] + quality["IH"] + quality["ER"],
        "log_weak_vowel": np.log(quality["AH"] + quality["IH"] + 0.02),
    }


def syllable_setting(word: AlignedWord) -> Columns:
    return _columns([_setting(word, index) for index in range(len(word.syllables))])


def word_setting(words: Sequence[AlignedWord], position: int) -> dict[str, bool]:
    start, end = words[position].times[0], words[position].times[-1]
    return {
        "alone": len(words) == 1,
        "after_pause": position == 0 or start - words[position - 1].times[-1] > _PAUSE_SECONDS,
        "before_pause": position == len(words) - 1 or words[position + 1].times[0] - end > _PAUSE_SECONDS,
    }


def _columns(rows: Sequence[Mapping[str, float]]) -> Columns:
    return dict(zip(rows[0], np.array([list(row.values()) for row in rows], float).T, strict=True))


def word_contours(tracks: Tracks, word: AlignedWord) -> Contours:
    span = tracks.frames(word.times[0], word.times[-1])
    power, pitch = tracks.power[span].astype(float), word_pitch(tracks.clean_f0, span)
    voiced = tracks.clean_f0[span] > 0
    return Contours(span.start, power - power.max(), pitch - np.median(pitch), voiced, tracks.cepstra[span])


def vowel_shares(word: AlignedWord) -> Columns:
    return dict(zip(VOWEL_GROUPS, np.array(word.vowel_quality).T, strict=True))


def _measures(word: AlignedWord, syllable: Syllable, contours: Contours, tracks: Tracks) -> dict[str, float]:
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
