"""Why a syllable is heard as the stressed one, in measures that a speaker can change."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..dsp.pitch import SEMITONE
from ..dsp.power import DECIBEL
from ..dsp.tracks import Tracks
from ..english.alignment.words import AlignedWord
from .prosody import syllable_measures, word_setting

LENGTH, PITCH, POWER, QUALITY = "length", "pitch", "power", "vowel quality"
# A difference that is plain to hear: in log length, semitones, decibels, and the share of a full vowel.
_PLAIN = {LENGTH: np.log(1.4), PITCH: 2.0, POWER: 3.5, QUALITY: 0.7}
# The least part of that for which a cue is named.
_NAMED = 0.5
# What a word does whatever its stress: it sinks from first syllable to last, and lingers before a pause.
_DECLINATION = {PITCH: 1.0, POWER: 1.5}
_FINAL_LENGTHENING = np.log(1.3)
_MORE = {LENGTH: "longer", PITCH: "higher", POWER: "louder"}


class Cue(NamedTuple):
    name: str
    # As in "3 semitones higher".
    measured: str


def cues_for(tracks: Tracks, words: Sequence[AlignedWord], position: int, syllable: int, rival: int) -> list[Cue]:
    """The cues in which one syllable stands above another, strongest first."""
    word, measures = words[position], syllable_measures(tracks, words[position])
    seconds = np.array([word.times[s.vowel + 1] - word.times[s.vowel] for s in word.syllables]).clip(0.01)
    values = {
        LENGTH: np.log(seconds),
        PITCH: measures["pitch"] / SEMITONE,
        POWER: measures["power"] / DECIBEL,
        QUALITY: 1 - measures["weak_vowel"],
    }
    place = np.linspace(0, 1, len(seconds))
    usual = {name: -drop * place for name, drop in _DECLINATION.items()} | {
        LENGTH: _FINAL_LENGTHENING * (place == 1) * word_setting(words, position)["before_pause"],
        QUALITY: 0 * place,
    }
    gaps = {name: column[syllable] - column[rival] for name, column in values.items()}
    strengths = {name: (gaps[name] - usual[name][syllable] + usual[name][rival]) / _PLAIN[name] for name in gaps}
    measured = {
        LENGTH: f"longer ({1000 * seconds[syllable]:.0f} ms against {1000 * seconds[rival]:.0f})",
        PITCH: f"{gaps[PITCH]:.1f} semitones higher",
        POWER: f"{gaps[POWER]:.0f} dB louder",
        QUALITY: "fuller in its vowel",
    }
    # The allowance for a syllable's place may raise a cue's rank, but what is said of it must be so as it stands.
    named = [name for name in gaps if strengths[name] >= _NAMED and gaps[name] >= _NAMED / 2 * _PLAIN[name]]
    return [Cue(name, measured[name]) for name in sorted(named, key=lambda name: -strengths[name])]


def reason(cues: Sequence[Cue], syllable: str, rival: str) -> str:
    if not cues:
        return f"no single cue sets {syllable} clearly above {rival}"
    return f"against {rival}, {syllable} is {listed([cue.measured for cue in cues])}"


def advice(cues: Sequence[Cue], wanted: str, heard: str) -> str:
    """How to move the stress: by the cues that now work against it, or by all where none is to blame."""
    names = [cue.name for cue in cues] or list(_MORE)
    steps = [f"make {wanted} {listed(more)}"] if (more := [_MORE[name] for name in names if name in _MORE]) else []
    if QUALITY in names:
        steps.append(f"give {wanted} its full vowel and weaken that of {heard}")
    return "; ".join(steps)


def listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."
