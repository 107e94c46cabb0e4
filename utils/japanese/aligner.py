"""Alignment by one search, which also finds the pauses, chooses among readings and leaves out other speech."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

import numpy as np

from ..dsp.denoise import denoised
from ..dsp.frames import sample_frames
from ..dsp.power import DECIBEL, sounding
from ..dsp.tracks import Tracks
from ..errors import InritsuError
from ..formats.audio import RATE
from ..formats.intervals import Interval
from . import phone_graph
from .kana import sounds
from .phone_graph import PhoneGraph
from .readings import as_heard, under_reading
from .sentence import Sentence
from .timing import Timing, timing_of
from .transitions import CHANGES, NO_CHANGE, PAUSE, SHIFT_SECONDS, change_scores

MAX_SECONDS = 60

# The network needs silence around the speech, and a weak first or last sound can lie outside the span found by power.
_MARGIN_SECONDS, _PADDING_SECONDS = 0.4, 0.1
# No frame costs more than this, so that one slurred sound cannot throw the path.
_FLOOR = -10.0
# What the network takes some voices' phones for, and the cost of that.
_NEAR, _NEAR_MISS = {"i": "e", "u": "o", "sh": "s", "j": "z", "ch": "ts"}, -4.0
# Log weights of a frame that is silent inside a sound, and of one that is loud and voiced inside a pause.
_SILENT_IN = {phone_graph.SONORANT: -0.8, phone_graph.OBSTRUENT: -0.35, phone_graph.CLOSURE: -0.1}
_VOICED_IN_PAUSE, _OTHER_SPEECH_FRAME = -1.0, -0.35
_LEAST_SPEECH_SECONDS = 0.12
_LOUD_DB, _BREATH_DB = 20, 22
# With a background this near the peak, the right words too can sound like others.
_NOISY_DB = 22
# The cost of a pause that begins or ends without the network's notice.
_UNMARKED_PAUSE, _UNTRUSTED_FRAMES = -3.0, 5
# A phone's mean cost is about 2 where the text is right, and 9 where it is not.
_MOST_MISFIT, _MOST_MISFIT_IN_PART = 7.0, 4.5
# Over the first, the audio is heard again with less noise and echo. In trouble, the phones may cost the second more
# in all, which lets a short word pass whose consonants are lost.
_CLEAN_MISFIT, _TROUBLE_COST = 3.0, 15.0
# Shares of the phones.
_FEW_UNSAID, _MOST_UNSAID = 0.15, 0.5
# A squeezed phone adds about 6 to a run's excess. At an end of the recording, a shorter run is proof enough.
_SQUEEZED_SECONDS, _USUAL_COST, _MOST_SQUEEZED, _MOST_SQUEEZED_AT_END = 0.045, 4.0, 50.0, 24.0
# In morae a second, pauses aside.
_SLOWEST, _FASTEST = 0.9, 16.0
_COLUMNS = {change: column for column, change in enumerate(CHANGES)}
_REMEDY = "Check that the text is that of this recording."


@dataclass(frozen=True)
class Alignment:
    # Under the readings that were heard.
    sentence: Sentence
    timing: Timing
    # The start and end of each stretch of speech that is not in the text.
    left_out: tuple[tuple[float, float], ...] = ()
    # The mean cost of each mora's phones; none for a user's own labels.
    costs: tuple[float, ...] = ()
    # The morae that are not in the recording. Their times mean nothing.
    unsaid: tuple[int, ...] = ()

    def all_said(self, start: int, stop: int) -> bool:
        return not any(start <= mora < stop for mora in self.unsaid)

    def fits(self, start: int, stop: int) -> bool:
        """Whether these morae are all said, and sound like the text."""
        if not self.all_said(start, stop):
            return False
        return not self.costs or float(np.mean(self.costs[start:stop])) <= _MOST_MISFIT


@dataclass(frozen=True)
class Path:
    picks: list[int]
    phones: list[Interval]
    # What each phone's frames cost, against the best that the network could say of them.
    costs: np.ndarray
    left_out: list[tuple[float, float]]


def align(samples: np.ndarray, tracks: Tracks, sentence: Sentence, *, troubled: bool = False) -> Alignment:
    """A recording that is `troubled`, as by noise or echo, may fit its text less well."""
    start, end = tracks.speech_seconds
    if end - start > MAX_SECONDS:
        raise InritsuError(
            "too_long",
            f"over {MAX_SECONDS} s of Japanese speech. Cut it into sentences, or list them in a Kaldi `segments` file.",
        )
    check_room(len(sentence.moras), end - start)
    first = round(max(start - _MARGIN_SECONDS, 0) * RATE)

    def path_in(signal: np.ndarray) -> Path:
        heard = np.pad(signal[first : round((end + _MARGIN_SECONDS) * RATE)], round(_PADDING_SECONDS * RATE))
        return best_path(change_scores(heard), first / RATE - _PADDING_SECONDS, tracks, sentence)

    path = path_in(samples)
    if path.costs.mean() > _CLEAN_MISFIT:
        path = min(path, path_in(denoised(samples)), key=lambda own: own.costs.mean())
    try:
        return judged(path, sentence, len(samples) / RATE, troubled=troubled)
    except InritsuError as error:
        if troubled or tracks.power.max() - np.percentile(tracks.power, 10) > _NOISY_DB * DECIBEL:
            raise
        raise InritsuError(error.status, f"{error} It is also noisy, so try a quieter place.") from None


def best_path(changes: np.ndarray, origin: float, tracks: Tracks, sentence: Sentence) -> Path:
    """`changes` are the `change_scores` of the recording from `origin` seconds on."""
    # Silence is added at each end, where words that the recording lacks can go without pushing the others aside.
    room = np.tile(np.where(np.arange(NO_CHANGE + 1) == NO_CHANGE, 0.0, _FLOOR), (3 * len(sentence.moras), 1))
    changes = np.vstack([room, changes, room], dtype=np.float32)
    # The network tends to start the first phone on its first frame, wherever the speech starts.
    changes[len(room) :][:_UNTRUSTED_FRAMES] = room[0]
    graph, times = PhoneGraph(sentence), origin + SHIFT_SECONDS * (np.arange(len(changes) + 1) - len(room))
    scores = _frame_scores(graph, changes, tracks, times[:-1])
    try:
        decoded = graph.network.decode(scores[graph.network.densities])
    except InritsuError:
        raise _too_many_or_few(len(sentence.moras), times[-1] - times[0]) from None
    spent = np.append(0.0, -scores[decoded.densities, np.arange(len(changes))].cumsum())
    steps = [(graph.steps[visit.node], visit) for visit in decoded.visits if visit.node in graph.steps]
    picks = dict(step.pick for step, _ in steps if step.pick)
    phones, costs = [], []
    for (step, visit), (_, following) in zip(steps, steps[1:], strict=False):
        if step.phone and step.phone != PAUSE:
            phones.append(Interval(float(times[visit.start]), float(times[following.start]), step.phone))
            costs.append(spent[following.start] - spent[visit.start])
    others = [(max(float(times[v.start]), 0.0), float(times[v.end])) for step, v in steps if not step.phone]
    left_out = [span for span in others if _is_speech(tracks, *span)]
    return Path([picks[number] for number in range(len(picks))], phones, np.array(costs), left_out)


def _frame_scores(graph: PhoneGraph, changes: np.ndarray, tracks: Tracks, times: np.ndarray) -> np.ndarray:
    """Shape (densities, frames)."""
    changes = changes - changes.max(axis=1, keepdims=True)
    level = (tracks.power - tracks.power.max()) / DECIBEL
    # A breath stands above the background, but is quiet and unvoiced.
    quiet = ~sounding(tracks.power) | ((tracks.f0 == 0) & (level < -_BREATH_DB))
    measures = np.column_stack([quiet, (tracks.f0 > 0) & (level > -_LOUD_DB)]).astype(float)
    # The padding beyond the recording's ends is silent.
    silent, voiced = sample_frames(np.vstack([[1, 0], measures, [1, 0]]), times / tracks.shift_seconds + 1).T
    held = np.maximum(changes[:, NO_CHANGE], _FLOOR)
    scores = np.empty((phone_graph.FIRST_CHANGE + len(graph.changes), len(changes)))
    for density, weight in _SILENT_IN.items():
        scores[density] = held + weight * silent
    scores[phone_graph.SILENCE] = held + _VOICED_IN_PAUSE * voiced
    scores[phone_graph.OTHER_SPEECH] = _OTHER_SPEECH_FRAME
    for (befores, afters), density in graph.changes.items():
        near = ([*own, *(_NEAR[phone] for phone in own if phone in _NEAR)] for own in (befores, afters))
        exact, nearly = _change_score(changes, befores, afters), _change_score(changes, *near) + _NEAR_MISS
        scores[density] = np.maximum(np.maximum(exact, nearly), _FLOOR)
        if PAUSE in (*befores, *afters):
            scores[density] = np.maximum(scores[density], held + _UNMARKED_PAUSE)
    return scores


def _change_score(changes: np.ndarray, befores: Sequence[str], afters: Sequence[str]) -> np.ndarray:
    columns = [_COLUMNS[a, b] for a in befores for b in afters if (a, b) in _COLUMNS]
    # Nothing need be heard between the halves of a long vowel.
    if set(befores) & set(afters) or not columns:
        columns.append(NO_CHANGE)
    return changes[:, columns].max(axis=1)


def _is_speech(tracks: Tracks, start: float, end: float) -> bool:
    """A click or a rustle is left out too, but is not worth a message."""
    voiced = (tracks.clean_f0 > 0) & (tracks.power > tracks.power.max() - _LOUD_DB * DECIBEL)
    return voiced[tracks.frames(start, end)].sum() * tracks.shift_seconds >= _LEAST_SPEECH_SECONDS


def _within(phones: list[Interval], seconds: float) -> list[Interval]:
    """A phone that the search put in the padding moves inside the recording, with a millisecond at least."""
    least = 0.001 * np.arange(len(phones) + 1)
    starts = np.clip([phone.start for phone in phones], least[:-1], seconds - least[:0:-1])
    ends = np.clip([phone.end for phone in phones], least[1:], seconds - least[-2::-1])
    return [Interval(a, b, phone.label) for a, b, phone in zip(starts.tolist(), ends.tolist(), phones, strict=True)]


def judged(path: Path, sentence: Sentence, seconds: float, *, troubled: bool = False) -> Alignment:
    """The path as an alignment of a recording so long, unless it is of other words."""
    timing, unsaid = timing_of(_within(path.phones, seconds)), np.zeros(len(path.costs), bool)
    unsaid[_unsaid_phones(path)] = True
    spoken, others = float(np.sum(timing.spans[:, 2] - timing.spans[:, 0])), sum(b - a for a, b in path.left_out)
    # The spare half second lets a single short word pass.
    if len(timing.spans) < _SLOWEST * (spoken - 0.5):
        raise _too_many_or_few(len(timing.spans), spoken)
    if unsaid.mean() > _MOST_UNSAID:
        raise InritsuError("text_mismatch", f"much of the text is not in the recording. {_REMEDY}")
    # Between a part of the text and a part of the speech, a fair likeness can be found by chance.
    in_part = others > spoken or unsaid.mean() > _FEW_UNSAID
    if path.costs[~unsaid].mean() - troubled * _TROUBLE_COST / len(path.costs) > (
        _MOST_MISFIT_IN_PART if in_part else _MOST_MISFIT
    ):
        raise InritsuError("text_mismatch", f"the recording does not sound like the text. {_REMEDY}")
    mora_starts = np.cumsum(list(map(len, timing.mora_phones)))[:-1]
    return Alignment(
        as_heard(sentence, path.picks),
        timing,
        tuple(path.left_out),
        tuple(round(float(own.mean()), 2) for own in np.split(path.costs, mora_starts)),
        tuple(mora for mora, own in enumerate(np.split(unsaid, mora_starts)) if own.all()),
    )


def _unsaid_phones(path: Path) -> range:
    """The run of phones that the search could only squeeze in, each at a high cost and in the least time."""
    squeezed = np.array([phone.end - phone.start < _SQUEEZED_SECONDS for phone in path.phones])
    totals = np.append(0.0, np.cumsum(np.where(squeezed, path.costs, 0.0) - _USUAL_COST))
    stop = int(np.argmax(totals - np.minimum.accumulate(totals)))
    first, last = int(totals[: stop + 1].argmin()), len(totals) - 1
    candidates = (
        (first, stop, _MOST_SQUEEZED),
        (int(totals.argmin()), last, _MOST_SQUEEZED_AT_END),
        (0, int(totals.argmax()), _MOST_SQUEEZED_AT_END),
    )
    return next((range(a, b) for a, b, most in candidates if totals[b] - totals[a] > most), range(0))


def given_alignment(intervals: Sequence[Interval], tracks: Tracks, sentence: Sentence, source: str) -> Alignment:
    """A user's own labels. They know what was said, so their reading replaces the analyser's."""
    try:
        timing = timing_of(intervals)
    except InritsuError as error:
        raise InritsuError(error.status, f"{source}: {error}") from None
    tracks.check_covers(timing.phones[-1].end, source)
    if SequenceMatcher(None, sounds(sentence.moras), sounds(timing.moras), autojunk=False).ratio() < 0.5:
        raise InritsuError("text_mismatch", f"{source}: its morae are not those of the text. Correct one of the two.")
    settled = len(timing.moras) == len(sentence.moras) and not sentence.choices
    return Alignment(sentence if settled else under_reading(sentence, timing.moras), timing)


def check_room(moras: int, seconds: float) -> None:
    # The spare mora lets a single short word pass.
    if (1 - _MOST_UNSAID) * moras > _FASTEST * seconds + 1:
        raise _too_many_or_few(moras, seconds)


def _too_many_or_few(moras: int, seconds: float) -> InritsuError:
    return InritsuError("text_mismatch", f"{moras} morae do not fit {seconds:.2f} s of speech. {_REMEDY}")
