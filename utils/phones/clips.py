"""Speech with the times of its phones: what the acoustic model learns from, and the ways to cut and join it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np

from ..formats.arrays import read_arrays, write_array_stream
from ..formats.audio import RATE, resample

_KIND = "archive of labelled speech"
_FADE_SAMPLES = 80
_FULL_SCALE = 32000

# A label that any phone matches.
ANY = -1


@dataclass(frozen=True)
class Clip:
    speaker: str
    samples: np.ndarray
    # One row for each phone: its number, or ANY where it is not known what was said.
    phones: np.ndarray
    # Its [first, stop) samples. All other samples are silent.
    spans: np.ndarray
    # The number of its word.
    words: np.ndarray

    @property
    def seconds(self) -> float:
        return len(self.samples) / RATE

    @property
    def word_starts(self) -> np.ndarray:
        """The row of each word's first phone, and then the number of rows."""
        return np.append(np.flatnonzero(np.diff(self.words, prepend=-1)), len(self.words))

    def part(self, first: int, stop: int, margin: int = 0) -> Clip:
        """The phones of some rows, with up to `margin` samples of the pauses around them."""
        start = max(self.spans[first, 0] - margin, self.spans[first - 1, 1] if first else 0)
        end = min(self.spans[stop - 1, 1] + margin, self.spans[stop, 0] if stop < len(self.spans) else np.inf)
        rows, samples = slice(first, stop), self.samples[start : int(end)].astype(np.float32)
        return Clip(self.speaker, samples, self.phones[rows], self.spans[rows] - start, self.words[rows])

    def padded(self, before: int, after: int) -> Clip:
        return replace(self, samples=np.pad(self.samples, (before, after)), spans=self.spans + before)

    def at_speed(self, speed: float) -> Clip:
        """As a tape played faster: pitch and formants rise too."""
        samples = resample(self.samples, round(RATE * speed), RATE)
        return replace(self, samples=samples, spans=np.minimum(self.spans / speed, len(samples)).astype(int))


def joined(parts: Sequence[Clip]) -> Clip:
    """One after another, with a short cross-fade at each join. Each part starts a new word."""
    samples, spans, words = np.zeros(sum(len(part.samples) for part in parts), np.float32), [], []
    end = word = 0
    for part in parts:
        fade = min(_FADE_SAMPLES, end, len(part.samples) // 3)
        start, rising = end - fade, np.linspace(0, 1, fade)
        samples[start:end] = samples[start:end] * np.sqrt(1 - rising) + part.samples[:fade] * np.sqrt(rising)
        samples[end : start + len(part.samples)] = part.samples[fade:]
        end = start + len(part.samples)
        spans.append(part.spans + start)
        words.append(part.words - part.words[0] + word)
        word = words[-1][-1] + 1
    times = np.vstack(spans)
    times[:-1, 1] = np.minimum(times[:-1, 1], times[1:, 0])
    phones = np.concatenate([part.phones for part in parts])
    return Clip(parts[0].speaker, samples[:end], phones, times, np.concatenate(words))


def write_clips(path: Path, clips: Iterable[Clip]) -> None:
    def arrays() -> Iterator[tuple[str, np.ndarray]]:
        for number, clip in enumerate(clips):
            samples = (clip.samples * (_FULL_SCALE / max(np.abs(clip.samples).max(), 1e-9))).round().astype(np.int16)
            yield from ((f"{number}.{k}", np.asarray(v)) for k, v in vars(replace(clip, samples=samples)).items())

    write_array_stream(path, _KIND, {}, arrays(), compress=False)


def read_clips(path: Path) -> list[Clip]:
    """Their samples stay 16-bit integers until a part is cut."""
    arrays, names = read_arrays(path, _KIND)[1], [field.name for field in fields(Clip)]
    rows = ([arrays[f"{number}.{name}"] for name in names] for number in range(len(arrays) // len(names)))
    return [Clip(str(speaker), *rest) for speaker, *rest in rows]
