"""`inritsu.stress`."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from ...utils.english.alignment.aligned_reading import AlignedReading
from ...utils.english.alignment.insertions import Insertion
from ...utils.english.alignment.recording import unaligned
from ...utils.english.alignment.words import AlignedWord
from ...utils.english.lexicon.expectation import checked_tokens
from ...utils.english.lexicon.lookup import Entry
from ...utils.practice.faults import StressFault
from ...utils.report.view import Span, View
from ...utils.stress.judgement import Judgement, StressModel, marked
from ...utils.troubles import RecordingWarning
from ...utils.verdicts import RIGHT, SKIPPED, UNSURE, WRONG
from .common import Audio, PathLike, Result, Take, load_audio, load_lexicon, naming
from .reading import insertion_tier, listener_for, stress_model

_COLOURS = {RIGHT: "good", WRONG: "bad", UNSURE: "doubtful"}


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
    # "right", "wrong", "unsure" or "skipped".
    verdict: str = UNSURE
    # "noun", "verb" or "mark" where the text chose the expected stress, and "" where the lexicon did.
    expected_by: str = ""
    # Which of "length", "pitch", "power" and "vowel quality" put the stress where it was heard, strongest first.
    cues: list[str] = field(default_factory=list)
    reason: str = ""
    # What to change, for a wrong stress.
    advice: str = ""
    # What the text has for it: "$5" for "dollars".
    written: str = ""
    # It is wrong because no syllable stands out. `detected` is then only the likeliest.
    level: bool = False

    @property
    def marked(self) -> str:
        """The word with its stressed syllable in capitals, as in re-CORD."""
        return marked(self.syllables, None if self.level else self.detected - 1)

    @property
    def wanted(self) -> int:
        """Of the expected syllables, the one that came nearest to having the stress."""
        return max(self.expected, key=lambda syllable: self.probabilities[syllable - 1])


@dataclass(frozen=True, kw_only=True)
class StressResult(Result):
    words: list[WordStress]
    insertions: list[Insertion] = field(default_factory=list)
    warnings: list[RecordingWarning] = field(default_factory=list)


def stress(
    audio: Audio,
    text: str,
    *,
    model: PathLike | None = None,
    lexicon: PathLike | None = None,
    american_only: bool = False,
) -> StressResult:
    """Find the stressed syllable of each word of an English recording, and say whether it is the right one.

    British and Australian stresses are right too, unless `american_only`.
    """
    detector, dictionary = stress_model(model), load_lexicon(lexicon)
    listener, tokens = listener_for(detector.features, detector.align), checked_tokens(dictionary, text)
    name, samples = load_audio(audio)
    with naming(audio):
        _, entries, reading, warnings = listener.read(samples, tokens, dictionary, american_only=american_only)
        found = word_stresses(detector, reading)
    said = dict(zip(reading.positions, found, strict=True))
    view = View(text, samples, reading.tracks, insertion_tier(reading.insertions) | stress_tiers(reading.words, found))
    in_text = [said.get(position) or _skipped(entry) for position, entry in enumerate(entries)]
    starts = [*(word.times[0] for word in reading.words), math.inf]
    faults = [
        StressFault.of(position, word.phones, word.times, judged.wanted - 1, starts[k + 1])
        for k, (position, word, judged) in enumerate(zip(reading.positions, reading.words, found, strict=True))
        if judged.verdict == WRONG
    ]

    def judge(edited: Audio) -> dict[int, str]:
        again = stress(edited, text, model=model, lexicon=lexicon, american_only=american_only)
        return {position: word.verdict for position, word in enumerate(again.words)}

    return StressResult(
        id=name,
        words=in_text,
        insertions=reading.insertions,
        warnings=warnings,
        _views=(view,),
        _take=Take(samples, faults, judge),
    )


def word_stresses(detector: StressModel, reading: AlignedReading) -> list[WordStress]:
    """One for each word that was said."""
    return list(map(_word_stress, reading.words, reading.entries, detector.judge(reading)))


def _skipped(entry: Entry) -> WordStress:
    (word,) = unaligned([entry])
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
        verdict=SKIPPED,
        expected_by=entry.settled_by,
        written=entry.written,
    )


def _expected(word: AlignedWord) -> list[int]:
    return [index + 1 for index in word.expected] if len(word.syllables) > 1 else [1]


def _word_stress(word: AlignedWord, entry: Entry, judgement: Judgement) -> WordStress:
    probabilities, expected = judgement.probabilities, _expected(word)
    detected = int(probabilities.argmax()) + 1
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
        verdict=judgement.verdict,
        expected_by=entry.settled_by,
        cues=judgement.cues,
        reason=judgement.reason,
        advice=judgement.advice,
        level=judgement.level,
        written=entry.written,
    )


def stress_tiers(words: list[AlignedWord], found: list[WordStress]) -> dict[str, list[Span]]:
    syllables = []
    for word, judged in zip(words, found, strict=True):
        for number, (span, label) in enumerate(zip(word.syllable_intervals, judged.syllables, strict=True), 1):
            if len(judged.syllables) > 1 and number == judged.detected:
                note = f"stressed ({judged.confidence:.2f}), {judged.verdict}: {judged.reason}"
                syllables.append(Span(span.start, span.end, label.upper(), _COLOURS[judged.verdict], note))
            elif number in judged.expected and not judged.agrees:
                syllables.append(Span(span.start, span.end, label, "doubtful", "the expected stress"))
            else:
                syllables.append(Span(span.start, span.end, label))
    return {"words": [Span(word.times[0], word.times[-1], word.word) for word in words], "syllables": syllables}
