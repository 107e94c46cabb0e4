"""`inritsu.score`."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...utils.english.expectation import expected_entries
from ...utils.english.insertions import Insertion
from ...utils.gop.assessment import WEAK, WRONG, PhoneScore, WordScore
from ...utils.gop.loading import load_scorer
from ...utils.report.view import Span, View
from .common import Audio, PathLike, Result, load_audio, load_lexicon, load_model, naming
from .reading import insertion_tier, mismatch_message


@dataclass(frozen=True, kw_only=True)
class ScoreResult(Result):
    """All scores run from 0 to 10. The status is "text_mismatch" when the recording seems to be of other words."""

    total: float
    accuracy: float
    fluency: float
    prosodic: float
    # The share of the text's words that were said.
    completeness: float = 10.0
    words: list[WordScore]
    insertions: list[Insertion] = field(default_factory=list)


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
    scorer, dictionary = load_model("gop", model, load_scorer), load_lexicon(lexicon)
    entries = expected_entries(dictionary, text, american_only=american_only)
    name, samples = load_audio(audio)
    with naming(audio):
        found, tracks = scorer.score(samples, entries)
    return ScoreResult(
        id=name,
        status="text_mismatch" if found.mismatch else "ok",
        message=mismatch_message(text) if found.mismatch else "",
        total=found.sentence["total"],
        accuracy=found.sentence["accuracy"],
        fluency=found.sentence["fluency"],
        prosodic=found.sentence["prosodic"],
        completeness=round(found.completeness, 2),
        words=found.words,
        insertions=found.insertions,
        _views=(View(text, samples, tracks, insertion_tier(found.insertions) | _tiers(found.words)),),
    )


def _tiers(words: list[WordScore]) -> dict[str, list[Span]]:
    def span(start: float, end: float, label: str, value: float, note: str = "") -> Span:
        verdict = "bad" if value < WRONG else "doubtful" if value < WEAK else "good"
        return Span(start, end, label, verdict, f"{value:.1f}{note}")

    return {
        "words": [span(w.phones[0].start, w.phones[-1].end, w.word, w.score) for w in words if w.phones],
        "phones": [span(p.start, p.end, p.phone, p.score, _note(p)) for word in words for p in word.phones],
    }


def _note(phone: PhoneScore) -> str:
    return ", missing" if phone.missing else f", sounded like {phone.sounded_like}" if phone.sounded_like else ""
