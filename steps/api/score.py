"""`inritsu.score`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...utils.dsp.tracks import Tracks, TrackSettings, analyse, analyse_any
from ...utils.english.alignment.insertions import Insertion
from ...utils.english.lexicon.expectation import checked_tokens, expected_words
from ...utils.english.lexicon.lookup import Entry, Lexicon
from ...utils.english.text.tokens import Token, is_settled, usual_words, words_in
from ...utils.errors import InritsuError
from ...utils.gop.advice import phone_note
from ...utils.gop.assessment import WEAK, WRONG, Assessment, WordScore
from ...utils.gop.delivery import Pause, is_monotone, pauses_of, words_per_minute
from ...utils.gop.examination import ReadingScorer
from ...utils.practice.faults import StressFault
from ...utils.practice.transcript import SURE_WORD, HeardWord, sources, text_of, unscripted_total, without_faults
from ...utils.report.view import Span, View
from ...utils.troubles import RecordingWarning, is_whisper, with_troubles
from ...utils.verdicts import WRONG as WRONG_STRESS
from .common import Audio, PathLike, Result, Take, load_audio, load_lexicon, naming
from .reading import format2_scorer, gop_model, insertion_tier, mismatch_message
from .recognition import load_recogniser

if TYPE_CHECKING:
    from ...utils.legacy.gop1.scorer import Format1Scorer


@dataclass(frozen=True, kw_only=True)
class ScoreResult(Result):
    """All scores run from 0 to 10. The status is "text_mismatch" when the recording seems to be of other words."""

    total: float
    accuracy: float
    fluency: float
    # None for a whisper.
    prosodic: float | None
    # The share of the text's words that were said.
    completeness: float = 10.0
    words: list[WordScore]
    insertions: list[Insertion] = field(default_factory=list)
    # What is wrong with the recording itself.
    warnings: list[RecordingWarning] = field(default_factory=list)
    # Those that a listener would mind.
    pauses: list[Pause] = field(default_factory=list)
    words_per_minute: float = 0.0
    monotone: bool = False
    # With no text given, the words are a recogniser's, and these are they.
    recognised: bool = False
    transcript: str | None = None
    # One for each word.
    _entries: Sequence[Entry] = field(default=(), repr=False, compare=False)


def score(
    audio: Audio,
    text: str | None = None,
    *,
    model: PathLike | None = None,
    lexicon: PathLike | None = None,
    american_only: bool = False,
    recogniser: PathLike | None = None,
) -> ScoreResult:
    """Score the pronunciation of an English recording against its text, or else against what Whisper hears in it.

    British and Australian pronunciations are right too, unless `american_only`. `recogniser` is another Whisper
    model's name or folder.
    """
    scored = partial(_scored, model=model, lexicon=lexicon, american_only=american_only)
    gop_model(model)
    dictionary = load_lexicon(lexicon)
    if text is not None:
        checked_tokens(dictionary, text)
    name, samples = load_audio(audio)
    with naming(audio):
        result = _unscripted(scored, samples, dictionary, recogniser) if text is None else scored(samples, text)
    return replace(result, id=name)


def _scored(
    samples: np.ndarray, text: str, *, model: PathLike | None, lexicon: PathLike | None, american_only: bool
) -> ScoreResult:
    dictionary = load_lexicon(lexicon)
    found, tracks, entries = _assess(gop_model(model), samples, dictionary.tokens(text), dictionary, american_only)
    whispered = is_whisper(found.warnings)

    def judge(audio: Audio) -> dict[int, str]:
        again = score(audio, text, model=model, lexicon=lexicon, american_only=american_only)
        return {position: word.verdict or "" for position, word in enumerate(again.words) if again.status == "ok"}

    return ScoreResult(
        id="",
        status="text_mismatch" if found.mismatch else "ok",
        message=with_troubles(mismatch_message(text), found.warnings) if found.mismatch else "",
        total=found.sentence["total"],
        accuracy=found.sentence["accuracy"],
        fluency=found.sentence["fluency"],
        prosodic=None if whispered else found.sentence["prosodic"],
        completeness=round(found.completeness, 2),
        words=found.words,
        insertions=found.insertions,
        warnings=found.warnings,
        pauses=[] if found.mismatch else pauses_of(found.words, found.insertions, entries),
        words_per_minute=words_per_minute(found.words),
        monotone=not (found.mismatch or whispered) and is_monotone(found.words, tracks),
        _views=(View(text, samples, tracks, insertion_tier(found.insertions) | _tiers(found.words)),),
        _take=None if found.mismatch else Take(samples, list(_stress_faults(found.words)), judge),
        _entries=entries,
    )


def _stress_faults(words: Sequence[WordScore]) -> Iterator[StressFault]:
    for position, word in enumerate(words):
        if word.verdict == WRONG_STRESS and word.stress_wanted:
            wanted = [syllable.isupper() for syllable in word.stress_wanted.split("-")].index(True)
            times = [*(phone.start for phone in word.phones), word.phones[-1].end]
            next_word = next((own.start for own in words[position + 1 :] if own.start is not None), math.inf)
            yield StressFault.of(position, [phone.phone for phone in word.phones], times, wanted, next_word)


def _unscripted(
    scored: partial[ScoreResult], samples: np.ndarray, lexicon: Lexicon, recogniser: PathLike | None
) -> ScoreResult:
    """The scorer has its own ears, so a word that it cannot find in the recording is taken to be invented."""
    # Silence is refused here, before anything is downloaded.
    analyse_any(samples, TrackSettings())
    heard = [word for word in load_recogniser(recogniser).transcribe(samples) if _can_be_read(word, lexicon)]
    with suppress(InritsuError):
        while heard and (result := scored(samples, text_of(heard))).status == "ok":
            places = sources(result.words, heard)
            invented = {place for place, word in zip(places, result.words, strict=True) if word.skipped}
            if not invented:
                return _as_recognised(result, heard, places)
            heard = [word for place, word in enumerate(heard) if place not in invented]
    raise InritsuError("no_speech", "no English speech can be made out. Record it again, or give the text.")


def _can_be_read(word: HeardWord, lexicon: Lexicon) -> bool:
    """Whisper may write a word in another script, and that must not cost the speaker the others."""
    try:
        checked_tokens(lexicon, word.written)
    except InritsuError:
        return False
    return True


def _as_recognised(result: ScoreResult, heard: Sequence[HeardWord], places: Sequence[int]) -> ScoreResult:
    words = [
        without_faults(word) if heard[place].probability < SURE_WORD else word
        for word, place in zip(result.words, places, strict=True)
    ]
    # With no script, no speech is extra.
    added = [own for own in result.insertions if own.in_word is not None and not words[own.in_word].uncertain]
    return replace(
        result,
        total=round(unscripted_total(result.accuracy, result.fluency, result.prosodic, heard), 2),
        words=words,
        insertions=added,
        recognised=True,
        transcript=text_of(heard),
        _views=(replace(result._views[0], tiers=insertion_tier(added) | _tiers(words)),),
        _take=result._take and replace(result._take, faults=list(_stress_faults(words))),
    )


def _assess(
    scorer: ReadingScorer | Format1Scorer,
    samples: np.ndarray,
    tokens: list[Token],
    lexicon: Lexicon,
    american_only: bool,
) -> tuple[Assessment, Tracks, list[Entry]]:
    if isinstance(scorer, ReadingScorer):
        heard, forms = scorer.decoder.settle(scorer.hear(samples), tokens, lexicon)
        entries = expected_words(lexicon, words_in(forms), american_only=american_only)
        return scorer.assess(heard, entries), heard.tracks, entries
    words = usual_words(tokens)
    if not is_settled(tokens):
        # A model of format 1 has no network to choose with.
        decoder = format2_scorer().decoder
        heard, forms = decoder.settle(decoder.hear(samples, analyse(samples, TrackSettings())), tokens, lexicon)
        samples, words = heard.samples, words_in(forms)
    entries = expected_words(lexicon, words, american_only=american_only)
    return *scorer.score(samples, entries), entries


def _tiers(words: list[WordScore]) -> dict[str, list[Span]]:
    def span(start: float, end: float, label: str, value: float, note: str = "") -> Span:
        verdict = "bad" if value < WRONG else "doubtful" if value < WEAK else "good"
        return Span(start, end, label, verdict, f"{value:.1f}, {note}" if note else f"{value:.1f}")

    return {
        "words": [span(w.phones[0].start, w.phones[-1].end, w.word, w.score) for w in words if w.phones],
        "phones": [span(p.start, p.end, p.phone, p.score, phone_note(p)) for word in words for p in word.phones],
    }
