"""`inritsu.match`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...utils.english.aligned_reading import AlignedReading
from ...utils.english.expectation import checked_tokens, expected_words
from ...utils.english.lexicon import Lexicon
from ...utils.english.text import Token, usual_words, words_in
from ...utils.errors import InritsuError
from ...utils.gop.troubles import RecordingWarning
from ...utils.match.judge import Judge
from ...utils.report.view import View
from ...utils.stress.verdict import UNSURE
from .common import Audio, PathLike, Result, load_audio, load_lexicon, load_model, naming
from .reading import hear_text, insertion_tier, read_with_warnings
from .stress import WordStress, stress_tiers, word_stresses


@dataclass(frozen=True, kw_only=True)
class MatchResult(Result):
    same: bool
    # The probability of that answer, where same and different pairs are equally common.
    confidence: float
    takes: list[WordStress]
    # Of the second take, with the first take's stress as the expected one: "right", "wrong" or "unsure".
    verdict: str = UNSURE
    reason: str = ""
    advice: str = ""
    # Each message says which take it is about.
    warnings: list[RecordingWarning] = field(default_factory=list)


def match(
    first: Audio, second: Audio, word: str, *, model: PathLike | None = None, lexicon: PathLike | None = None
) -> MatchResult:
    """Judge whether two recordings of one English word have the same stress. The first is the model."""
    judge, dictionary = load_model("match", model, Judge.load), load_lexicon(lexicon)
    tokens = _as_one_word(checked_tokens(dictionary, word), word)
    return _compared(judge, *_takes(judge, dictionary, (first, second), tokens), position=0)


def match_words(
    first: Audio, second: Audio, text: str, *, model: PathLike | None = None, lexicon: PathLike | None = None
) -> list[MatchResult]:
    """`match` for each word of a text that both takes say with as many syllables, two or more."""
    judge, dictionary = load_model("match", model, Judge.load), load_lexicon(lexicon)
    takes = _takes(judge, dictionary, (first, second), checked_tokens(dictionary, text))
    lengths = ({position: len(word.syllables) for position, word in take.words.items()} for take in takes)
    shared = set.intersection(*(set(own.items()) for own in lengths))
    return [_compared(judge, *takes, position=position) for position, count in sorted(shared) if count > 1]


class _Take(NamedTuple):
    reading: AlignedReading
    # By place in the text.
    words: dict[int, WordStress]
    view: View
    warnings: list[RecordingWarning]


def _takes(judge: Judge, lexicon: Lexicon, recordings: Sequence[Audio], tokens: list[Token]) -> list[_Take]:
    aligner, takes, syllables = judge.detector.aligner(lexicon), [], None
    for audio in recordings:
        name, samples = load_audio(audio)
        with naming(audio):
            heard, forms = hear_text(samples, aligner.track_settings, tokens, lexicon)
            entries = expected_words(lexicon, words_in(forms))
            reading, warnings = read_with_warnings(aligner, heard, entries, syllables=syllables)
            found = word_stresses(judge.detector, reading)
        # Syllable numbers can be compared only if the second take has the same words, and a lone one is cut alike.
        tokens = [token._replace(forms=(form,)) for token, form in zip(tokens, forms, strict=True)]
        syllables = len(found[0].syllables) if len(entries) == 1 else None
        tiers = insertion_tier(reading.insertions) | stress_tiers(reading.words, found)
        words = dict(zip(reading.positions, found, strict=True))
        takes.append(_Take(reading, words, View(name, samples, reading.tracks, tiers), warnings))
    return takes


def _compared(judge: Judge, first: _Take, second: _Take, *, position: int) -> MatchResult:
    chance, judgement = judge.compare(first.reading, second.reading, position)
    return MatchResult(
        id=f"{first.view.title} {second.view.title}",
        same=chance >= 0.5,
        confidence=round(max(chance, 1 - chance), 4),
        takes=[first.words[position], second.words[position]],
        verdict=judgement.verdict,
        reason=judgement.reason,
        advice=judgement.advice,
        warnings=[
            warning.about(f"{name} take")
            for name, take in (("First", first), ("Second", second))
            for warning in take.warnings
        ],
        _views=(first.view, second.view),
    )


def _as_one_word(tokens: list[Token], text: str) -> list[Token]:
    spoken = [token for token in tokens if token.forms[0]]
    single = tuple(form for form in spoken[0].forms if len(form) == 1)
    if len(spoken) > 1 or not single:
        count = len(usual_words(tokens))
        raise InritsuError("bad_call", f"'{text}' is {count} words. Give the one word that both takes hold.")
    return [Token(single)]
