"""What can be wrong with a recording itself, and what to do about each."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

NOISE, ECHO, TALKER, CLIPPING, WHISPER = "noise", "echo", "another_talker", "clipping", "whisper"
_TEXTS = {
    NOISE: ("The recording is noisy.", "Record in a quieter place, or nearer the microphone."),
    ECHO: ("The room echoes.", "Speak nearer the microphone, or in a smaller room with soft furniture."),
    TALKER: ("Someone else can be heard talking.", "Record where nobody else speaks, with any TV or radio off."),
    CLIPPING: ("The recording is too loud, and clipped.", "Lower the microphone's level, or move back from it."),
    WHISPER: ("The speech is whispered, so it has no melody.", "Say it aloud."),
}
# Those that the rater hears. A whisper is plain from the pitch track.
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
