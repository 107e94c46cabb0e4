"""`inritsu.match`."""

from __future__ import annotations

from dataclasses import dataclass

from ...utils.errors import InritsuError
from ...utils.match.judge import Judge, agreement
from ...utils.report.view import View
from .common import Audio, PathLike, Result, load_audio, load_lexicon, load_model, naming
from .reading import align_reading, insertion_tier
from .stress import WordStress, stress_tiers, word_stress


@dataclass(frozen=True, kw_only=True)
class MatchResult(Result):
    same: bool
    # The probability of that verdict, where same and different pairs are equally common.
    confidence: float
    takes: list[WordStress]


def match(
    first: Audio, second: Audio, word: str, *, model: PathLike | None = None, lexicon: PathLike | None = None
) -> MatchResult:
    """Judge whether two recordings of one English word have the same stress."""
    judge = load_model("match", model, Judge.load)
    listener = judge.detector.listener(load_lexicon(lexicon))
    entries = listener.lexicon.entries(word)
    if len(entries) != 1:
        raise InritsuError("bad_call", f"'{word}' is {len(entries)} words. Give the one word that both takes hold.")
    views, takes, probabilities = [], [], []
    for audio in (first, second):
        name, samples = load_audio(audio)
        with naming(audio):
            tracks, words, _, insertions = align_reading(listener, samples, entries)
            probabilities.append(judge.detector.probabilities(tracks, words, 0))
        # Syllable numbers can be compared only if the second take is cut into as many as the first.
        entries = [entries[0].with_syllables(len(words[0].syllables))]
        takes.append(word_stress(words[0], probabilities[-1]))
        views.append(View(name, samples, tracks, insertion_tier(insertions) | stress_tiers(words, takes[-1:])))
    chance = judge.probability_same(agreement(*probabilities)) if len(probabilities[0]) > 1 else 1.0
    return MatchResult(
        id=f"{views[0].title} {views[1].title}",
        same=chance >= 0.5,
        confidence=round(max(chance, 1 - chance), 4),
        takes=takes,
        _views=tuple(views),
    )
