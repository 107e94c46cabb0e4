"""The utterances of a long recording, from a TextGrid, a subtitle file or Audacity's labels."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ..errors import InritsuError
from .audio import MIN_SECONDS, audio_seconds, channel_powers
from .columns import seconds_of
from .intervals import NOISE_LABELS, Cue
from .notes import left_out, understood
from .subtitles import has_subtitle_times, subtitle_cues
from .text import numbered_lines, read_text
from .tiers import textgrid_cues

CUE_SUFFIXES = (".textgrid", ".srt", ".vtt")

_AUDACITY_LINE = re.compile(r"([0-9]+(?:[.,][0-9]+)?)\t([0-9]+(?:[.,][0-9]+)?)(?:\t(.*))?")
# Captions name a sound in brackets.
_NO_SPEECH = re.compile(r"(?:\[[^]]*\]|\([^)]*\)|（[^）]*）|［[^］]*］|<[^>]*>|\{[^}]*\}|[\W_])*")
_PAUSE_LABELS = NOISE_LABELS | {"sil", "sp", "pau", "silent", "silence"}
# A channel with under this share of the other's power, while its speaker talks, is not that speaker's.
_LEAST_OWN_POWER = 0.01
# A caption may stay on the screen so long after the sound.
_LINGERING_SECONDS = 10.0


def read_cues(path: Path) -> list[Cue]:
    """In time order, and less those that only name a sound."""
    reader = {".textgrid": textgrid_cues, ".txt": _text_cues}.get(path.suffix.lower(), subtitle_cues)
    cues = [cue._replace(text=" ".join(cue.text.split())) for cue in reader(path)]
    spoken = [cue for cue in cues if not _NO_SPEECH.fullmatch(cue.text) and cue.text.lower() not in _PAUSE_LABELS]
    if not spoken:
        raise InritsuError(
            "missing_text", f"{path}: no utterance is written in it. Give each one's start, end and words."
        )
    return sorted(spoken, key=lambda cue: cue.start)


def fitted_to(audio: Path, cues: Sequence[Cue]) -> list[Cue]:
    """With the last ones cropped to the recording, and with channels only if its speakers have one each."""
    seconds, stereo = float("inf"), False
    # A fault of the audio is each utterance's own, when it is read.
    with suppress(InritsuError):
        seconds = audio_seconds(str(audio))
        stereo = _has_a_channel_each(audio, [cue for cue in cues if 0 <= cue.start < cue.end <= seconds])
    fitted = []
    for cue in cues:
        if cue.start + MIN_SECONDS < seconds < cue.end < seconds + _LINGERING_SECONDS:
            understood(audio, "a cue that ends after the recording is cropped to it.")
            cue = cue._replace(end=round(seconds, 6))
        fitted.append(cue if stereo else cue._replace(channel=None))
    return fitted


def _has_a_channel_each(audio: Path, cues: Sequence[Cue]) -> bool:
    for speaker in dict.fromkeys(cue.speaker for cue in cues if cue.channel is not None):
        cue = next(cue for cue in cues if cue.speaker == speaker)
        if len(powers := channel_powers(str(audio), cue.start, cue.end)) != 2:
            return False
        if powers[cue.channel] < _LEAST_OWN_POWER * powers.max():
            left_out(audio, "the tiers do not follow its channels, so those are mixed. Put the left one's tiers first.")
            return False
    if stereo := any(cue.channel is not None for cue in cues):
        understood(audio, "the first half of the speakers' tiers are the left channel, and the rest the right.")
    return stereo


def has_cues(text: str) -> bool:
    """Whether a .txt file holds Audacity's labels or subtitles. Whole numbers with tabs between may be spoken."""
    labels = (line for line in text.split("\n") if _AUDACITY_LINE.fullmatch(line))
    return any(re.search(r"[^0-9\s]", line) for line in labels) or has_subtitle_times(text)


def _text_cues(path: Path) -> Iterator[Cue]:
    return (subtitle_cues if has_subtitle_times(read_text(path)) else _audacity_cues)(path)


def _audacity_cues(path: Path) -> Iterator[Cue]:
    for number, line in numbered_lines(path):
        if found := _AUDACITY_LINE.fullmatch(line):
            yield Cue(seconds_of(found[1]), seconds_of(found[2]), found[3] or "", "", f"{path}:{number}")
        # A backslash starts a label's range of frequencies.
        elif not line.startswith("\\"):
            raise InritsuError("bad_label", f"{path}:{number}: '{line[:30]}'. Write start, end and words, with tabs.")
