"""Forced alignment by pydomino, with the pauses found in the audio.

pydomino has no optional pause. So long silences are cut out before it listens, and each is put
back afterwards at the word boundary that it lies nearest to.
"""

from __future__ import annotations

from collections.abc import Sequence
from difflib import SequenceMatcher

import numpy as np

from ..dsp.frames import runs
from ..dsp.power import sounding
from ..dsp.tracks import Tracks
from ..errors import InritsuError
from ..formats.audio import RATE
from ..formats.intervals import Interval
from .kana import mora_phones, sounds
from .libraries import domino
from .sentence import Sentence
from .timing import Timing, timing_of

# pydomino's stand-ins for the phones that it lacks.
_NEAREST = {"ty": "ch", "kw": "k", "gw": "g", "fy": "hy"}
_MARGIN_SECONDS, _LEAST_PAUSE_SECONDS, _KEPT_SILENCE_SECONDS = 0.1, 0.16, 0.08
# A silence next to ッ is its closure unless it is longer than this.
_LONGEST_CLOSURE_SECONDS = 0.4
_REACH_SECONDS = 0.12
_MORAS_PER_SECOND = (0.9, 16.0)


def align(samples: np.ndarray, tracks: Tracks, sentence: Sentence) -> Timing:
    start, end = tracks.speech_seconds
    quiet = runs(~sounding(tracks.power)[tracks.speech])
    silences = [(start + a * tracks.shift_seconds, start + b * tracks.shift_seconds) for a, b in quiet]
    silences = [(a, b) for a, b in silences if b - a >= _LEAST_PAUSE_SECONDS]
    _check_rate(len(sentence.moras), end - start - sum(b - a for a, b in silences))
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
    for silence in silences:
        _place_pause(silence, starts, ends, first_phones[sentence.edges[1:-1]], names)
    return timing_of([Interval(*phone) for phone in zip(starts.tolist(), ends.tolist(), names, strict=True)])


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


def _check_rate(moras: int, seconds: float) -> None:
    # The spare mora and half second let a single short word pass.
    if not _MORAS_PER_SECOND[0] * (seconds - 0.5) <= moras <= _MORAS_PER_SECOND[1] * seconds + 1:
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
    closure = "cl" in names[phone - 1 : phone + 1] and last - first < _LONGEST_CLOSURE_SECONDS
    # The longer the silence, the surer that it is a pause, even if the aligner is some way off.
    if (
        closure
        or distances.min() > _REACH_SECONDS + (last - first - _LEAST_PAUSE_SECONDS)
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
