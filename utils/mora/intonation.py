"""Real utterances with another tune: their own in another manner, or a synthetic one with known accents.

Both work on the pitch track, not on the audio, so thousands cost seconds. The timing, the voicing and the small
bumps that consonants make stay those of the recording.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from .prosody import Prosody


def varied(prosody: Prosody, rng: np.random.Generator) -> Prosody:
    """As another speaker might say it: with another range, tilt, ending and timing of the tune, and tracked worse."""
    times, spans = prosody.times, prosody.spans
    if not np.isfinite(prosody.pitch).any():
        return prosody
    pitch = (prosody.pitch - np.nanmedian(prosody.pitch)) * np.exp(rng.normal(0, 0.25))
    pitch = pitch + rng.normal(0, 1.2) * (times - spans[0, 0]) / max(spans[-1, 2] - spans[0, 0], 0.6)
    pitch = pitch + rng.normal(0, 1.2) * _ramp(times, spans[-1, 2] - rng.uniform(0.1, 0.3), spans[-1, 2])
    pitch = pitch + _wander(len(times), rng.uniform(0, 0.4), rng.uniform(2, 8), rng)
    voicing = prosody.voicing.copy()
    for start in rng.integers(len(times), size=rng.poisson(rng.choice([0, 0.02]) * len(times))):
        lost = slice(start, start + rng.integers(2, 8))
        pitch[lost], voicing[lost] = np.nan, voicing[lost] * rng.uniform(0, 0.4)
    moved = spans + rng.normal(0, 0.014)
    moved[:, 1] = np.clip(moved[:, 1] + rng.normal(0, 0.008, len(spans)), moved[:, 0], moved[:, 2])
    power = prosody.power * np.exp(rng.normal(0, 0.2)) + rng.normal(0, 0.2, len(spans))
    return replace(prosody, pitch=pitch, voicing=voicing, spans=moved, power=power)


def reintoned(
    prosody: Prosody, edges: Sequence[int], accents: Sequence[int], rng: np.random.Generator, *, textbook: bool = False
) -> Prosody:
    """The utterance with a tune for these phrases: lines between high and low tones, placed and scaled at random.

    A `textbook` tune gives each mora a level of its own, as learners are taught to.
    """
    voiced = np.isfinite(prosody.pitch)
    if not voiced.any():
        return prosody
    own = np.interp(prosody.times, prosody.times[voiced], prosody.pitch[voiced])
    bumps = (prosody.pitch - gaussian_filter1d(own, 2.5, mode="nearest")).clip(-1.5, 1.5)
    tune = (_textbook_tune if textbook else _tune)(prosody, edges, accents, rng) * np.exp(rng.normal(0, 0.3))
    return varied(replace(prosody, pitch=tune + rng.uniform(0.4, 1.0) * bumps), rng)


class _Habits(NamedTuple):
    """What stays the same through one speaker's utterance."""

    # How late the peaks come, and how long the fall after a nucleus takes, in morae.
    lag: float
    fall: float
    # What is left of the range after an accent, and how far an unaccented phrase dips before the next.
    downstep: float
    dip: float
    # How far the voice drops before a pause, in semitones, and how often it rises there instead.
    lowering: float
    rises: float

    @classmethod
    def drawn(cls, rng: np.random.Generator) -> _Habits:
        ranges = (-0.3, 0.3), (0.8, 1.6), (0.55, 0.95), (0.05, 0.7), (-0.5, 4.5)
        lag, fall, downstep, dip, lowering = (rng.uniform(*ends) for ends in ranges)
        return cls(lag, fall, downstep, dip, max(lowering, 0), rng.choice([0.02, 0.02, 0.3]))


def _tune(prosody: Prosody, edges: Sequence[int], accents: Sequence[int], rng: np.random.Generator) -> np.ndarray:
    """In semitones. The targets are placed by morae, so the tune follows the recording's own pace."""
    habits, (starts, _, ends) = _Habits.drawn(rng), prosody.spans.T
    paused = np.concatenate([[True], prosody.paused, [True]])
    heavy = np.append(prosody.kinds["lengthens"] + prosody.kinds["nasal"] > 0, False)
    mora_edges = np.column_stack([starts, np.maximum(ends - 1e-4, starts)]).ravel()
    position = np.interp(prosody.times, mora_edges, np.repeat(np.arange(len(starts) + 1), 2)[1:-1])
    places, heights, scale, floor = [], [], 1.0, 0.0
    for start, stop, accent in zip(edges, edges[1:], accents, strict=False):
        if paused[start] or rng.random() < 0.3:
            scale = rng.uniform(0.8 if paused[start] else min(scale, 0.8), 1.1)
            floor += rng.uniform(0, 0.8) * (1.5 - floor) if start else 1.5
        high = 6.0 * scale * np.exp(rng.normal(0, 0.25)) * (1.0 if accent else rng.uniform(0.55, 0.95))
        if stop == edges[-1] and start:
            high *= rng.uniform(0.2, 0.9)
            floor -= rng.uniform(0, 1.5)
        if paused[start]:
            places.append(start + 0.3)
            heights.append(floor + high * rng.uniform(0, 0.9 if accent == 1 or heavy[start + 1] else 0.4))
        targets = _phrase_targets(heavy[start:stop], accent, habits, rng)
        for place, height in targets:
            # A pause leaves no time to finish a movement.
            places.append(min(start + place, stop - 0.05) if paused[stop] else start + place)
            heights.append(floor + high * height - 0.08 * place)
        if paused[stop]:
            change = rng.uniform(1, 6) if rng.random() < habits.rises else -habits.lowering * rng.uniform(0.3, 1.3)
            heights[-1] = (heights[-1] if accent else heights[-2]) + change
        scale, floor = max(scale * (habits.downstep if accent else 1.0), 0.35), floor - rng.uniform(0, 0.8)
    tune = np.interp(position, np.maximum.accumulate(places) + 1e-3 * np.arange(len(places)), heights)
    return gaussian_filter1d(tune, rng.uniform(1.2, 2.2), mode="nearest") + _wander(
        len(tune), rng.uniform(0.1, 0.5), 5, rng
    )


def _textbook_tune(
    prosody: Prosody, edges: Sequence[int], accents: Sequence[int], rng: np.random.Generator
) -> np.ndarray:
    """In semitones. Each level is held around the middle of its vowel, and lines join them."""
    levels = []
    for start, stop, accent in zip(edges, edges[1:], accents, strict=False):
        moras = np.arange(1, stop - start + 1)
        # The fall may take a second mora.
        fallen = np.clip((moras - accent) * rng.choice([1.0, rng.uniform(0.5, 1)]), 0, 1) * bool(accent)
        own = -rng.uniform(4, 9) * fallen - rng.uniform(1.5, 6) * (moras == 1) * (accent != 1)
        levels += list(own - rng.uniform(0, 0.25) * (start + moras))
    _, starts, ends = prosody.spans.T
    middles, held = starts + rng.uniform(0.4, 0.7) * (ends - starts), rng.uniform(0, 0.3) * (ends - starts)
    times = np.maximum.accumulate(np.column_stack([middles - held, middles + held]).ravel())
    return np.interp(prosody.times, times, np.repeat(levels, 2))


def _phrase_targets(
    heavy: np.ndarray, accent: int, habits: _Habits, rng: np.random.Generator
) -> list[tuple[float, float]]:
    """Each target's place in morae, and its height from 0 to about 1. The last is the low tone at the phrase's end.

    `heavy` says of each mora whether it ends a long syllable.
    """
    moras, heavy_start = len(heavy), heavy[1:2].any()
    low_place = moras + rng.uniform(-0.1, 0.5)
    rise = habits.lag + (rng.uniform(0.8, 1.6) if heavy_start else rng.uniform(1.3, 2.0))
    if not accent:
        end = rng.uniform(0.7, 1.05)
        dip = np.clip(habits.dip + rng.normal(0, 0.2), 0, 1)
        return [(min(rise, moras - 0.3), 1.0), (moras - rng.uniform(0.2, 0.9), end), (low_place, end * (1 - dip))]
    peak = accent + habits.lag + rng.normal(0.15 if accent == 1 else -0.1 + 0.3 * heavy[accent], 0.2)
    targets = [(peak - rng.uniform(0.1, 0.5), 1.0), (peak, 1.0)]
    if rise < peak - 0.6:
        targets.insert(0, (rise, rng.uniform(0.6, 1.15)))
    fallen = peak + habits.fall * np.exp(rng.normal(0, 0.2))
    targets += [(fallen, rng.uniform(0.1, 0.45)), (fallen + 1, rng.uniform(-0.05, 0.15))]
    return [*(target for target in targets if target[0] < low_place - 0.1), (low_place, rng.uniform(-0.15, 0.15))]


def _ramp(times: np.ndarray, start: float, end: float) -> np.ndarray:
    return ((times - start) / max(end - start, 0.01)).clip(0, 1)


def _wander(count: int, size: float, frames: float, rng: np.random.Generator) -> np.ndarray:
    return size * gaussian_filter1d(rng.standard_normal(count), frames) * np.sqrt(3.5 * frames)
