"""What can be wrong with a recording itself, and what to do about each."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import nan
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .dsp.augment import Augmented

NOISE, ECHO, TALKER, CLIPPING, WHISPER = "noise", "echo", "another_talker", "clipping", "whisper"
_TEXTS = {
    NOISE: ("The recording is noisy.", "Record in a quieter place, or nearer the microphone."),
    ECHO: ("The room echoes.", "Speak nearer the microphone, or in a smaller room with soft furniture."),
    TALKER: ("Someone else can be heard talking.", "Record where nobody else speaks, with any TV or radio off."),
    CLIPPING: ("The recording is too loud, and clipped.", "Lower the microphone's level, or move back from it."),
    WHISPER: ("The speech is whispered, so it has no melody.", "Say it aloud."),
}
# Those that the English rater hears. A whisper is plain from its pitch track.
LEARNT_CAUSES = (NOISE, ECHO, TALKER, CLIPPING)


@dataclass(frozen=True)
class RecordingWarning:
    cause: str
    message: str
    remedy: str

    @classmethod
    def of(cls, cause: str) -> RecordingWarning:
        return cls(cause, *_TEXTS[cause])

    def about(self, subject: str) -> RecordingWarning:
        return replace(self, message=f"{subject}: {self.message[0].lower()}{self.message[1:]}")

    def __str__(self) -> str:
        return f"{self.message} {self.remedy}"


def is_whisper(warnings: Iterable[RecordingWarning]) -> bool:
    return any(warning.cause == WHISPER for warning in warnings)


def with_troubles(message: str, warnings: Iterable[RecordingWarning]) -> str:
    return " ".join([message, *map(str, warnings)])


def due_warnings(done: Augmented) -> dict[str, float]:
    """To train on, by LEARNT_CAUSES: 1 where a warning is due, 0 where none is, and NaN between."""
    return {
        NOISE: _due(done.noise, 11, 20),
        ECHO: _due(done.echo, 7, 14),
        # Noise may be babble.
        TALKER: nan if done.talker > 15 and done.noise < 20 else _due(done.talker, 15, 30),
        CLIPPING: _due(-done.clipped, -15, -6),
    }


def _due(decibels: float, bad: float, harmless: float) -> float:
    return 1.0 if decibels <= bad else 0.0 if decibels >= harmless else nan
