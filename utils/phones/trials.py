"""One recording under one acoustic model: the gains of its right and wrong phones, and the quality of its alignment."""

# Annotations are not postponed here, since cattrs cannot resolve those of a NamedTuple.
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..english.acoustic.edits import raw_gains
from ..english.acoustic.posteriors import PHONE_NUMBERS, Posteriors
from ..english.alignment.phone_times import retimed
from ..english.alignment.reading import SaidWord
from ..english.alignment.reading_graph import ReadingWeights, forced_words
from ..english.alignment.words import AlignedWord
from ..english.lexicon.lookup import Entry
from ..english.lexicon.swaps import Swap, usual_swaps
from ..english.phones import Pronunciation, bare, is_vowel
from ..gop.human_ratings import WRONG_PHONE, WordRating
from ..learn.splits import sample
from .labels import well_said

NEAR_SECONDS = 0.02
# A vowel of at least the first number of frames is squeezed if it gets no more than the second.
_FULL_FRAMES, _SQUEEZED_FRAMES = 4, 2


@dataclass(frozen=True)
class Trial:
    id: str
    row: str
    # As "corpus/speaker".
    speaker: str
    samples: np.ndarray
    entries: Sequence[Entry]
    # For a learner. A native's phones are all taken to be right.
    ratings: Sequence[WordRating] | None = None
    # The Sphinx alignment, where times are compared.
    reference: Sequence[AlignedWord] = ()
    # By word. Those that the speech has and the text lacks; and those to plant, where they are not left to chance.
    spoken: Mapping[int, Swap] = field(default_factory=dict)
    planted: Mapping[int, Swap] | None = None


class Error(NamedTuple):
    # The word and the place in it.
    where: str
    text: str
    # Empty where only the raters' score tells that it was wrong.
    said: str
    gain: float


class Timing(NamedTuple):
    # Boundaries compared with the reference, and those near it; wrong vowels of full length, and those squeezed.
    boundaries: int = 0
    near: int = 0
    vowels: int = 0
    squeezed: int = 0


@dataclass(frozen=True)
class Measured:
    id: str
    row: str
    speaker: str
    # The raw gain of each right phone.
    right: list[float]
    in_text: list[Error]
    in_speech: list[Error]
    # Of the alignment as it first comes, and once it is retimed.
    one_pass: Timing
    retimed: Timing


def measure(trial: Trial, posteriors: Posteriors, weights: ReadingWeights) -> Measured:
    """A phone's raw gain is how much better the best other phone, or none, would fit in its place."""
    words = forced_words(posteriors, trial.entries, weights)
    gains = np.split(raw_gains(posteriors, words), np.cumsum([len(word.phones) for word in words])[:-1])
    right, in_speech = [], []
    for word, rows, good in zip(words, gains, _right_phones(trial, words), strict=True):
        own = [_raw_gain(row, phone) for row, phone in zip(rows, word.phones, strict=True)]
        right += [gain for gain, counted in zip(own, good, strict=True) if counted]
        for place, said in _spoken_errors(trial, word):
            in_speech.append(Error(f"{word.position}.{place}", bare(word.phones[place]), said, own[place]))
    # Every rival's path is already scored, so a changed text needs no new search.
    in_text = [
        Error(f"{k}.{place}", bare(rival), bare(words[k].phones[place]), _raw_gain(gains[k][place], rival))
        for k, (place, rival) in _planted(trial, words).items()
    ]
    return Measured(
        trial.id, trial.row, trial.speaker, right, in_text, in_speech, *_timings(trial, words, posteriors, weights)
    )


def failed(trial: Trial) -> Measured:
    """A recording that cannot be aligned: all its errors count as missed."""
    words = [SaidWord(k, entry.pronunciations[0], ()) for k, entry in enumerate(trial.entries)]
    never = float(np.finfo(np.float32).min)
    in_text = [Error(f"{k}.{swap.place}", bare(swap.rival), "", never) for k, swap in _planted(trial, words).items()]
    in_speech = [
        Error(f"{word.position}.{place}", bare(word.phones[place]), said, never)
        for word in words
        for place, said in _spoken_errors(trial, word)
    ]
    timing = Timing(boundaries=sum(len(word.times) for word in trial.reference))
    return Measured(trial.id, trial.row, trial.speaker, [], in_text, in_speech, timing, timing)


def _timings(trial: Trial, words: list[SaidWord], posteriors: Posteriors, weights: ReadingWeights) -> list[Timing]:
    if not (trial.reference or trial.spoken):
        return [Timing(), Timing()]

    def aligned(forms: Iterable[Pronunciation]) -> list[SaidWord]:
        return forced_words(posteriors, [Entry("", (phones,)) for phones in forms], weights)

    # Wrong vowels go into every other word, so that each has right neighbours.
    swaps = trial.spoken or {k: swap for k, swap in _planted(trial, words, vowels=True).items() if k % 2 == 0}
    swaps = {k: swap for k, swap in swaps.items() if is_vowel(swap.rival)}
    changed = aligned(swaps[k].applied_to(word.phones) if k in swaps else word.phones for k, word in enumerate(words))
    right, wrong = (changed, words) if trial.spoken else (words, changed)
    full = [(k, swap.place) for k, swap in swaps.items() if np.diff(right[k].edges)[swap.place] >= _FULL_FRAMES]
    # The reference's own phones are aligned, so that every model is compared on the same boundaries.
    same = aligned(word.phones for word in trial.reference) if trial.reference else []
    reference = [time for word in trial.reference for time in word.times]

    def timing(same: Sequence[SaidWord], wrong: Sequence[SaidWord]) -> Timing:
        distances = np.abs(np.subtract([posteriors.seconds(edge) for word in same for edge in word.edges], reference))
        squeezed = sum(int(np.diff(wrong[k].edges)[place] <= _SQUEEZED_FRAMES) for k, place in full)
        return Timing(len(distances), int((distances <= NEAR_SECONDS + 1e-6).sum()), len(full), squeezed)

    return [
        timing(same, wrong),
        timing(same and retimed(posteriors, same, weights), retimed(posteriors, wrong, weights)),
    ]


def _raw_gain(rivals: np.ndarray, phone: str) -> float:
    number = PHONE_NUMBERS[bare(phone)]
    return round(float(np.delete(rivals, number).max() - rivals[number]), 2)


def _right_phones(trial: Trial, words: Sequence[SaidWord]) -> Iterator[list[bool]]:
    """None of a guessed word, nor of a take with errors put into it: its twin has the right ones."""
    for word in words:
        if trial.spoken or trial.entries[word.position].guessed:
            yield [False] * len(word.phones)
        else:
            yield well_said(word.phones, trial.ratings[word.position] if trial.ratings else WordRating())


def _planted(trial: Trial, words: Sequence[SaidWord], *, vowels: bool = False) -> Mapping[int, Swap]:
    """One swap in each word, drawn by its name, so that two models that choose the same form get the same swap."""
    if trial.planted is not None:
        return trial.planted
    planted = {}
    for word, good in zip(words, _right_phones(trial, words), strict=True):
        swaps = (swap for swap in usual_swaps(word.phones, trial.entries[word.position]) if good[swap.place])
        wanted = (swap for swap in swaps if is_vowel(swap.rival) or not vowels)
        for swap in sample(wanted, 1, lambda swap: (swap.place, bare(swap.rival)), (trial.id, word.position)):
            planted[word.position] = swap
    return planted


def _spoken_errors(trial: Trial, word: SaidWord) -> Iterator[tuple[int, str]]:
    if swap := trial.spoken.get(word.position):
        yield swap.place, bare(swap.rival)
    elif trial.ratings:
        scores = trial.ratings[word.position].scores_of(word.phones)
        yield from ((place, "") for place, score in enumerate(scores) if score is not None and score < WRONG_PHONE)
