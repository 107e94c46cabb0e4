"""A case's tracks and encoding: from stage 2 where its sound is the whole recording, and from its audio otherwise."""

from __future__ import annotations

from ...utils.dsp.tracks import Tracks, TrackSettings, analyse
from ...utils.english.acoustic.encoding import Encoding, encode_speech
from ...utils.gop.cases import Case, Sound
from ..corpus.encodings import StoredEncodings


def encoded(
    case: Case, states: StoredEncodings, settings: TrackSettings, allow_commands: bool
) -> tuple[Tracks, Encoding]:
    if case.sound == Sound() and (tracks := case.recording.tracks):
        return tracks, states.of(case.recording)
    samples = case.samples(allow_commands)
    tracks = analyse(samples, settings)
    return tracks, encode_speech(samples, *tracks.speech_seconds)
