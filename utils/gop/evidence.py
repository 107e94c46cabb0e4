"""What the rater is given of one reading: each phone's edit gains, encoder states, pitch, power and timing."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..dsp.pitch import continuous_log_f0
from ..dsp.power import DECIBEL
from ..english.acoustic.edits import STATE_WEIGHT, Gains, UnitScores, edit_gains, gains_among_errors
from ..english.acoustic.front_end import FRAME_SECONDS
from ..english.acoustic.posteriors import IS_VOWEL, PHONE_NUMBERS, SILENT_STATE, Posteriors
from ..english.alignment.reading import Reading
from ..english.alignment.reading_decoder import EncodedSpeech
from ..english.lexicon.lookup import Entry
from ..english.lexicon.variants import NOTHING, ordinary_variants
from ..english.phones import PHONES, bare, is_vowel, matching_phones
from ..errors import InritsuError
from ..learn.named import Columns
from .delivery import more_time_before, pitch_range

# A phone's rivals are all the phones, and lastly none.
RIVALS = (*PHONES, NOTHING)
# The log weight of an error in another phone, for each loss.
_STATE_ERROR_WEIGHT, _CTC_ERROR_WEIGHT = -8.0, -4.0
# The first marks a rival that is right, and no other gain is as low.
RIGHT_GAIN, _LEAST_GAIN, _LEAST_FIT = -61.0, -60.0, -14.0
# States are standardised, and kept in one byte each.
STATE_STEPS = 20
_LINKED_FRAMES = 5


@dataclass(frozen=True)
class Evidence:
    reading: Reading
    # Shape (phones, 4, RIVALS): by states and by CTC, then both again with the other phones free to be wrong.
    # They are gains over the best that is right there: the phone, or a variant of it.
    gains: np.ndarray
    # Shape (slots, PHONES), and the [first, stop) frames of each slot's best phone.
    added: np.ndarray
    added_spans: np.ndarray
    # Shape (phones + 1, states): the mean over each phone, and lastly over all other frames.
    states: np.ndarray
    phones: Columns
    overall: dict[str, float]

    @cached_property
    def vowel_slots(self) -> np.ndarray:
        """Where the phone that would gain most by being added is a vowel."""
        return IS_VOWEL[self.added.argmax(axis=1)]

    @cached_property
    def word_numbers(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.reading.words)), [len(word.phones) for word in self.reading.words])

    @cached_property
    def slots_around(self) -> np.ndarray:
        """Shape (phones, 2): the slots before and after each."""
        return (np.arange(len(self.gains)) + self.word_numbers)[:, None] + np.arange(2)


def measure(heard: EncodedSpeech, entries: Sequence[Entry], layers: Sequence[int], reading: Reading) -> Evidence:
    """`layers` are the encoder's, from 1."""
    if max(layers) > (depth := heard.states.shape[1]):
        raise InritsuError("bad_config", f"the phones model has {depth} layers. List no higher in gop.best.layers.")
    posteriors = without_additions(heard.posteriors, reading)
    by_states, by_ctc = UnitScores.of_states(posteriors), UnitScores.of_ctc(posteriors)
    states, ctc = edit_gains(by_states, reading.words), edit_gains(by_ctc, reading.words)
    views = [np.column_stack([own.replaced, own.dropped]) for own in (states, ctc)]
    views += [
        gains_among_errors(by_states, reading.words, _STATE_ERROR_WEIGHT),
        gains_among_errors(by_ctc, reading.words, _CTC_ERROR_WEIGHT),
    ]
    gains, right = np.stack(views, axis=1), _right_rivals(reading, entries)[:, None]
    best_right = np.where(right, gains, -np.inf).max(axis=2, keepdims=True)
    added = STATE_WEIGHT * states.added + ctc.added
    spans = np.array([span for word in reading.words for span in itertools.pairwise(word.edges)])
    phones = {
        "variant_gain": np.arcsinh(best_right[:, 1, 0]),
        **_by_frames(heard.posteriors, reading, spans),
        **_prosody(heard, spans),
        **_by_word(heard, reading, entries, states, ctc),
    }
    # Archives hold these types, and a command must see the very numbers that its recipe saw.
    return Evidence(
        reading,
        np.where(right, RIGHT_GAIN, np.maximum(gains - best_right, _LEAST_GAIN)).astype(np.float16),
        np.maximum(added, _LEAST_GAIN).astype(np.float16),
        states.added_spans[np.arange(len(added)), added.argmax(axis=1)],
        _pooled(heard.states[:, np.array(layers) - 1].reshape(len(heard.states), -1), spans),
        {name: column.astype(np.float32) for name, column in phones.items()},
        {name: float(value) for name, value in _overall(heard, reading, spans, phones["voiced"]).items()},
    )


def without_additions(posteriors: Posteriors, reading: Reading) -> Posteriors:
    """Speech that the text lacks must not spoil the words."""
    return posteriors.muted((addition.start, addition.stop) for addition in reading.additions)


def _right_rivals(reading: Reading, entries: Sequence[Entry]) -> np.ndarray:
    right = np.zeros((len(reading.phones), len(RIVALS)), bool)
    for word, after, rows in itertools.zip_longest(reading.words, reading.words[1:], reading.word_rows):
        following = after.phones[0] if after and after.edges[0] - word.edges[-1] <= _LINKED_FRAMES else ""
        variants = ordinary_variants(entries[word.position].word, word.phones, following)
        for row, (phone, others) in enumerate(zip(word.phones, variants, strict=True), rows.start):
            right[row, [RIVALS.index(rival) for rival in (bare(phone), *others)]] = True
    return right


def _means(frames: np.ndarray, spans: np.ndarray) -> np.ndarray:
    sums = np.add.reduceat(np.concatenate([frames, frames[-1:]]), spans.ravel())[::2]
    return (sums.T / np.diff(spans)[:, 0].astype(frames.dtype)).T


def _pooled(states: np.ndarray, spans: np.ndarray) -> np.ndarray:
    outside = np.ones(len(states), bool)
    for start, stop in spans:
        outside[start:stop] = False
    means = np.vstack([_means(states, spans), states[outside].sum(axis=0) / max(outside.sum(), 1)])
    return np.rint(means * STATE_STEPS).clip(-127, 127).astype(np.int8)


def _by_frames(posteriors: Posteriors, reading: Reading, spans: np.ndarray) -> Columns:
    by_phone = np.logaddexp(posteriors.states[:, 0:SILENT_STATE:2], posteriors.states[:, 1:SILENT_STATE:2])
    by_phone, numbers = np.maximum(by_phone, _LEAST_FIT), [PHONE_NUMBERS[bare(phone)] for phone in reading.phones]
    peaks = [posteriors.ctc[max(a - 2, 0) : b + 2, number].max() for (a, b), number in zip(spans, numbers, strict=True)]
    return {
        "length": np.log(spans[:, 1] - spans[:, 0]),
        "fit": np.arcsinh(_means(by_phone, spans)[np.arange(len(spans)), numbers]),
        "ctc_peak": np.arcsinh(peaks),
        "clarity": np.arcsinh(_means(by_phone.max(axis=1), spans)),
        "speaking": _means(posteriors.speaking, spans),
        **{f"stress_{digit}": np.array([phone.endswith(digit) for phone in reading.phones]) for digit in "012"},
    }


def _prosody(heard: EncodedSpeech, spans: np.ndarray) -> Columns:
    tracks, seconds = heard.tracks, heard.posteriors.seconds
    own = np.array([(f.start, f.stop) for f in (tracks.frames(seconds(a), seconds(b)) for a, b in spans.tolist())])
    pitch = continuous_log_f0(tracks.clean_f0, 3)
    power, level, voiced = _means(np.column_stack([tracks.power, pitch, tracks.f0 > 0]), own).T
    return {
        "power": power - np.percentile(power, 90),
        "pitch": level - np.median(level),
        "pitch_slope": pitch[own[:, 1] - 1] - pitch[own[:, 0]],
        "voiced": voiced,
    }


def _by_word(heard: EncodedSpeech, reading: Reading, entries: Sequence[Entry], states: Gains, ctc: Gains) -> Columns:
    """What lies in the gap before a word goes to its first phone, and what lies after it to its last."""
    words, posteriors, tracks = reading.words, heard.posteriors, heard.tracks
    positions = np.array([-1, *(word.position for word in words), len(entries)])
    added = np.zeros(len(words) + 1)
    for addition in reading.additions:
        added[np.searchsorted(positions[1:-1], addition.before_word)] += addition.stop - addition.start
    inner = [
        (after.edges[0] - before.edges[-1] - frames) * FRAME_SECONDS - more_time_before(entries[after.position])
        for before, after, frames in zip(words, words[1:], added[1:], strict=False)
    ]
    # A recording that starts or ends this close to a word may have cut into it.
    outer = [posteriors.seconds(words[0].edges[0]), len(tracks.matrix) * tracks.shift_seconds]
    outer = np.clip([outer[0], outer[1] - posteriors.seconds(words[-1].edges[-1])], 0, 0.15).tolist()
    gaps = {
        "pause": np.log1p(10 * np.maximum([0, *inner, 0], 0)),
        "margin": np.array([outer[0], *[0] * len(inner), outer[1]]),
        "end": np.array([1, *[0] * len(inner), 1]),
        "added": np.log1p(added),
        "skipped": np.log(np.diff(positions)),
        "gap": np.ones(len(words) + 1),
    }
    sizes = [len(word.phones) for word in words]
    firsts, columns = np.cumsum(sizes) - sizes, Columns()
    for name, values in gaps.items():
        before, after = np.zeros((2, sum(sizes)))
        before[firsts], after[firsts + sizes - 1] = values[:-1], values[1:]
        columns |= {f"{name}_before": before, f"{name}_after": after}
    whole = {"word_length": np.log(sizes), "word_state_gain": states.word_dropped, "word_ctc_gain": ctc.word_dropped}
    return columns | {name: np.repeat(np.arcsinh(values), sizes) for name, values in whole.items()}


def _other_phones(posteriors: Posteriors, reading: Reading) -> tuple[int, int]:
    """How many phones differ between the words and what is heard in their time with no text, and among how many."""
    other = among = 0
    for word in reading.words:
        text, heard = tuple(map(bare, word.phones)), tuple(posteriors.phones_heard(word.edges[0], word.edges[-1]))
        among += (longer := max(len(text), len(heard)))
        other += longer - len(matching_phones(text, heard))
    return other, among


def _between_words(heard: EncodedSpeech, reading: Reading, loudest: float) -> dict[str, float]:
    """Another voice is voiced there, and comes and goes. Noise does neither."""
    tracks, seconds = heard.tracks, heard.posteriors.seconds
    outside = np.ones(len(tracks.matrix), bool)
    for word in reading.words:
        outside[tracks.frames(max(seconds(word.edges[0]) - 0.04, 0), seconds(word.edges[-1]) + 0.08)] = False
    levels = np.maximum(tracks.power[outside] / DECIBEL - loudest, -60) if outside.any() else [-60]
    return {
        "between_length": np.log1p(min(outside.sum(), 200)),
        "between_voiced": np.sqrt(np.count_nonzero(tracks.f0[outside]) / (outside.sum() + 10)),
        **{f"between_level_{k}": level for k, level in enumerate(np.percentile(levels, [10, 50, 90]))},
    }


def _overall(heard: EncodedSpeech, reading: Reading, spans: np.ndarray, voiced: np.ndarray) -> dict[str, float]:
    tracks, speaking = heard.tracks, heard.posteriors.speaking
    added = sum(speaking[addition.start : addition.stop].sum() for addition in reading.additions)
    said, frames = np.diff(spans).sum(), spans[-1, 1] - spans[0, 0]
    levels = np.percentile(tracks.power[tracks.speech], [5, 25, 50, 95]) / DECIBEL
    peaks = np.abs(heard.samples) / np.abs(heard.samples).max()
    vowel_frames = np.diff(spans)[:, 0] * np.array([is_vowel(phone) for phone in reading.phones])
    other, among = _other_phones(heard.posteriors, reading)
    return {
        "other_phones": np.log1p(min(other, 30)),
        "other_share": other / among,
        "voiced_vowels": np.average(voiced, weights=vowel_frames + 1e-6),
        "phones": np.log(min(len(spans), 100)),
        "words": np.log(min(reading.text_length, 30)),
        "skipped_share": np.mean(reading.skipped),
        "added_share": added / max(speaking.sum(), 1),
        "rate": np.log(len(spans) / frames),
        "pause_share": 1 - said / frames,
        "pitch_range": np.log1p(pitch_range(tracks.clean_f0[tracks.speech])),
        **_between_words(heard, reading, levels[-1]),
        **{f"level_{k}": max(level - levels[-1], -50) for k, level in enumerate(levels[:-1])},
        **{f"near_peak_{k}": np.log(np.mean(peaks > share) + 1e-4) for k, share in enumerate((0.5, 0.7, 0.9))},
    }
