"""`inritsu.accent`."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from ...utils.accent.ear import Hearing
from ...utils.accent.labeller import Labeller
from ...utils.dsp.tracks import Tracks, analyse
from ...utils.errors import InritsuError
from ...utils.japanese.aligner import align
from ...utils.japanese.frontend import analyse_text
from ...utils.japanese.hts_labels import full_context_labels
from ...utils.japanese.phrases import Phrase, from_symbols, phrase_symbols, to_symbols
from ...utils.japanese.sentence import Sentence
from ...utils.japanese.timing import Timing
from ...utils.report.view import Span, View
from .common import Audio, PathLike, Result, load_audio, load_model, naming

SURE = 0.8


@dataclass(frozen=True)
class AccentPhrase:
    moras: list[str]
    # The mora after which the pitch falls, from 1; 0 for none.
    accent: int
    confidence: float
    symbols: str
    pause_after: bool
    # None without audio.
    start: float | None
    end: float | None


@dataclass(frozen=True, kw_only=True)
class AccentResult(Result):
    text: str
    symbols: str
    phrases: list[AccentPhrase]
    _sentence: Sentence | None = field(default=None, repr=False, compare=False)

    def hts_labels(self) -> list[str]:
        """Full-context labels that `pyopenjtalk.synthesize` takes."""
        return full_context_labels(from_symbols(self.symbols), self._sentence)


@dataclass(frozen=True)
class Spoken:
    """A text, and the recording of it if there is one, ready to be labelled."""

    id: str
    text: str
    sentence: Sentence
    heard: tuple[np.ndarray, Tracks, Timing, Hearing] | None

    @property
    def pauses(self) -> Collection[int]:
        return self.heard[2].pauses if self.heard else self.sentence.punctuation


def accent(
    audio: Audio | None,
    text: str,
    *,
    reading: str | None = None,
    audio_only: bool = False,
    model: PathLike | None = None,
) -> AccentResult:
    """Label the accent phrases and types of Japanese text, and of its recording unless `audio` is None.

    `reading`, in kana, overrides the analyser's. With `audio_only`, the dictionary's accents are ignored.
    """
    labeller = load_model("accent", model, Labeller.load)
    return labelled(labeller, prepare(labeller, audio, text, reading), audio_only)


def prepare(labeller: Labeller, audio: Audio | None, text: str, reading: str | None) -> Spoken:
    sentence = analyse_text(text, reading)
    if audio is None:
        return Spoken("text", text, sentence, None)
    name, samples = load_audio(audio)
    with naming(audio):
        tracks = analyse(samples, labeller.features)
        timing = align(samples, tracks, sentence)
    return Spoken(
        name, text, sentence, (samples.astype(np.float32), tracks, timing, Hearing.of(tracks, timing, sentence.moras))
    )


def labelled(labeller: Labeller, spoken: Spoken, audio_only: bool) -> AccentResult:
    if audio_only and not spoken.heard:
        raise InritsuError("missing_file", "there is no audio to judge by. Give a recording, or drop --audio-only.")
    labelling = labeller.label(
        spoken.sentence, spoken.pauses, spoken.heard[3] if spoken.heard else None, audio_only=audio_only
    )
    phrases, edges = labelling.phrases(spoken.sentence, spoken.pauses), labelling.edges
    spans = spoken.heard[2].spans.tolist() if spoken.heard else [[None] * 3] * edges[-1]
    records = [
        AccentPhrase(
            list(p.moras),
            p.accent,
            round(chance, 4),
            phrase_symbols(p),
            p.pause_after,
            spans[start][0],
            spans[stop - 1][2],
        )
        for p, chance, start, stop in zip(phrases, labelling.confidences, edges, edges[1:], strict=False)
    ]
    views = (
        (View(spoken.text, *spoken.heard[:2], _tiers(phrases, labelling.confidences, spoken.heard[2])),)
        if spoken.heard
        else ()
    )
    return AccentResult(
        id=spoken.id,
        text=spoken.text,
        symbols=to_symbols(phrases),
        phrases=records,
        _views=views,
        _sentence=spoken.sentence,
    )


def _tiers(phrases: list[Phrase], confidences: list[float], timing: Timing) -> dict[str, list[Span]]:
    times, whole, moras = iter(timing.spans.tolist()), [], []
    for phrase, confidence in zip(phrases, confidences, strict=True):
        own = [
            Span(start, end, mora, *(("good", "nucleus") if number == phrase.accent else ("", "")))
            for (number, mora), (start, _, end) in zip(enumerate(phrase.moras, 1), times, strict=False)
        ]
        note = f"type {phrase.accent} ({confidence:.2f})"
        whole.append(Span(own[0].start, own[-1].end, phrase_symbols(phrase), "doubtful" * (confidence < SURE), note))
        moras += own
    return {"phrases": whole, "moras": moras}
