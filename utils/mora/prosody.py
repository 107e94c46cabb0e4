"""What the shipped networks know of one utterance: its pitch frame by frame, and the timing and kind of each mora."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from ..dsp.melody import SHIFT_SECONDS, Melody
from ..dsp.pitch import SEMITONE
from ..dsp.tracks import Tracks
from ..japanese.kana import mora_phones
from ..japanese.timing import LEAST_PAUSE_SECONDS, Timing
from ..learn.named import Columns

_VOICELESS = frozenset("k ky kw t ty p py ts ch s sh h hy f fy".split())
_VOICED_OBSTRUENTS = frozenset("b by d dy g gy gw z j v".split())
_VOICED = 0.4
# A frame so many semitones from the median of its neighbours is creak or noise.
_NEIGHBOURS, _STRAY = 21, 8.0


@dataclass(frozen=True)
class Prosody:
    # For each frame: semitones above 1 Hz, or NaN where there is no pitch to trust; and the probability of voicing.
    pitch: np.ndarray
    voicing: np.ndarray
    # As in `Timing`.
    spans: np.ndarray
    # The log power of each mora's vowel.
    power: np.ndarray
    # What kind of sound each mora is. It bends the pitch, and some kinds cannot carry a nucleus.
    kinds: Columns

    @classmethod
    def of(cls, melody: Melody, tracks: Tracks, timing: Timing) -> Prosody:
        spans, pitch = timing.spans, np.log(melody.f0.astype(float)) / SEMITONE
        mora = np.maximum(np.searchsorted(spans[:, 0] - SHIFT_SECONDS, melody.times) - 1, 0)
        spoken = (melody.times >= spans[0, 0] - SHIFT_SECONDS) & (melody.times <= spans[mora, 2] + SHIFT_SECONDS)
        voiced = np.flatnonzero(spoken & (melody.voicing > _VOICED))
        trusted = np.full(len(pitch), np.nan)
        if len(voiced):
            voiced = voiced[np.abs(pitch[voiced] - median_filter(pitch[voiced], _NEIGHBOURS, mode="mirror")) < _STRAY]
            trusted[voiced] = pitch[voiced]
        power = [tracks.power[tracks.frames(start, end)].mean() for _, start, end in spans.tolist()]
        return cls(trusted, melody.voicing, spans, np.array(power, float), _kinds(timing.moras))

    @property
    def times(self) -> np.ndarray:
        return np.arange(len(self.pitch)) * SHIFT_SECONDS

    @property
    def gaps(self) -> np.ndarray:
        """The seconds of pause between each mora and the next."""
        return np.maximum(self.spans[1:, 0] - self.spans[:-1, 2], 0)

    @property
    def paused(self) -> np.ndarray:
        return self.gaps > LEAST_PAUSE_SECONDS

    def pitch_at(self, times: np.ndarray) -> np.ndarray:
        """`times` has a row for each mora. Straight lines cross what is unvoiced."""
        voiced = np.isfinite(self.pitch)
        if not voiced.any():
            return np.zeros(times.shape)
        # Pitch resets at a pause. Stretching each one to an age keeps a line from being drawn across it.
        pauses, heard = self.spans[1:, 0][self.paused] - LEAST_PAUSE_SECONDS, self.times[voiced]
        wanted = times + 1000 * np.searchsorted(pauses, self.spans[:, :1])
        return np.interp(wanted, heard + 1000 * np.searchsorted(pauses, heard), self.pitch[voiced])


def _kinds(moras: list[str]) -> Columns:
    phones = mora_phones(moras)
    onsets = np.array([own[0] if len(own) > 1 else "" for own in phones])
    cores = np.array([own[-1] for own in phones])
    pairs = np.char.add(np.append("", cores[:-1]), cores)
    bare, voiceless, high = onsets == "", np.isin(onsets, list(_VOICELESS)), np.isin(cores, ("i", "u"))
    kinds = {
        "lengthens": bare & np.isin(pairs, ("aa", "ii", "uu", "ee", "oo", "ou", "ei")),
        "nasal": cores == "N",
        "closure": cores == "cl",
        "glide": bare & (cores == "i"),
        "bare": bare,
        "voiceless_onset": voiceless,
        "obstruent_onset": np.isin(onsets, list(_VOICED_OBSTRUENTS)),
        "high_vowel": high,
        "may_devoice": voiceless & high & np.append(voiceless[1:], True),
    }
    return {name: column.astype(np.float32) for name, column in kinds.items()}
