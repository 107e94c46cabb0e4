"""The one reader of audio."""

from __future__ import annotations

import io
import os
import subprocess
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np
import soundfile
import soxr

from ..errors import InritsuError
from .atomic import atomic_path
from .decoding import Decoder
from .locate import archive_entry, file_stamp, is_command
from .utterance import Utterance

RATE = 16000
MAX_SECONDS = 120.0
MIN_SECONDS = 0.1
MIN_RATE = 7000
# Segment times are rounded, so one may end a little past its recording.
_OVERSHOOT_SECONDS = 0.5

# Each thread keeps open the recording of its last segment, since the next is mostly of the same one.
_kept = threading.local()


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
    elif archive_entry(source):
        return
    elif not os.path.isfile(source):
        raise InritsuError("missing_file", f"{source}: no such audio file. Check the path.")
    elif not os.path.getsize(source):
        raise _empty(source)


def _empty(name: str) -> InritsuError:
    return InritsuError("bad_audio", f"{name}: the file is empty. Record or copy it again.")


def read_audio(
    source: str | Path,
    start: float = 0.0,
    end: float | None = None,
    *,
    allow_commands: bool = False,
    channel: int | None = None,
) -> np.ndarray:
    """Mono samples at `RATE`, from a file in any common format, a Kaldi archive or a piped command.

    `channel` counts from 0. Without it, the channels are mixed.
    """
    name = str(source)
    check_source(name, allow_commands)
    with _decoder(name, keep=end is not None) as decoder:
        return _samples(decoder, name, start, end, channel)


def read_utterance(utterance: Utterance, allow_commands: bool = False) -> np.ndarray:
    return read_audio(
        utterance.audio, utterance.start, utterance.end, allow_commands=allow_commands, channel=utterance.channel
    )


def decode_audio(file: BinaryIO, name: str) -> np.ndarray:
    """As `read_audio`, from a file that is open already."""
    if not file.seek(0, os.SEEK_END):
        raise _empty(name)
    return _samples(Decoder(file, name), name, 0.0, None, None)


def audio_seconds(source: str, allow_commands: bool = False) -> float:
    """The length of a whole recording, however long."""
    check_source(source, allow_commands)
    with _decoder(source, keep=False) as decoder:
        return decoder.seconds()


def channel_powers(source: str, start: float, end: float) -> np.ndarray:
    with _decoder(source, keep=False) as decoder:
        return decoder.read(start, min(end, start + MAX_SECONDS)).samples.var(axis=0)


def prepare_audio(samples: np.ndarray, rate: int, name: str = "audio") -> np.ndarray:
    """Check samples of shape (frames,) or (frames, channels), and bring them to mono at `RATE`."""
    if samples.ndim not in (1, 2) or (samples.ndim == 2 and samples.shape[1] > max(len(samples), 8)):
        raise InritsuError("bad_audio", f"{name}: shape {samples.shape}. Give (frames,) or (frames, channels).")
    if rate < MIN_RATE:
        raise InritsuError("bad_audio", f"{name}: sampled at {rate} Hz. Record at 8 kHz or more.")
    if len(samples) > MAX_SECONDS * rate:
        raise InritsuError(
            "too_long",
            f"{name}: longer than {MAX_SECONDS:.0f} s. Cut it into sentences, or list them in a TextGrid, "
            "a subtitle file or the `segments` of a Kaldi data directory.",
        )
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


def write_audio(path: Path, samples: np.ndarray, rate: int = RATE) -> None:
    check_audio_target(path)
    with atomic_path(path) as scratch:
        soundfile.write(scratch, samples / max(1.0, np.abs(samples).max() / 0.99), rate, subtype="PCM_16")


def check_audio_target(path: Path) -> None:
    if path.suffix.lower() not in (".wav", ".flac"):
        raise InritsuError("bad_call", f"{path}: audio is written as WAV or FLAC. End the name in .wav or .flac.")


def wav_bytes(samples: np.ndarray, rate: int = RATE) -> bytes:
    file = io.BytesIO()
    soundfile.write(file, samples / max(1.0, np.abs(samples).max() / 0.99), rate, "PCM_16", format="WAV")
    return file.getvalue()


def _samples(decoder: Decoder, name: str, start: float, end: float | None, channel: int | None) -> np.ndarray:
    # A little past the limit is enough to refuse on.
    limit = start + MAX_SECONDS + 1
    samples, rate, seconds = decoder.read(start, limit if end is None else min(end, limit))
    if (start and start >= seconds) or (end is not None and min(end, limit) > seconds + _OVERSHOOT_SECONDS):
        span = f"from {start:g} s" if end is None else f"{start:g}-{end:g} s"
        raise InritsuError(
            "bad_segment", f"{name}: the segment {span} runs past the recording's {seconds:.2f} s. Correct its times."
        )
    if channel is not None and channel >= samples.shape[1]:
        raise InritsuError(
            "bad_segment",
            f"{name}: no channel {channel}, since it has {samples.shape[1]}, counted from 0. Correct the segment.",
        )
    return prepare_audio(samples if channel is None else samples[:, channel], rate, name)


@contextmanager
def _decoder(source: str, *, keep: bool) -> Iterator[Decoder]:
    if not keep or is_command(source):
        with closing(_open(source)) as decoder:
            yield decoder
        return
    key = os.path.abspath(source), file_stamp(source)
    if getattr(_kept, "key", None) != key:
        decoder = _open(source)
        if hasattr(_kept, "decoder"):
            _kept.decoder.close()
        _kept.key, _kept.decoder = key, decoder
    yield _kept.decoder


def _open(source: str) -> Decoder:
    file: BinaryIO
    try:
        if is_command(source):
            file = io.BytesIO(_run(source))
        elif entry := archive_entry(source):
            file = io.BytesIO(_archived(source, *entry))
        else:
            file = open(source, "rb")  # noqa: SIM115
    except OSError as error:
        raise InritsuError("unreadable_file", f"{source}: {error.strerror}. Give a file that can be read.") from None
    try:
        return Decoder(file, source)
    except InritsuError:
        file.close()
        raise


def _archived(source: str, path: str, offset: int) -> bytes:
    with open(path, "rb") as archive:
        archive.seek(offset)
        header = archive.read(8)
        if not header.startswith(b"RIFF"):
            raise InritsuError(
                "bad_audio",
                f"{source}: no WAV starts at that offset, and archives of anything else are not supported. "
                "List audio files in wav.scp, or make the archive with Kaldi's wav-copy.",
            )
        return header + archive.read(min(int.from_bytes(header[4:], "little"), os.path.getsize(path)))


def _run(command: str) -> bytes:
    done = subprocess.run(command.rstrip()[:-1], shell=True, capture_output=True, stdin=subprocess.DEVNULL)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip()[-200:]
        raise InritsuError("bad_audio", f"'{command}' exited with {done.returncode}: {said}. Correct the command.")
    return done.stdout
