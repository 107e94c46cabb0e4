"""The one reader of audio."""

from __future__ import annotations

import io
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
import soxr

from ..errors import InritsuError
from .atomic import atomic_path

RATE = 16000
MAX_SECONDS = 120.0
MIN_SECONDS = 0.1
MIN_RATE = 7000
# Segment times are rounded, so one may end a little past its recording.
_OVERSHOOT_SECONDS = 0.5
_STREAMED_SIZE = 0x7FFF0000


@dataclass(frozen=True)
class _Span:
    name: str
    start: float
    end: float | None

    def check_length(self, seconds: float) -> None:
        if seconds > MAX_SECONDS:
            raise InritsuError(
                "too_long",
                f"{self.name}: longer than {MAX_SECONDS:.0f} s. "
                "Cut it into sentences, or list them in the `segments` file of a Kaldi data directory.",
            )

    def check_within(self, seconds: float) -> None:
        if self.end is not None and (self.start >= seconds or self.end > seconds + _OVERSHOOT_SECONDS):
            raise InritsuError(
                "bad_segment",
                f"{self.name}: the segment {self.start:g}-{self.end:g} s runs past the recording's "
                f"{seconds:.2f} s. Correct its times.",
            )


def is_command(source: str) -> bool:
    """Whether a `wav.scp` entry is a piped command."""
    return source.rstrip().endswith("|")


def check_source(source: str, allow_commands: bool) -> None:
    """The faults that show without decoding anything."""
    if is_command(source):
        if not allow_commands:
            raise InritsuError(
                "command_not_allowed",
                f"'{source}' is a command. If you trust it, pass --allow-commands, "
                "or set allow_commands in the config.",
            )
    elif not source:
        raise InritsuError("missing_file", "no audio is given. Name the recording in the column `audio`.")
    elif not os.path.isfile(source):
        raise InritsuError("missing_file", f"{source}: no such audio file. Check the path.")
    elif not os.path.getsize(source):
        raise InritsuError("bad_audio", f"{source}: the file is empty. Record or copy it again.")


def read_audio(
    source: str | Path, start: float = 0.0, end: float | None = None, *, allow_commands: bool = False
) -> np.ndarray:
    """Mono samples at `RATE`, from a file in any common format or from a piped command."""
    span = _Span(str(source), start, end)
    check_source(span.name, allow_commands)
    opened = _run(span.name) if is_command(span.name) else span.name
    try:
        samples, rate = _read_with_libsndfile(opened, span)
    except soundfile.SoundFileError:
        samples = np.empty(0)
    if not samples.size:
        samples, rate = _read_with_ffmpeg(opened, span)
    return prepare_audio(samples, rate, span.name)


def prepare_audio(samples: np.ndarray, rate: int, name: str = "audio") -> np.ndarray:
    """Check samples of shape (frames,) or (frames, channels), and bring them to mono at `RATE`."""
    if samples.ndim not in (1, 2) or (samples.ndim == 2 and samples.shape[1] > max(len(samples), 8)):
        raise InritsuError("bad_audio", f"{name}: shape {samples.shape}. Give (frames,) or (frames, channels).")
    if rate < MIN_RATE:
        raise InritsuError("bad_audio", f"{name}: sampled at {rate} Hz. Record at 8 kHz or more.")
    _Span(name, 0.0, None).check_length(len(samples) / rate)
    if len(samples) < MIN_SECONDS * rate:
        raise InritsuError("too_short", f"{name}: only {len(samples) / rate:.2f} s of audio. Record it again.")
    if not np.isfinite(samples).all():
        raise InritsuError("bad_audio", f"{name}: holds NaN or infinite samples. Export it again.")
    channels = samples.reshape(len(samples), -1).astype(np.float64)
    if np.issubdtype(samples.dtype, np.integer):
        channels /= np.iinfo(samples.dtype).max + 1.0
    channels -= channels.mean(axis=0)
    mono, loudest = channels.mean(axis=1), channels[:, channels.var(axis=0).argmax()]
    # A dead or phase-inverted channel would only weaken the mix.
    if mono.var() < 0.5 * loudest.var():
        mono = loudest
    return resample(mono, rate, RATE)


def resample(samples: np.ndarray, rate: int, new_rate: int) -> np.ndarray:
    samples = np.ascontiguousarray(samples)
    return samples if rate == new_rate else soxr.resample(samples, rate, new_rate)


def write_audio(path: Path, samples: np.ndarray) -> None:
    with atomic_path(path) as scratch:
        soundfile.write(scratch, samples / max(1.0, np.abs(samples).max() / 0.99), RATE, subtype="PCM_16")


def _run(command: str) -> bytes:
    done = subprocess.run(command.rstrip()[:-1], shell=True, capture_output=True, stdin=subprocess.DEVNULL)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip()[-200:]
        raise InritsuError("bad_audio", f"'{command}' exited with {done.returncode}: {said}. Correct the command.")
    return done.stdout


def _handle(opened: str | bytes) -> str | io.BytesIO:
    return io.BytesIO(opened) if isinstance(opened, bytes) else opened


def _read_with_libsndfile(opened: str | bytes, span: _Span) -> tuple[np.ndarray, int]:
    # soundfile takes the suffix .raw as a promise of headerless samples, and asks for their format.
    if isinstance(opened, str) and opened.lower().endswith(".raw"):
        return np.empty(0), 0
    with soundfile.SoundFile(_handle(opened)) as file:
        rate = file.samplerate
        # libsndfile notes a header that promises more than is there. A streamed one promises the most it can.
        if (sizes := re.search(r"^data : (\d+) \(should be (\d+)\)", file.extra_info, re.MULTILINE)) and 1.02 * int(
            sizes[2]
        ) < int(sizes[1]) < _STREAMED_SIZE:
            raise _cut_short(span.name)
        span.check_within(file.frames / rate)
        if span.start:
            file.seek(round(span.start * rate))
        # One frame past the limit is enough to refuse on, whatever the header claims.
        wanted = round(MAX_SECONDS * rate) + 1
        if span.end is not None:
            wanted = min(wanted, round((span.end - span.start) * rate))
        try:
            return file.read(min(wanted, file.frames), dtype="float32", always_2d=True), rate
        except soundfile.SoundFileError:
            # A stream of unknown length ends this way too, and FFmpeg reads those.
            if file.frames < _STREAMED_SIZE:
                raise _cut_short(span.name) from None
            raise


def _cut_short(name: str) -> InritsuError:
    return InritsuError("bad_audio", f"{name}: the file is cut short or damaged. Copy or export it again.")


def _read_with_ffmpeg(opened: str | bytes, span: _Span) -> tuple[np.ndarray, int]:
    import av

    pieces, position, rate = [], 0, RATE
    try:
        # Only local data: a playlist posing as audio must not reach the network.
        with av.open(_handle(opened), "r", options={"protocol_whitelist": "file"}) as container:
            converter = av.AudioResampler(format="fltp")
            for frame in (part for whole in container.decode(audio=0) for part in converter.resample(whole)):
                rate = frame.sample_rate
                block = frame.to_ndarray().T
                stop = len(block) if span.end is None else max(0, round(span.end * rate) - position)
                pieces.append(block[max(0, round(span.start * rate) - position) : stop].copy())
                position += len(block)
                if span.end is not None and position >= span.end * rate:
                    break
                span.check_length(position / rate - span.start)
    except (av.FFmpegError, IndexError, ValueError, OSError):
        pieces = []
    if not pieces:
        raise InritsuError(
            "bad_audio", f"{span.name}: empty, damaged or not audio. Export it again as WAV, FLAC, MP3, Ogg or m4a."
        )
    span.check_within(position / rate)
    return np.concatenate(pieces), rate
