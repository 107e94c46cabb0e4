"""What the stress network learns from: a run of a recording's words, perhaps restressed, perhaps in a room."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..dsp.tracks import Tracks
from ..dsp.vocoder import resynthesise
from ..english.alignment.recording import Recording
from ..english.alignment.words import AlignedWord
from ..formats.audio import RATE
from .alterations import CUT_MARGIN_SECONDS, training_change
from .restress import restress
from .tokens import Token

# A passage is cut at its pauses into runs of at least this length.
_RUN_SECONDS, _PAUSE_SECONDS = 2.5, 0.12
_MARGIN_SECONDS = 0.1
# The share of a restressed sentence's words that are left as they were said, so that a vocoder's sound tells nothing.
_UNTOUCHED_SHARE = 0.25


@dataclass(frozen=True)
class Clip:
    recording: Recording
    # The words [first, stop), and those among them whose stress is known.
    first: int
    stop: int
    tokens: tuple[Token, ...]
    restressed: bool = False
    degraded: bool = False

    @property
    def id(self) -> str:
        changes = "~restressed" * self.restressed + "~degraded" * self.degraded
        return f"{self.recording.corpus}/{self.recording.utterance.id}/{self.first + 1}-{self.stop}{changes}"

    @property
    def words(self) -> list[AlignedWord]:
        return self.recording.words[self.first : self.stop]

    @property
    def is_cut_word(self) -> bool:
        return self.stop - self.first == 1 < len(self.recording.words)


class Sound(NamedTuple):
    samples: np.ndarray
    # None where the samples have changed since stage 2.
    tracks: Tracks | None
    # For each of the clip's tokens, its stressed syllable now, or None where all are level.
    stresses: list[int | None]


def runs_of(tokens: Sequence[Token]) -> Iterator[Clip]:
    """The clips of the one recording that the tokens share. A sentence of usual length stays whole."""
    recording, first = tokens[0].recording, 0
    words = recording.words
    for stop in range(1, len(words) + 1):
        end = words[stop - 1].times[-1]
        room = min(end - words[first].times[0], words[-1].times[-1] - end)
        if stop == len(words) or (room > _RUN_SECONDS and words[stop].times[0] - end > _PAUSE_SECONDS):
            if own := tuple(token for token in tokens if first <= token.position < stop):
                yield Clip(recording, first, stop, own)
            first = stop


def word_of(token: Token) -> Clip:
    return Clip(token.recording, token.position, token.position + 1, (token,))


def sound_of(
    clip: Clip, samples: np.ndarray, rng: np.random.Generator, synthesiser: Callable[..., np.ndarray] = resynthesise
) -> Sound:
    """From the whole recording's samples, and before any degradation."""
    tracks, words, _ = clip.tokens[0].place
    margin = CUT_MARGIN_SECONDS if clip.is_cut_word else _MARGIN_SECONDS
    start = clip.words[0].times[0] - margin if clip.first or clip.is_cut_word else 0.0
    end = clip.words[-1].times[-1] + margin if clip.stop < len(words) or clip.is_cut_word else len(samples) / RATE
    span, shift = tracks.frames(max(start, 0.0), end), tracks.shift_seconds
    samples = samples[round(span.start * shift * RATE) : round(span.stop * shift * RATE)]
    tracks = Tracks(tracks.matrix[span], shift)
    stresses: dict[int, int | None] = {token.position - clip.first: token.stress for token in clip.tokens}
    if not clip.restressed:
        return Sound(samples, None if clip.is_cut_word else tracks, list(stresses.values()))
    words = [replace(w, times=tuple(max(time - span.start * shift, 0.0) for time in w.times)) for w in clip.words]
    changes = [
        training_change(token, rng)._replace(position=token.position - clip.first)
        for token in clip.tokens
        if len(clip.tokens) == 1 or rng.random() > _UNTOUCHED_SHARE
    ]
    stresses |= {change.position: None if change.cues.is_level else change.new_stress for change in changes}
    return Sound(restress(samples, tracks, words, changes, synthesiser), None, list(stresses.values()))
