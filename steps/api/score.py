"""`inritsu.score`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...utils.english.lexicon import Entry
from ...utils.english.phones import PHONES, bare, is_vowel
from ...utils.gop.evidence import LEARNER_RIVALS, NATIVE_RIVALS, Evidence
from ...utils.gop.scorer import Ratings, Scorer
from ...utils.report.view import Span, View
from .common import Audio, PathLike, Result, load_audio, load_lexicon, load_model, naming

# Below these, a score is weak, and below the second, bad.
WEAK, BAD = 7.5, 5.0


@dataclass(frozen=True)
class PhoneScore:
    phone: str
    score: float
    start: float
    end: float
    # For a weak phone, the phone that fits its sound better, if one does.
    sounded_like: str | None


@dataclass(frozen=True)
class WordScore:
    word: str
    score: float
    phones: list[PhoneScore]
    # 10 when the stress is surely right, and 5 when it is surely wrong.
    stress: float | None
    skipped: bool
    guessed: bool
    start: float | None
    end: float | None


@dataclass(frozen=True, kw_only=True)
class ScoreResult(Result):
    """All scores run from 0 to 10. The status is "text_mismatch" when the recording seems to be of other words."""

    total: float
    accuracy: float
    fluency: float
    prosodic: float
    words: list[WordScore]


def score(audio: Audio, text: str, *, model: PathLike | None = None, lexicon: PathLike | None = None) -> ScoreResult:
    """Score the pronunciation of an English recording against its text."""
    scorer = load_model("gop", model, Scorer.load)
    entries = load_lexicon(lexicon).entries(text)
    name, samples = load_audio(audio)
    with naming(audio):
        evidence, tracks = scorer.examine(samples, entries)
    ratings = scorer.rate(evidence)
    words = list(_words(entries, evidence, ratings))
    return ScoreResult(
        id=name,
        status="text_mismatch" if ratings.mismatch else "ok",
        message=f"the recording does not sound like '{text[:60]}'. Check the text, or say it again." * ratings.mismatch,
        total=round(ratings.sentence["total"], 2),
        accuracy=round(ratings.sentence["accuracy"], 2),
        fluency=round(ratings.sentence["fluency"], 2),
        prosodic=round(ratings.sentence["prosodic"], 2),
        words=words,
        _views=(View(text, samples, tracks, _tiers(words)),),
    )


def _words(entries: list[Entry], evidence: Evidence, ratings: Ratings) -> Iterator[WordScore]:
    fits = evidence.phones[:, NATIVE_RIVALS] + evidence.phones[:, LEARNER_RIVALS]
    scores = np.round(5 * ratings.phones, 2).tolist()
    spoken = zip(
        evidence.words, evidence.word_rows, ratings.word_accuracy.tolist(), ratings.word_stress.tolist(), strict=True
    )
    for entry, skipped in zip(entries, evidence.skipped, strict=True):
        if skipped:
            yield WordScore(entry.word, 0.0, [], None, True, entry.guessed, None, None)
            continue
        word, rows, accuracy, stress = next(spoken)
        phones = [
            PhoneScore(bare(phone), value, start, end, _sounded_like(phone, fit) if value < WEAK else None)
            for phone, value, start, end, fit in zip(
                word.phones, scores[rows], word.times, word.times[1:], fits[rows], strict=False
            )
        ]
        yield WordScore(
            word.word, round(accuracy, 2), phones, round(stress, 2), False, word.guessed, word.times[0], word.times[-1]
        )


def _sounded_like(phone: str, fits: np.ndarray) -> str | None:
    """The best rival, unless it is of the other class: a consonant fits a vowel's span when that is misplaced."""
    rival = PHONES[int(fits.argmax())]
    return rival if rival != bare(phone) and is_vowel(rival) == is_vowel(phone) else None


def _tiers(words: list[WordScore]) -> dict[str, list[Span]]:
    def span(start: float, end: float, label: str, value: float, instead: str | None = None) -> Span:
        verdict = "bad" if value < BAD else "doubtful" if value < WEAK else "good"
        return Span(start, end, label, verdict, f"{value:.1f}" + (f", sounded like {instead}" if instead else ""))

    return {
        "words": [span(w.phones[0].start, w.phones[-1].end, w.word, w.score) for w in words if w.phones],
        "phones": [span(p.start, p.end, p.phone, p.score, p.sounded_like) for word in words for p in word.phones],
    }
