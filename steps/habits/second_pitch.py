"""Stage 5: the pitch of the words on which groups are compared, by a second tracker."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...utils.dsp.melody import track_melody
from ...utils.dsp.tracks import Tracks
from ...utils.formats.arrays import read_matrices, write_matrices
from ...utils.formats.audio import RATE
from ...utils.stress.tokens import Token
from ...utils.workflow.job import Job, progress
from ..corpus.recordings import samples_of
from .speakers import SpeakerSettings, read_speakers

# Heard on each side of a word, which also covers where another alignment puts its ends.
_MARGIN_SECONDS = 0.15


def main(job: Job) -> None:
    count, pitch = job.settings(SpeakerSettings).equal_words, {}
    tokens = [token for speaker in read_speakers(job) for token in speaker.tokens[:count] if token.heard]
    for token in progress(tokens, "tracking"):
        span, shift = _span(token), token.place[0].shift_seconds
        samples = samples_of(job, token.recording)[round(span.start * shift * RATE) : round(span.stop * shift * RATE)]
        pitch[token.id] = track_melody(samples).f0_at(np.arange(span.stop - span.start) * shift)[:, None]
    write_matrices(job.output("pitch"), pitch)


class SecondPitch:
    def __init__(self, path: Path) -> None:
        self._pitch = read_matrices(path)[1]

    def has(self, token: Token) -> bool:
        return token.id in self._pitch

    def tracks(self, token: Token) -> Tracks:
        """Those of the token's recording, with a pitch around this word alone."""
        tracks = token.place[0]
        f0 = np.zeros(len(tracks.matrix))
        f0[_span(token)] = self._pitch[token.id][:, 0]
        return tracks.with_f0(f0)


def _span(token: Token) -> slice:
    times = token.word.times
    return token.place[0].frames(max(times[0] - _MARGIN_SECONDS, 0.0), times[-1] + _MARGIN_SECONDS)
