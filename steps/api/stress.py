"""`inritsu.stress`."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...utils.english.alignment import AlignedWord
from ...utils.english.insertions import Insertion
from ...utils.english.recording import unaligned
from ...utils.report.view import Span, View
from ...utils.stress.detector import Detector
from .common import Audio, PathLike, Result, load_audio, load_lexicon, load_model, naming
from .reading import align_reading, insertion_tier


@dataclass(frozen=True)
class WordStress:
    word: str
    syllables: list[str]
    # Syllables count from 1. A skipped word has 0 here, no confidence and no times.
    detected: int
    expected: list[int]
    confidence: float
    agrees: bool
    # The lexicon lacks the word, so its phones and its expected stress are guesses.
    guessed: bool
    probabilities: list[float]
    phones: list[str]
    start: float | None
    end: float | None
    skipped: bool = False

    @property
    def marked(self) -> str:
        """The word with its stressed syllable in capitals, as in re-CORD."""
        return "-".join(s.upper() if number == self.detected else s for number, s in enumerate(self.syllables, 1))


@dataclass(frozen=True, kw_only=True)
class StressResult(Result):
    words: list[WordStress]
    insertions: list[Insertion] = field(default_factory=list)


def stress(audio: Audio, text: str, *, model: PathLike | None = None, lexicon: PathLike | None = None) -> StressResult:
    """Find the stressed syllable of each word of an English recording."""
    detector = load_model("stress", model, Detector.load)
    listener = detector.listener(load_lexicon(lexicon))
    entries = listener.lexicon.entries(text)
    name, samples = load_audio(audio)
    with naming(audio):
        tracks, words, positions, insertions = align_reading(listener, samples, entries)
        found = [word_stress(word, detector.probabilities(tracks, words, index)) for index, word in enumerate(words)]
    said = dict(zip(positions, found, strict=True))
    view = View(text, samples, tracks, insertion_tier(insertions) | stress_tiers(words, found))
    in_text = [said.get(position) or _skipped(word) for position, word in enumerate(unaligned(entries))]
    return StressResult(id=name, words=in_text, insertions=insertions, _views=(view,))


def _skipped(word: AlignedWord) -> WordStress:
    return WordStress(
        word=word.word,
        syllables=word.spelt_syllables,
        detected=0,
        expected=_expected(word),
        confidence=0.0,
        agrees=False,
        guessed=word.guessed,
        probabilities=[],
        phones=list(word.phones),
        start=None,
        end=None,
        skipped=True,
    )


def _expected(word: AlignedWord) -> list[int]:
    return [index + 1 for index in word.expected] if len(word.syllables) > 1 else [1]


def word_stress(word: AlignedWord, probabilities: np.ndarray) -> WordStress:
    detected = int(probabilities.argmax()) + 1
    expected = _expected(word)
    return WordStress(
        word=word.word,
        syllables=word.spelt_syllables,
        detected=detected,
        expected=expected,
        confidence=round(float(probabilities.max()), 4),
        agrees=detected in expected or not expected,
        guessed=word.guessed,
        probabilities=probabilities.round(4).tolist(),
        phones=list(word.phones),
        start=word.times[0],
        end=word.times[-1],
    )


def stress_tiers(words: list[AlignedWord], found: list[WordStress]) -> dict[str, list[Span]]:
    syllables = []
    for word, verdict in zip(words, found, strict=True):
        for number, (span, label) in enumerate(zip(word.syllable_intervals, verdict.syllables, strict=True), 1):
            if len(verdict.syllables) > 1 and number == verdict.detected:
                note = f"stressed ({verdict.confidence:.2f})" + ", not as in the dictionary" * (not verdict.agrees)
                syllables.append(Span(span.start, span.end, label.upper(), "good" if verdict.agrees else "bad", note))
            elif number in verdict.expected and not verdict.agrees:
                syllables.append(Span(span.start, span.end, label, "doubtful", "the dictionary's stress"))
            else:
                syllables.append(Span(span.start, span.end, label))
    return {"words": [Span(word.times[0], word.times[-1], word.word) for word in words], "syllables": syllables}
