"""Forced alignment by pydomino, with the pauses found in the audio.

pydomino has no optional pause. So long silences are cut out before it listens, and each is put
back afterwards at the word boundary that it lies nearest to.
"""

from __future__ import annotations

from collections.abc import Sequence
from difflib import SequenceMatcher

import numpy as np

from ..dsp.frames import runs
from ..dsp.power import DECIBEL, sounding
from ..dsp.tracks import Tracks
from ..errors import InritsuError
from ..formats.audio import RATE
from ..formats.intervals import Interval
from .kana import mora_phones, sounds
from .libraries import domino
from .sentence import Sentence
from .timing import Timing, timing_of

# pydomino's memory grows with the square of the length, and is about 1.3 GB here.
MAX_SECONDS = 60

# pydomino's stand-ins for the phones that it lacks.
_NEAREST = {"ty": "ch", "kw": "k", "gw": "g", "fy": "hy"}
_MARGIN_SECONDS, _LEAST_PAUSE_SECONDS, _KEPT_SILENCE_SECONDS = 0.1, 0.16, 0.08
# A silence next to ッ is its closure unless it is longer than this.
_LONGEST_CLOSURE_SECONDS = 0.4
_REACH_SECONDS = 0.12
_LONGEST_UNVOICED_SECONDS, _LEAST_LULL_SECONDS, _LEAST_VOWEL_SECONDS = 0.33, 0.13, 0.045
# Below the loudest frame.
_BREATH_DB, _QUIET_DB = 17, 25
# In morae a second, pauses aside.
_SLOWEST, _FASTEST = 0.9, 16.0


Gap = tuple[float, float]


def align(samples: np.ndarray, tracks: Tracks, sentence: Sentence) -> Timing:
    start, end = _voiced_extent(tracks)
    if end - start > MAX_SECONDS:
        raise InritsuError(
            "too_long",
            f"over {MAX_SECONDS} s of Japanese speech. Cut it into sentences, or list them in a Kaldi `segments` file.",
        )
    silences, lulls = _gaps(tracks, start, end)
    check_rate(len(sentence.moras), end - start - sum(b - a for a, b in silences))
    half = _KEPT_SILENCE_SECONDS / 2
    cuts = np.array(
        [start - _MARGIN_SECONDS, *(t for a, b in silences for t in (a + half, b - half)), end + _MARGIN_SECONDS]
    )
    padded, offsets = np.pad(samples, RATE), np.round((cuts + 1) * RATE).astype(int).reshape(-1, 2)
    heard = np.concatenate([padded[a:b] for a, b in offsets])
    heard = heard * (0.5 / np.abs(heard).max()) + 2e-4 * np.random.default_rng(0).standard_normal(len(heard))
    phones = mora_phones(sentence.moras)
    names = [phone for mora in phones for phone in mora]
    edges = _phone_edges(heard, names)
    # Back to the recording's own clock.
    joints = np.cumsum(offsets[:, 1] - offsets[:, 0])[:-1] / RATE
    edges += cuts[0] + np.append(0.0, np.cumsum(np.diff(cuts)[1::2]))[np.searchsorted(joints, edges)]
    least = 0.01 * np.arange(len(edges))
    edges = np.maximum(np.minimum(edges, end - least[::-1]), start + least)
    starts, ends = edges[:-1].copy(), edges[1:].copy()
    first_phones = np.cumsum([0, *map(len, phones)])
    # Nobody pauses before a particle or an ending, unless the text does.
    free = {
        edge
        for word, edge in zip(sentence.words[1:], sentence.edges[1:], strict=False)
        if word.pos not in ("助詞", "助動詞") and word.kind != "接尾"
    }
    for silence in silences:
        _place_pause(silence, starts, ends, first_phones[sorted(free | sentence.punctuation)], names)
    for lull in lulls:
        _place_pause(lull, starts, ends, first_phones[sorted(sentence.punctuation)], names)
    return timing_of([Interval(*phone) for phone in zip(starts.tolist(), ends.tolist(), names, strict=True)])


def _voiced_extent(tracks: Tracks) -> tuple[float, float]:
    """The speech, less any breath or click that lies further from a clear vowel than a devoiced mora could."""
    (start, end), step = tracks.speech_seconds, tracks.shift_seconds
    level = (tracks.power - tracks.power.max()) / DECIBEL
    vowels = [
        (a * step, b * step)
        for a, b in runs((tracks.f0 > 0) & (level > -_QUIET_DB))
        if (b - a) * step >= _LEAST_VOWEL_SECONDS
    ]
    vowels = [(a, b) for a, b in vowels if start < b and a < end] or [(start, end)]
    first, last = (
        max(start, vowels[0][0] - _LONGEST_UNVOICED_SECONDS),
        min(end, vowels[-1][1] + 2 * _LONGEST_UNVOICED_SECONDS),
    )
    heard = np.flatnonzero(sounding(tracks.power)[tracks.frames(first, last)]) * step + first
    return (float(heard[0]), float(heard[-1]) + step) if len(heard) else (start, end)


def _gaps(tracks: Tracks, start: float, end: float) -> tuple[list[Gap], list[Gap]]:
    """Sure pauses, and the lulls that are pauses only at a punctuation mark. A pause may hold a breath."""
    span, step = tracks.frames(start, end), tracks.shift_seconds
    silent, level = ~sounding(tracks.power)[span], (tracks.power[span] - tracks.power.max()) / DECIBEL
    silences, lulls = [], []
    for a, b in runs(silent | ((tracks.f0[span] == 0) & (level < -_BREATH_DB))):
        quiet = [
            (a + c, a + d)
            for c, d in runs(silent[a:b] | (level[a:b] < -_QUIET_DB))
            if (d - c) * step >= _LEAST_LULL_SECONDS / 4
        ]
        if quiet and a > 0 and b < len(level):
            gap = start + quiet[0][0] * step, start + quiet[-1][1] * step
            longest_silence = max((d - c for c, d in runs(silent[a:b])), default=0) * step
            if longest_silence >= _LEAST_PAUSE_SECONDS or gap[1] - gap[0] >= _LONGEST_UNVOICED_SECONDS:
                silences.append(gap)
            elif gap[1] - gap[0] >= _LEAST_LULL_SECONDS:
                lulls.append(gap)
    return silences, lulls


def given_timing(
    intervals: Sequence[Interval], tracks: Tracks, sentence: Sentence, source: str
) -> tuple[Sentence, Timing]:
    """A user's own labels. They know what was said, so their reading replaces the analyser's."""
    try:
        timing = timing_of(intervals)
    except InritsuError as error:
        raise InritsuError(error.status, f"{source}: {error}") from None
    tracks.check_covers(timing.phones[-1].end, source)
    if SequenceMatcher(None, sounds(sentence.moras), sounds(timing.moras), autojunk=False).ratio() < 0.5:
        raise InritsuError("text_mismatch", f"{source}: its morae are not those of the text. Correct one of the two.")
    return sentence.with_reading(timing.moras) if len(timing.moras) != len(sentence.moras) else sentence, timing


def check_rate(moras: int, seconds: float, slowest: float = _SLOWEST) -> None:
    # The spare mora and half second let a single short word pass.
    if not slowest * (seconds - 0.5) <= moras <= _FASTEST * seconds + 1:
        raise InritsuError(
            "text_mismatch",
            f"{moras} morae do not fit {seconds:.2f} s of speech. Check that the text is that of this recording.",
        )


def _phone_edges(samples: np.ndarray, names: list[str]) -> np.ndarray:
    # Its model knows no way out of ッ into another ッ or into silence.
    known = [
        ("u" if after in ("cl", "") else name) if name == "cl" else _NEAREST.get(name, name)
        for name, after in zip(names, [*names[1:], ""], strict=True)
    ]
    frames = int(np.clip(100 * (len(samples) / RATE - 2 * _MARGIN_SECONDS) / len(names) / 1.5, 1, 3))
    try:
        found = domino().align(samples.astype(np.float32), " ".join(["pau", *known, "pau"]), frames)
    except (RuntimeError, ValueError) as error:
        raise InritsuError(
            "text_mismatch", f"the text cannot be aligned ({error}). Check that it is this recording's."
        ) from None
    if len(found) != len(names) + 2:
        raise InritsuError("text_mismatch", "the text cannot be aligned. Check that it is this recording's.")
    return np.array([start for start, _, _ in found[1:]], float)


def _place_pause(
    silence: tuple[float, float], starts: np.ndarray, ends: np.ndarray, word_starts: np.ndarray, names: list[str]
) -> None:
    first, last = silence
    if not len(word_starts):
        return
    distances = np.maximum(np.maximum(first - starts[word_starts], starts[word_starts] - last), 0)
    phone = int(word_starts[distances.argmin()])
    near = (starts < last) & (ends > first)
    closure = "cl" in np.array(names)[near] and last - first < _LONGEST_CLOSURE_SECONDS
    # The longer the silence, the surer that it is a pause, even if the aligner is some way off.
    if (
        closure
        or distances.min() > _REACH_SECONDS + max(last - first - _LEAST_PAUSE_SECONDS, 0)
        or ends[phone - 1] < starts[phone]
    ):
        return
    ends[phone - 1], starts[phone] = first, last - 0.02
    # Phones that the aligner put on the wrong side of the silence move over, 10 ms each.
    for k in range(phone - 1, -1, -1):
        starts[k] = min(starts[k], ends[k] - 0.01)
        ends[:k] = np.minimum(ends[:k], starts[k])
    for k in range(phone, len(names)):
        ends[k] = max(ends[k], starts[k] + 0.01)
        starts[k + 1 :] = np.maximum(starts[k + 1 :], ends[k])
