"""What the rescorer sees of each syllable: each measure, set against the other syllables of its word."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...dsp.tracks import Tracks
from ...english.alignment.words import AlignedWord
from ...learn.named import Columns
from ...stress.prosody import syllable_measures, syllable_setting, vowel_shares, word_contours, word_setting

# The measures that mean something by themselves: lengths, movements within the vowel, and its voicing.
_ABSOLUTE = ("length", "syllable_length", "early_rise", "late_rise", "early_swell", "late_swell", "voicing")
_CONSONANTS = ("onset", "coda", "after_voiceless", "before_voiceless", "before_sonorant", "open")


def syllable_prosody(tracks: Tracks, words: Sequence[AlignedWord], position: int) -> Columns:
    """One row for each syllable. Format 1 models read the columns by their order."""
    word, count = words[position], len(words[position].syllables)
    contours = word_contours(tracks, word)
    measures = syllable_measures(tracks, word)
    setting = syllable_setting(word)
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
        **{f"like_{group.replace(' ', '_')}": np.sqrt(share) for group, share in vowel_shares(word).items()},
        **setting,
        # The setting of the neighbours explains their length, and so the contrast with them.
        **{f"{name}_over_mean": setting[name] - setting[name].mean() for name in _CONSONANTS},
        **{name: np.full(count, float(value)) for name, value in whole_word.items()},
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
