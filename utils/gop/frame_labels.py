"""What the phone network learns from: stage 3's alignments with the raters' scores, and altered copies of them."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..dsp.degrade import degraded, with_other_talker
from ..english.acoustic.encoding import encode_speech
from ..english.acoustic.front_end import FRAME_SECONDS
from ..english.acoustic.network_training import FrameLabels
from ..english.acoustic.posteriors import PHONE_NUMBERS
from ..english.phones import bare
from ..formats.audio import RATE, resample
from ..phones.labels import trusted_phones
from .cases import Case
from .human_ratings import ASPECTS, FULL_MARKS, FULL_PHONE_MARKS

_SPEEDS = (0.86, 0.93, 1.0, 1.08, 1.16)
_LONGEST_COPY_WORDS = 10


def frame_labels(case: Case, origin: float, *, commonwealth: bool, words: slice = slice(None)) -> FrameLabels:
    """For the encoding whose frame 0 is at `origin`. A `commonwealth` voice was aligned with American phones."""
    ratings = case.truth.ratings
    assert ratings is not None
    sentence = [ratings.sentence[aspect] / FULL_MARKS for aspect in ASPECTS]
    spans, phones, trusted, shares = [], [], [], []
    for word, rating in list(zip(case.recording.words, ratings.words, strict=True))[words]:
        word, good = trusted_phones(word, rating, commonwealth=commonwealth)
        trusted += good
        scores = [FULL_PHONE_MARKS] * len(word.phones) if case.truth.native else rating.scores_of(word.phones)
        for k, (phone, score) in enumerate(zip(word.phones, scores, strict=True)):
            spans.append(word.times[k : k + 2])
            phones.append(PHONE_NUMBERS[bare(phone)])
            share = np.nan if score is None else score / FULL_PHONE_MARKS
            shares.append([share, rating.accuracy / FULL_MARKS, *sentence])
    frames = (np.array(spans) - origin) / FRAME_SECONDS
    return FrameLabels(frames, np.array(phones), np.array(trusted), np.array(shares))


def altered_copy(
    case: Case, samples: np.ndarray, talker: np.ndarray, rng: np.random.Generator, *, commonwealth: bool
) -> tuple[np.ndarray, FrameLabels]:
    """The encoder's states and the labels of some of the words, as if by another voice in another place.

    A change of speed moves pitch and formants too. `talker` may be heard faintly behind.
    """
    words = case.recording.words
    count = 1 if rng.random() < 0.3 else _LONGEST_COPY_WORDS
    first = int(rng.integers(max(len(words) - count, 0) + 1))
    chosen = slice(first, first + count)
    start, end = words[chosen][0].times[0], words[chosen][-1].times[-1]
    kept = np.zeros_like(samples)
    lead = round(words[first - 1].times[-1] * RATE) if first else 0
    tail = round(words[chosen.stop].times[0] * RATE) if chosen.stop < len(words) else len(samples)
    kept[lead:tail] = samples[lead:tail]
    # Sometimes there is a long wait around the words, in which only the room and the other talker are heard.
    before, after = rng.uniform(0.1, 1.0, 2) if rng.random() < 0.2 else (0.0, 0.0)
    offset = max(start - before - 0.4, 0.0)
    kept = np.pad(kept, (0, 2 * RATE))[round(offset * RATE) : round((end + after + 0.5) * RATE)]
    speed = Fraction(rng.choice(_SPEEDS)).limit_denominator(100)
    kept = resample(kept, int(RATE * speed), RATE)
    if rng.random() < 0.3:
        kept = with_other_talker(kept, talker, rng.uniform(13, 28), rng)
    if rng.random() < 0.65:
        kept = degraded(kept, rng)
    encoding = encode_speech(kept, max(start - before - offset, 0.0) / speed, (end + after - offset) / speed)
    labels = frame_labels(case, offset + encoding.origin * speed, commonwealth=commonwealth, words=chosen)
    return encoding.states, replace(labels, spans=labels.spans / float(speed))
