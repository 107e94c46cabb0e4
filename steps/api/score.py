"""`inritsu.score`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ...utils.dsp.tracks import Tracks, TrackSettings
from ...utils.english.expectation import checked_tokens, expected_words
from ...utils.english.insertions import Insertion
from ...utils.english.lexicon import Entry, Lexicon
from ...utils.english.text import Token, is_settled, usual_words, words_in
from ...utils.gop.advice import phone_note
from ...utils.gop.assessment import WEAK, WRONG, Assessment, WordScore
from ...utils.gop.delivery import Pause, is_monotone, pauses_of, words_per_minute
from ...utils.gop.examination import ReadingScorer
from ...utils.gop.troubles import RecordingWarning, is_whisper, with_troubles
from ...utils.report.view import Span, View
from .common import Audio, PathLike, Result, load_audio, load_lexicon, naming
from .reading import gop_model, hear_text, insertion_tier, mismatch_message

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


def score(
    audio: Audio,
    text: str,
    *,
    model: PathLike | None = None,
    lexicon: PathLike | None = None,
    american_only: bool = False,
) -> ScoreResult:
    """Score the pronunciation of an English recording against its text.

    British and Australian pronunciations are right too, unless `american_only`.
    """
    scorer, dictionary = gop_model(model), load_lexicon(lexicon)
    tokens = checked_tokens(dictionary, text)
    name, samples = load_audio(audio)
    with naming(audio):
        found, tracks, entries = _assess(scorer, samples, tokens, dictionary, american_only)
    whispered = is_whisper(found.warnings)
    return ScoreResult(
        id=name,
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
        heard, forms = hear_text(samples, TrackSettings(), tokens, lexicon)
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
