"""Samples from a file, by libsndfile where the file states its length, and by FFmpeg to the very end where not."""

from __future__ import annotations

import math
import os
from collections import deque
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import soundfile

from ..errors import InritsuError
from .containers import SLACK, STREAMED_SIZE, Length, check_length, mp3_frame_bytes, mp3_stated_bytes

# Joining two MP3 files leaves a tag between them, which decodes as one bad packet.
_MOST_BAD_PACKETS, _MOST_BAD_SHARE = 2, 0.02
# A stream whose last tenth of a second has this much of its loudest level was cut during speech.
_LOUD_SHARE = 0.05
_TIMED_FORMATS = frozenset("mov matroska avi asf flv mpeg mpegts".split())
# In seconds. A recorder's clock wavers, so within a stream only a longer gap is one.
_LEAST_DELAY, _LEAST_GAP, _LONGEST_GAP = 0.01, 0.1, 7200.0


class Excerpt(NamedTuple):
    # Shape (frames, channels).
    samples: np.ndarray
    rate: int
    # The recording is at least this long, and no longer if the excerpt is shorter than was asked for.
    seconds: float


class Decoder:
    """One open recording. Excerpts that come in time order cost one pass over it in all."""

    def __init__(self, file: BinaryIO, name: str) -> None:
        self._file, self._name = file, name
        self._length = check_length(file)
        if self._length is Length.CUT_SHORT:
            raise self._cut_short()
        self._seekable = self._length is Length.AS_STATED and not self._is_mpeg()
        self._stated_seconds = 0.0
        self._rewind()

    def read(self, start: float, end: float) -> Excerpt:
        if self._seekable and (excerpt := self._read_by_seeking(start, end)):
            return excerpt
        self._seekable = False
        if start * self._rate < self._first:
            self._rewind()
        try:
            self._decode_to(start, end)
        except InritsuError:
            self._rewind()
            raise
        held = np.concatenate(self._blocks) if self._blocks else np.empty((0, 1), np.float32)
        first, stop = (round(min(seconds * self._rate, self._stop)) - self._first for seconds in (start, end))
        return Excerpt(held[first:stop], self._rate, self._stop / self._rate)

    def seconds(self) -> float:
        return self.read(math.inf, math.inf).seconds

    def close(self) -> None:
        self._file.close()

    def _is_mpeg(self) -> bool:
        """libsndfile guesses an MP3's length from its first frame, and stops there."""
        self._file.seek(0)
        head = self._file.read(3)
        return head == b"ID3" or head[:1] == b"\xff"

    def _read_by_seeking(self, start: float, end: float) -> Excerpt | None:
        self._file.seek(0)
        try:
            sound = soundfile.SoundFile(_Nameless(self._file))
        except soundfile.SoundFileError:
            return None
        with sound:
            if not 0 < sound.frames < STREAMED_SIZE or "MPEG" in sound.subtype:
                return None
            rate = sound.samplerate
            first = round(min(start * rate, sound.frames))
            wanted = round(min((end - start) * rate, sound.frames - first)) if first < sound.frames else 0
            try:
                if first and wanted:
                    sound.seek(first)
                samples = sound.read(wanted, dtype="float32", always_2d=True)
            except soundfile.SoundFileError:
                if sound.subtype != "OPUS":
                    raise self._cut_short() from None
                # libsndfile stops at the uneven timestamps that FFmpeg's encoder may write. FFmpeg reads on.
                self._stated_seconds = sound.frames / rate
                return None
            if SLACK * len(samples) < wanted:
                raise self._cut_short()
            return Excerpt(samples, rate, sound.frames / rate)

    def _rewind(self) -> None:
        self._stream = self._decoded_blocks()
        # What is held: the frames from `_first` up to `_stop`.
        self._blocks: deque[np.ndarray] = deque()
        self._first = self._stop = 0
        self._rate = 1

    def _decode_to(self, start: float, end: float) -> None:
        while True:
            while self._blocks and self._first + len(self._blocks[0]) <= start * self._rate:
                self._first += len(self._blocks.popleft())
            if self._stop >= end * self._rate:
                return
            if (block := next(self._stream, None)) is None:
                if SLACK * self._stop < self._stated_seconds * self._rate:
                    raise self._cut_short()
                return
            self._blocks.append(block)
            self._stop += len(block)

    def _decoded_blocks(self) -> Iterator[np.ndarray]:
        import av

        # A playlist posing as audio must reach neither the network nor other files.
        options = {"protocol_whitelist": "none", "ignore_length": str(int(self._length is Length.UNSTATED))}
        self._file.seek(0)
        try:
            with av.open(_Nameless(self._file), "r", options=options, metadata_errors="ignore") as container:
                yield from self._converted(self._frames(container), _Clock(container))
        except (av.FFmpegError, IndexError, ValueError, OSError):
            raise self._not_audio() from None

    def _frames(self, container: Any) -> Iterator[Any]:
        import av

        stream, good, bad, last = _default_stream(container), 0, 0, b""
        levels: deque[float] = deque(maxlen=4)
        loudest = 0.0
        for packet in container.demux(stream):
            last = bytes(packet) or last
            try:
                frames = packet.decode()
            except av.InvalidDataError:
                bad += 1
                continue
            good += len(frames)
            if container.format.name == "mp3":
                for frame in frames:
                    levels.append(float(frame.to_ndarray().std()))
                    loudest = max(loudest, levels[-1])
            yield from frames
        if not good:
            raise self._not_audio()
        if bad > max(_MOST_BAD_PACKETS, _MOST_BAD_SHARE * good):
            raise self._cut_short()
        if container.format.name == "mp3":
            self._check_mp3(len(last) < mp3_frame_bytes(last, stream.rate) and max(levels) > _LOUD_SHARE * loudest)

    def _check_mp3(self, stops_mid_sound: bool) -> None:
        stated = mp3_stated_bytes(self._file)
        if stated > SLACK * self._file.seek(0, os.SEEK_END) if stated else stops_mid_sound:
            raise self._cut_short()

    def _converted(self, frames: Iterator[Any], clock: _Clock) -> Iterator[np.ndarray]:
        """At the first frame's rate and with its channels, though a joined file may change both."""
        import av

        converter, converting, layout = None, None, None
        for frame in frames:
            if layout is None:
                layout, self._rate = frame.layout, frame.sample_rate
            silent = round(clock.gap_before(frame) * self._rate)
            for first in range(0, silent, self._rate):
                yield np.zeros((min(silent - first, self._rate), layout.nb_channels), np.float32)
            kind = frame.format.name, frame.layout.name, frame.sample_rate
            if converter is None or kind != converting:
                converter, converting = av.AudioResampler("fltp", layout, self._rate), kind
            yield from (part.to_ndarray().T for part in converter.resample(frame))

    def _cut_short(self) -> InritsuError:
        return InritsuError("bad_audio", f"{self._name}: the file is cut short or damaged. Copy or export it again.")

    def _not_audio(self) -> InritsuError:
        return InritsuError(
            "bad_audio", f"{self._name}: empty, damaged or not audio. Export it again as WAV, FLAC, MP3, Ogg or m4a."
        )


def _default_stream(container: Any) -> Any:
    """As FFmpeg's command chooses: the one that is marked so, and then the first with most channels."""
    import av

    default, streams = av.stream.Disposition.default, [own for own in container.streams.audio if own.codec_context]
    return max(streams, key=lambda own: (bool(own.disposition & default), own.layout.nb_channels))


class _Clock:
    """A video's sound may start late or have gaps. Subtitles count that time, so it becomes silence."""

    def __init__(self, container: Any) -> None:
        import av

        # An Ogg file of sound alone has no other clock, and its cover picture is no video.
        video = any(not own.disposition & av.stream.Disposition.attached_pic for own in container.streams.video)
        formats = container.format.name.split(",")
        self._timed = bool(_TIMED_FORMATS.intersection(formats)) or (video and "ogg" in formats)
        self._reached, self._least = (container.start_time or 0) / 1e6, _LEAST_DELAY

    def gap_before(self, frame: Any) -> float:
        if not self._timed:
            return 0.0
        gap = 0.0 if frame.time is None else frame.time - self._reached
        # Times that go back, or leap by hours, are those of a stream that began anew.
        if abs(gap) > self._least:
            self._reached += gap
        silent = gap if self._least < gap < _LONGEST_GAP else 0.0
        self._reached, self._least = self._reached + frame.samples / frame.sample_rate, _LEAST_GAP
        return silent


class _Nameless:
    """A file without its name, from which a library would guess a format or a protocol."""

    def __init__(self, file: BinaryIO) -> None:
        self.read, self.tell, self._seek = file.read, file.tell, file.seek

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        try:
            return self._seek(offset, whence)
        except (OSError, ValueError, OverflowError):
            # A damaged header can point anywhere, and the libraries call this from C.
            return -1
