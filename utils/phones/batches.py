"""Training batches, drawn and augmented afresh. A round's depend on the seed and its number alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..dsp.augment import Augmentation, Surroundings, augmented
from ..english.acoustic.front_end import FRAME_SAMPLES, levelled, log_mels
from ..english.acoustic.model import LONGEST_FRAMES
from ..english.acoustic.posteriors import SILENT_STATE
from ..formats.audio import RATE
from ..learn.splits import generator
from .clips import ANY, Clip
from .splicing import Splicer

# A frame whose state is not known.
UNKNOWN = -1

# The lengths that recordings are cut to, and how often. The shortest gives single words.
_PIECE_SECONDS = {0.3: 0.04, 2.5: 0.26, 4.0: 0.4, 6.0: 0.22, 9.0: 0.08}
_MARGIN_SAMPLES = RATE // 4
_LONGEST_SAMPLES = LONGEST_FRAMES * FRAME_SAMPLES
# How far outside its aligned span CTC may put a phone.
_CTC_SLACK_FRAMES = 2
_TALKERS = 5


@dataclass(frozen=True)
class Variation:
    """Shares of the pieces, and ranges of factors."""

    # Pieces with spliced phones, and the share of their phones; pieces of shuffled words; pieces that lose an end.
    spliced: float = 0.25
    spliced_phones: float = 0.15
    shuffled: float = 0.06
    truncated: float = 0.08
    speed: tuple[float, float] = (0.87, 1.15)
    # Of pitch and formants, at the same speed.
    pitch: tuple[float, float] = (0.93, 1.08)


class Source(NamedTuple):
    clips: Sequence[Clip]
    # How much more often than others its clips are drawn.
    weight: float = 1.0


class Batch(NamedTuple):
    # Shapes (pieces, 2 × frames, bands) and (pieces, frames).
    mels: np.ndarray
    states: np.ndarray
    # For each piece, its CTC labels and the [first, stop) frames that each may lie in.
    labels: list[np.ndarray]
    windows: list[np.ndarray]


class Batcher:
    def __init__(
        self,
        sources: Sequence[Source],
        surroundings: Surroundings,
        variation: Variation,
        augmentation: Augmentation,
        bands: int,
        seed: int,
    ) -> None:
        self._sources = [source for source in sources if source.clips]
        self._surroundings, self._variation, self._augmentation = surroundings, variation, augmentation
        self._bands, self._seed = bands, seed
        self._clips = [clip for source in self._sources for clip in source.clips]
        self._splicer = Splicer(self._clips)
        self._epoch_seconds = sum(s.weight * sum(clip.seconds for clip in s.clips) for s in self._sources)

    def round(self, number: int, seconds: float, batch_seconds: float) -> list[list[Clip]]:
        """About so many seconds of clean pieces, in groups of like lengths."""
        rng = generator(self._seed, "round", number)
        clips = self._drawn(number * seconds / self._epoch_seconds, (number + 1) * seconds / self._epoch_seconds)
        groups = like_lengths(
            (self._varied(piece, rng) for clip in clips for piece in pieces(clip, rng)), batch_seconds
        )
        return [groups[k] for k in rng.permutation(len(groups))]

    def batch(self, group: Sequence[Clip], *names: object) -> Batch:
        """Pieces are padded before they are augmented, so that the padding is like any silence and needs no mask."""
        rng, clips, mels = generator(self._seed, "batch", *names), _padded(group), []
        for clip in clips:
            others = (self._clips[k] for k in rng.integers(len(self._clips), size=_TALKERS))
            talkers = [_some_speech(other, rng) for other in others if other.speaker != clip.speaker]
            samples = augmented(clip.samples, talkers, self._surroundings, self._augmentation, rng).samples
            first, stop = clip.spans[0, 0], clip.spans[-1, 1]
            if rng.random() < 0.15:
                # A recording that was cut close to its speech is padded with digital silence.
                before, after = rng.integers(0, RATE // 10, 2)
                times = np.arange(len(samples))
                samples = np.where((first - before <= times) & (times < stop + after), samples, 0)
            samples = levelled(samples, samples[first:stop]) * 10 ** (rng.uniform(-4, 4) / 20)
            mels.append(log_mels(samples, self._bands, round(rng.uniform(*self._variation.pitch), 2)))
        return _labelled(clips, mels)

    def _drawn(self, start: float, end: float) -> Iterator[Clip]:
        """The clips between two points of training, in epochs. Each is drawn once before any is drawn again."""
        for index, (clips, weight) in enumerate(self._sources):
            first, stop = (int(point * weight * len(clips)) for point in (start, end))
            for turn in range(first // len(clips), stop // len(clips) + 1):
                order = generator(self._seed, "order", index, turn).permutation(len(clips))
                yield from (clips[k] for k in order[max(first - turn * len(clips), 0) : stop - turn * len(clips)])

    def _varied(self, piece: Clip, rng: np.random.Generator) -> Clip:
        shares, draw = self._variation, rng.random()
        if draw < shares.shuffled:
            piece = self._splicer.shuffled_words(piece.speaker, min(piece.seconds, 4.0), rng)
        elif draw < shares.shuffled + shares.spliced:
            piece = self._splicer.with_spliced_phones(piece, shares.spliced_phones, rng)
        if len(piece.phones) > 2 and rng.random() < shares.truncated:
            first = int(rng.integers(2))
            piece = piece.part(first, len(piece.phones) - 1 + first, _MARGIN_SAMPLES)
        piece = piece.at_speed(rng.uniform(*shares.speed))
        # Now and then there is a long wait, in which only the room and other talkers are heard.
        before, after = rng.integers(RATE // 20, RATE if rng.random() < 0.08 else RATE // 4, 2)
        return piece.padded(max(before - piece.spans[0, 0], 0), max(after - len(piece.samples) + piece.spans[-1, 1], 0))


def pieces(clip: Clip, rng: np.random.Generator) -> Iterator[Clip]:
    """The whole clip, cut between words."""
    starts = clip.word_starts
    ends, word = clip.spans[starts[1:] - 1, 1], 0
    while word < len(ends):
        wanted = rng.choice(list(_PIECE_SECONDS), p=list(_PIECE_SECONDS.values())) * RATE
        stop = max(int(np.searchsorted(ends, clip.spans[starts[word], 0] + wanted)), word + 1)
        piece = clip.part(starts[word], starts[stop], _MARGIN_SAMPLES)
        if piece.samples[piece.spans[0, 0] : piece.spans[-1, 1]].any():
            yield piece
        word = stop


def like_lengths(clips: Iterable[Clip], batch_seconds: float) -> list[list[Clip]]:
    groups: list[list[Clip]] = []
    for clip in sorted(
        (clip for clip in clips if len(clip.samples) <= _LONGEST_SAMPLES), key=lambda clip: clip.seconds
    ):
        if not groups or (len(groups[-1]) + 0.5) * clip.seconds > batch_seconds:
            groups.append([])
        groups[-1].append(clip)
    return groups


def plain_batch(group: Sequence[Clip], bands: int) -> Batch:
    clips = _padded(group)
    speech = (levelled(clip.samples, clip.samples[clip.spans[0, 0] : clip.spans[-1, 1]]) for clip in clips)
    return _labelled(clips, [log_mels(samples, bands) for samples in speech])


def frame_states(clip: Clip, frames: int) -> np.ndarray:
    """Frame i is centred on sample i × 320. Phone k has the states 2k and 2k + 1, for its two halves."""
    times = np.arange(frames) * FRAME_SAMPLES
    row = np.maximum(np.searchsorted(clip.spans[:, 0], times, "right") - 1, 0)
    halves = np.where(clip.phones[row] == ANY, UNKNOWN, 2 * clip.phones[row] + (times >= clip.spans[row].mean(axis=1)))
    return np.where((clip.spans[row, 0] <= times) & (times < clip.spans[row, 1]), halves, SILENT_STATE)


def _padded(group: Sequence[Clip]) -> list[Clip]:
    # Few different shapes let the matrix library reuse its kernels.
    step = 5 * FRAME_SAMPLES
    length = -(-max(len(clip.samples) for clip in group) // step) * step
    return [clip.padded(0, length - len(clip.samples)) for clip in group]


def _labelled(clips: Sequence[Clip], mels: Sequence[np.ndarray]) -> Batch:
    states = np.stack([frame_states(clip, len(mels[0]) // 2) for clip in clips])
    windows = [-(-clip.spans // FRAME_SAMPLES) + [-_CTC_SLACK_FRAMES, _CTC_SLACK_FRAMES] for clip in clips]
    return Batch(np.stack(mels), states, [clip.phones for clip in clips], windows)


def _some_speech(clip: Clip, rng: np.random.Generator) -> np.ndarray:
    start = clip.spans[rng.integers(len(clip.spans) // 2 + 1), 0]
    speech = clip.samples[start : clip.spans[-1, 1]][: 6 * RATE].astype(np.float32)
    return speech if speech.any() else clip.samples.astype(np.float32)
