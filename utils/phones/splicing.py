"""Real speech with unlikely phones, so that the network listens and does not guess the likely word."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..english.acoustic.posteriors import IS_VOWEL, PHONE_NUMBERS
from ..english.lexicon.swaps import USUAL_RIVALS
from ..english.phones import PHONES
from ..formats.audio import RATE
from ..learn.splits import one_of
from .clips import ANY, Clip, joined

# A shorter phone may not have been said at all.
_SHORTEST_SAMPLES = int(0.045 * RATE)
_CANDIDATES = 12
# A phone is also replaced by another take of itself, or else a join would give the error away.
_EDITS = {"usual": 0.55, "same": 0.25, "any": 0.12, "dropped": 0.08}


class Splicer:
    """All material comes from the same speaker."""

    def __init__(self, clips: Iterable[Clip]) -> None:
        self._clips: dict[str, list[Clip]] = defaultdict(list)
        self._takes: dict[tuple[str, int], list[tuple[Clip, int]]] = defaultdict(list)
        for clip in clips:
            self._clips[clip.speaker].append(clip)
            for row in _usable_rows(clip).tolist():
                self._takes[clip.speaker, int(clip.phones[row])].append((clip, row))

    def with_spliced_phones(self, clip: Clip, share: float, rng: np.random.Generator) -> Clip:
        """About that share of the phones are replaced or dropped, and never two in a row."""
        parts, done, whole = [], 0, len(clip.samples)
        for row in _usable_rows(clip).tolist():
            if rng.random() >= share or (done and row == done) or len(clip.phones) < 3:
                continue
            edit = rng.choice(list(_EDITS), p=list(_EDITS.values()))
            donor = None if edit == "dropped" else self._donor(clip, row, _new_phone(clip.phones[row], edit, rng), rng)
            if donor or edit == "dropped":
                parts += [*([clip.part(done, row, whole)] if row > done else []), *([donor] if donor else [])]
                done = row + 1
        if done < len(clip.phones):
            parts.append(clip.part(done, len(clip.phones), whole))
        return joined(parts)

    def shuffled_words(self, speaker: str, seconds: float, rng: np.random.Generator) -> Clip:
        clips, words = self._clips[speaker], []
        while seconds > 0:
            clip = one_of(clips, rng)
            starts = clip.word_starts
            word = rng.integers(len(starts) - 1)
            words.append(clip.part(starts[word], starts[word + 1], RATE // 25))
            seconds -= max(words[-1].seconds, 0.01)
        return joined(words)

    def _donor(self, clip: Clip, row: int, phone: int, rng: np.random.Generator) -> Clip | None:
        """Of some takes of a phone, the one whose length and neighbours best suit the place."""
        if not (takes := self._takes.get((clip.speaker, phone))):
            return None
        candidates = (takes[k] for k in rng.integers(len(takes), size=_CANDIDATES))
        source, place = min(candidates, key=lambda take: _misfit(clip, row, *take))
        donor, old = source.part(place, place + 1), clip.part(row, row + 1)
        # Two vowels are about equally loud. A consonant keeps its level against its own recording.
        theirs, ours = (donor, old) if IS_VOWEL[phone] else (source, clip)
        gain = ours.samples.std() / max(theirs.samples.std(), 1e-9)
        return replace(donor, samples=donor.samples * np.float32(gain))


def _usable_rows(clip: Clip) -> np.ndarray:
    return np.flatnonzero((clip.phones != ANY) & (np.diff(clip.spans)[:, 0] >= _SHORTEST_SAMPLES))


def _new_phone(phone: int, edit: str, rng: np.random.Generator) -> int:
    if edit == "same":
        return int(phone)
    if edit == "usual" and (rivals := USUAL_RIVALS[PHONES[phone]]):
        return PHONE_NUMBERS[one_of(rivals, rng)]
    return int(rng.choice(np.flatnonzero(IS_VOWEL[phone] == IS_VOWEL)))


def _misfit(clip: Clip, row: int, source: Clip, place: int) -> float:
    lengths = clip.spans[row, 1] - clip.spans[row, 0], source.spans[place, 1] - source.spans[place, 0]
    cost = abs(np.log(lengths[0] / lengths[1]))
    for side in (-1, 1):
        ours, theirs = (
            c.phones[k] if 0 <= k < len(c.phones) else ANY for c, k in ((clip, row + side), (source, place + side))
        )
        cost += 0.5 * (ours != theirs) + (IS_VOWEL[ours] != IS_VOWEL[theirs])
    return float(cost)
