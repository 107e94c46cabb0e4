"""Errors in real speech, by a method kept from training: a whole word replaced by the speaker's own near neighbour."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..english.alignment.recording import Recording
from ..english.alignment.words import AlignedWord
from ..english.lexicon.lookup import Entry
from ..english.lexicon.swaps import Swap, usual_swaps
from ..english.phones import Pronunciation, bare
from ..formats.audio import RATE
from ..learn.splits import sample

# A shorter word is too reduced to be one word and not the other.
_SHORTEST_SECONDS = 0.15
_FADE_SAMPLES = 80


class Replacement(NamedTuple):
    swap: Swap
    source: Recording
    word: AlignedWord


class WordBank:
    def __init__(self, recordings: Iterable[Recording]) -> None:
        self._takes: dict[tuple[str, Pronunciation], list[tuple[Recording, AlignedWord]]] = defaultdict(list)
        for recording in recordings:
            for word in (word for word in recording.words if _seconds(word) >= _SHORTEST_SECONDS and not word.guessed):
                self._takes[recording.utterance.speaker, tuple(map(bare, word.phones))].append((recording, word))

    def replacements(self, recording: Recording, entries: list[Entry]) -> dict[int, Replacement]:
        """For as many words as possible, but never two in a row. Of a neighbour's takes, the nearest in length."""
        found: dict[int, Replacement] = {}
        for position, (word, entry) in enumerate(zip(recording.words, entries, strict=True)):
            if position - 1 in found or _seconds(word) < _SHORTEST_SECONDS or word.guessed:
                continue
            for swap in sample(usual_swaps(word.phones, entry), None, str, (recording.utterance.id, position)):
                sound = tuple(map(bare, swap.applied_to(word.phones)))
                if takes := self._takes.get((recording.utterance.speaker, sound)):
                    distances = [abs(_seconds(other) - _seconds(word)) for _, other in takes]
                    found[position] = Replacement(swap, *takes[int(np.argmin(distances))])
                    break
        return found


def with_replacements(
    recording: Recording, replacements: dict[int, Replacement], read: Callable[[Recording], np.ndarray]
) -> np.ndarray:
    samples, parts, done = read(recording), [], 0
    for position, (_, source, word) in sorted(replacements.items()):
        old, new = _span(recording.words[position]), read(source)[_span(word)]
        parts += [samples[done : old.start], new * samples[old].std() / max(new.std(), 1e-9)]
        done = old.stop
    parts.append(samples[done:])
    ramps = (np.minimum(np.arange(len(part)), np.arange(len(part))[::-1]) / _FADE_SAMPLES for part in parts)
    return np.concatenate([part * np.minimum(ramp, 1) for part, ramp in zip(parts, ramps, strict=True)])


def _seconds(word: AlignedWord) -> float:
    return word.times[-1] - word.times[0]


def _span(word: AlignedWord) -> slice:
    return slice(round(word.times[0] * RATE), round(word.times[-1] * RATE))
