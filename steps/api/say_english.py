"""`inritsu.say` in English."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...utils.english.lexicon.expectation import expected_entries
from ...utils.english.lexicon.lookup import Entry
from ...utils.english.phones import Pronunciation
from ...utils.english.piper import PiperVoice
from ...utils.errors import InritsuError
from ...utils.formats.audio import prepare_audio
from ...utils.gop.assessment import WEAK
from ...utils.gop.assessment import WRONG as WRONG_SCORE
from ...utils.gop.examination import ReadingScorer
from ...utils.practice.english_voice import files_of_voice, held, in_a_sentence, open_voice
from ...utils.verdicts import WRONG
from .common import PathLike, load_lexicon
from .reading import gop_model
from .say_result import SaidWord, SayResult

# The voice now and then slurs a sound. Each of these is another take: its pace, its last mark if not a question,
# and whether it takes care over the words that were slurred.
_TAKES = (
    (1.1, ".", False),
    (1.15, "!", False),
    (1.2, ",", False),
    (1.2, ",", True),
    (1.3, ".", False),
    (1.45, "!", False),
    (1.1, ".", True),
)
_PAUSE_SECONDS, _LONGEST_SENTENCE = 0.2, 40


class _Take(NamedTuple):
    samples: np.ndarray
    # For each word.
    faults: np.ndarray


def said_in_english(text: str, slowness: float, lexicon: PathLike | None, voice: PathLike | None) -> SayResult:
    entries, files = expected_entries(load_lexicon(lexicon), text), files_of_voice(voice)
    speaker, pieces, words = open_voice(*files), [], []
    following = [*(entry.punctuation for entry in entries[1:]), "?" if text.rstrip("\"'”’) \n").endswith("?") else "."]
    marks = [_mark(own) for own in following]
    for part in _sentences(marks):
        forms = in_a_sentence(entries[part])
        pieces.append(_best_take(speaker, entries[part], forms, marks[part], slowness))
        words += [SaidWord(entry.word, list(form)) for entry, form in zip(entries[part], forms, strict=True)]
    guessed = ", ".join(dict.fromkeys(f"'{entry.word}'" for entry in entries if entry.guessed))
    return SayResult(
        id="text",
        message=f"the dictionary lacks {guessed}, so the pronunciation is a guess." if guessed else "",
        text=text,
        language="en",
        voice=files[0].stem,
        words=words,
        _audio=(np.concatenate(pieces), speaker.rate),
    )


def said_phones(phones: Pronunciation, slowness: float, voice: PathLike | None) -> tuple[np.ndarray, int]:
    """One word, which need not be in any dictionary."""
    speaker = open_voice(*files_of_voice(voice))
    return _best_take(speaker, [Entry("word", (phones,))], [phones], ["."], slowness), speaker.rate


def _mark(punctuation: str) -> str:
    known = next((mark for mark in "?!.;:," if mark in punctuation), "")
    return known or ("," if set(punctuation) & set("()—–…") else "")


def _sentences(marks: Sequence[str]) -> Iterator[slice]:
    start = 0
    for stop, mark in enumerate(marks, 1):
        if mark in tuple(".?!") or stop - start >= _LONGEST_SENTENCE - bool(mark) * _LONGEST_SENTENCE // 2:
            yield slice(start, stop)
            start = stop


def _best_take(
    speaker: PiperVoice, entries: Sequence[Entry], forms: Sequence[Pronunciation], marks: Sequence[str], slowness: float
) -> np.ndarray:
    """The first in which `score` finds no fault and no doubt, or else the one with least."""
    takes: list[_Take] = []
    for pace, last, careful in _TAKES:
        words, ends = list(forms), [*marks[:-1], "?" if marks[-1] == "?" else last]
        if careful:
            slurred = _least_faulty(takes).faults
            # A mark before the first word gives the voice time for its first sound.
            words = [(), *(held(form) if faults else form for form, faults in zip(forms, slurred, strict=True))]
            ends = [".", *ends[:-1], f"{ends[-1]} "]
        samples = speaker.recite(words, ends, pace * slowness)
        samples = np.pad(0.9 * samples / np.abs(samples).max(), round(_PAUSE_SECONDS * speaker.rate))
        takes.append(_Take(samples, _faults(samples, speaker.rate, entries)))
        if not takes[-1].faults.any():
            break
    return _least_faulty(takes).samples


def _least_faulty(takes: Sequence[_Take]) -> _Take:
    return min(takes, key=lambda take: take.faults.sum())


def _faults(samples: np.ndarray, rate: int, entries: Sequence[Entry]) -> np.ndarray:
    scorer = gop_model(None)
    assert isinstance(scorer, ReadingScorer)
    try:
        found = scorer.assess(scorer.hear(prepare_audio(samples, rate)), entries)
    except InritsuError:
        return np.full(len(entries), np.inf)
    faults = np.array([word.verdict == WRONG or word.skipped for word in found.words], float)
    # A doubtful phone is part of a fault.
    faults += [np.interp([own.score for own in word.phones], [WRONG_SCORE, WEAK], [1, 0]).sum() for word in found.words]
    for added in found.insertions:
        faults[min(added.before_word, len(entries) - 1) if added.in_word is None else added.in_word] += 1
    return faults
