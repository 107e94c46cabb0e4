"""Everything that is measured on one utterance before any rating is predicted."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...dsp.pitch import continuous_log_f0
from ...dsp.tracks import Tracks
from ...english.acoustic.edits import STATE_WEIGHT, Gains, UnitScores, edit_gains, gains_among_errors
from ...english.acoustic.posteriors import CTC_OUTPUTS, IS_VOWEL, PHONE_NUMBERS, SILENT_STATE, Posteriors
from ...english.alignment.reading import Reading
from ...english.phones import bare
from ...gop.human_ratings import ASPECTS
from ...learn.named import Columns
from ..stress2.reading import Quality

# The log weight of an error in another phone, for each loss.
_STATE_ERROR_WEIGHT, _CTC_ERROR_WEIGHT = -8.0, -4.0
# After the CTC outputs come the log odds of these ratings, and then what each phone adds to the first.
_RATINGS = ("phone", "word", "total", "accuracy", "fluency", "prosodic")


@dataclass(frozen=True)
class Evidence:
    reading: Reading
    # One row for each phone of the words that were said. Some measures have a column for each rival.
    phones: Columns
    # One row for each place where a phone could have been added: before each phone of a word, and after its last.
    slots: Columns
    words: Columns
    overall: dict[str, float]

    @cached_property
    def vowel_slots(self) -> np.ndarray:
        """Where the phone that would gain most by being added is a vowel."""
        return IS_VOWEL[self.slots["rival"].astype(int)]

    @cached_property
    def rival_gains(self) -> np.ndarray:
        """Both losses' gains together, for each phone: with each rival in its place, and lastly with none."""
        states = np.column_stack([self.phones["state_rivals"], self.phones["state_dropped"]])
        return STATE_WEIGHT * states + np.column_stack([self.phones["ctc_rivals"], self.phones["ctc_dropped"]])


def word_qualities(evidence: Evidence) -> dict[int, Quality]:
    """By each word's place in the text."""
    fit, rated, overall = evidence.phones["fit"], evidence.phones["word_rating"], evidence.overall
    return {
        word.position: Quality(
            float(fit[rows].mean()), float(rated[rows].mean()), overall["heard_total"], overall["heard_prosodic"]
        )
        for word, rows in zip(evidence.reading.words, evidence.reading.word_rows, strict=True)
    }


def measure(posteriors: Posteriors, tracks: Tracks, reading: Reading) -> Evidence:
    """Speech that the text lacks is muted first, so that it cannot spoil the words."""
    muted = posteriors.muted((addition.start, addition.stop) for addition in reading.additions)
    by_states, by_ctc = UnitScores.of_states(muted), UnitScores.of_ctc(muted)
    states, ctc = edit_gains(by_states, reading.words), edit_gains(by_ctc, reading.words)
    spans = np.array([span for word in reading.words for span in itertools.pairwise(word.edges)])
    phones = {
        "state_rivals": states.replaced,
        "ctc_rivals": ctc.replaced,
        "state_among_errors": gains_among_errors(by_states, reading.words, _STATE_ERROR_WEIGHT),
        "ctc_among_errors": gains_among_errors(by_ctc, reading.words, _CTC_ERROR_WEIGHT),
        "state_dropped": states.dropped,
        "ctc_dropped": ctc.dropped,
        **_by_frames(posteriors, [bare(phone) for word in reading.words for phone in word.phones], spans),
        **_prosody(posteriors, tracks, spans),
    }
    words = {"state_dropped": states.word_dropped, "ctc_dropped": ctc.word_dropped}
    slots, overall = _slots(states, ctc), _overall(posteriors, reading, spans)
    overall["seconds_before"] = posteriors.seconds(spans[0, 0])
    overall["seconds_after"] = len(tracks.matrix) * tracks.shift_seconds - posteriors.seconds(spans[-1, 1])
    return Evidence(reading, _as_stored(phones), _as_stored(slots), _as_stored(words), overall)


def _as_stored(columns: Columns) -> Columns:
    """Archives hold float32, and a command must see the very numbers that its recipe saw."""
    return {name: column.astype(np.float32) for name, column in columns.items()}


def _by_frames(posteriors: Posteriors, phones: Sequence[str], spans: np.ndarray) -> Columns:
    states = posteriors.states
    by_phone = np.logaddexp(states[:, 0:SILENT_STATE:2], states[:, 1:SILENT_STATE:2])
    best, rows = by_phone.max(axis=1), []
    for phone, (start, stop) in zip(phones, spans, strict=True):
        own, number = slice(start, stop), PHONE_NUMBERS[phone]
        fit = np.maximum(by_phone[own, number], -14)
        ratings = _phone_rating(posteriors, phone)[own], _rating(posteriors, "word")[own]
        peak = posteriors.ctc[max(start - 2, 0) : stop + 2, number].max()
        means = np.mean([fit, best[own], posteriors.speaking[own], *ratings], axis=1)
        rows.append((stop - start, fit.max(), peak, ratings[0].min(), *means))
    names = ("frames", "best_fit", "ctc_peak", "worst_rating")
    names_of_means = ("fit", "clarity", "speaking", "rating", "word_rating")
    return dict(zip((*names, *names_of_means), np.array(rows).T, strict=True))


def _prosody(posteriors: Posteriors, tracks: Tracks, spans: np.ndarray) -> Columns:
    pitch, rows = continuous_log_f0(tracks.clean_f0, 3), []
    for start, stop in spans:
        own = tracks.frames(posteriors.seconds(start), posteriors.seconds(stop))
        rows.append((tracks.power[own].mean(), pitch[own].mean(), pitch[own.stop - 1] - pitch[own.start]))
    power, level, slope = np.array(rows).T
    return {"power": power - np.percentile(power, 90), "pitch": level - np.median(level), "pitch_slope": slope}


def _slots(states: Gains, ctc: Gains) -> Columns:
    """The phone that each place would gain most by."""
    both = STATE_WEIGHT * states.added + ctc.added
    rows, best = np.arange(len(both)), both.argmax(axis=1)
    return {
        "rival": best,
        "state_gain": states.added[rows, best],
        "ctc_gain": ctc.added[rows, best],
        "vowel_gain": both[:, IS_VOWEL].max(axis=1),
        "consonant_gain": both[:, ~IS_VOWEL].max(axis=1),
        "start": states.added_spans[rows, best, 0],
        "stop": states.added_spans[rows, best, 1],
    }


def _overall(posteriors: Posteriors, reading: Reading, spans: np.ndarray) -> dict[str, float]:
    said = np.concatenate([np.arange(start, stop) for start, stop in spans])
    added = [posteriors.speaking[addition.start : addition.stop].sum() for addition in reading.additions]
    inner = [spans[0, 0] < addition.start < spans[-1, 1] for addition in reading.additions]
    return {
        **{f"heard_{aspect}": float(_rating(posteriors, aspect)[said].mean()) for aspect in ASPECTS},
        "added_frames": float(sum(added)),
        "inner_added_frames": float(np.dot(added, inner)),
        "speaking_frames": float(posteriors.speaking.sum()),
    }


def _rating(posteriors: Posteriors, name: str) -> np.ndarray:
    return posteriors.logits[:, CTC_OUTPUTS.stop + _RATINGS.index(name)]


def _phone_rating(posteriors: Posteriors, phone: str) -> np.ndarray:
    return _rating(posteriors, "phone") + posteriors.logits[:, CTC_OUTPUTS.stop + len(_RATINGS) + PHONE_NUMBERS[phone]]
