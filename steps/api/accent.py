"""`inritsu.accent`."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from ...utils.accent.acoustic_model import Speech
from ...utils.accent.labeller import LabelledPhrase, Labeller, Labelling
from ...utils.accent.language_model import word_spans
from ...utils.accent.model_file import load_labeller
from ...utils.accent.verdict import Check, advice, check_phrases
from ...utils.errors import InritsuError
from ...utils.formats.audio import RATE
from ...utils.formats.intervals import lab_lines
from ...utils.japanese.espnet import espnet_symbols
from ...utils.japanese.furigana import without_furigana
from ...utils.japanese.hts_labels import full_context_labels, timed_labels
from ...utils.japanese.lexicon import JapaneseLexicon
from ...utils.japanese.phrases import Phrase, from_symbols, phrase_symbols, to_symbols
from ...utils.japanese.readings import likeliest
from ...utils.japanese.sentence import Sentence, Word
from ...utils.japanese.timing import Timing
from ...utils.practice.faults import AccentFault
from ...utils.troubles import RecordingWarning
from ...utils.verdicts import UNSURE, WRONG
from .accent_phrase import AccentPhrase, DoubtfulReading
from .accent_view import accent_view
from .common import Audio, PathLike, Result, Take, load_audio, load_file, load_model, naming

# A reading that is less probable than this is flagged.
SURE_READING = 0.8


@dataclass(frozen=True)
class OtherSpeech:
    start: float
    end: float


@dataclass(frozen=True, kw_only=True)
class AccentResult(Result):
    text: str
    symbols: str
    phrases: list[AccentPhrase]
    left_out: list[OtherSpeech] = field(default_factory=list)
    warnings: list[RecordingWarning] = field(default_factory=list)
    _sentence: Sentence | None = field(default=None, repr=False, compare=False)
    # With the length of the recording in seconds.
    _timing: tuple[Timing, float] | None = field(default=None, repr=False, compare=False)

    def hts_labels(self, *, times: bool = False) -> list[str]:
        """Full-context labels that `pyopenjtalk.synthesize` takes; or, to train on, each after its start and end."""
        phrases = from_symbols(self.symbols)
        if not times:
            return full_context_labels(phrases, self._sentence)
        if not self._timing or any(phrase.unsaid for phrase in self.phrases):
            raise InritsuError(
                "text_mismatch" if self._timing else "missing_file",
                "labels with times need a recording of the whole text. Give one, or ask for labels without times.",
            )
        # Open JTalk puts a pause after every question, and the speaker may have made none.
        said = [replace(p, question=p.question and (p.pause_after or p is phrases[-1])) for p in phrases]
        return lab_lines(timed_labels(full_context_labels(said, self._sentence), *self._timing))

    def espnet_symbols(self) -> list[str]:
        """The tokens that ESPnet's `pyopenjtalk_prosody` makes of these labels."""
        return espnet_symbols(from_symbols(self.symbols))


@dataclass(frozen=True)
class Prepared:
    """A text, and the recording of it if there is one, ready to be labelled."""

    id: str
    text: str
    sentence: Sentence
    samples: np.ndarray | None = None
    speech: Speech | None = None


def accent(
    audio: Audio | None,
    text: str,
    *,
    reading: str | None = None,
    audio_only: bool = False,
    model: PathLike | None = None,
    lexicon: PathLike | None = None,
    check: bool = False,
    source: str | None = None,
) -> AccentResult:
    """Label the accent phrases and types of Japanese text, and of its recording unless `audio` is None.

    `reading`, in kana, overrides the analyser's, and `lexicon` is a file of spellings, readings and accents. With
    `audio_only`, the dictionary's accents are ignored. With `check`, each phrase gets a verdict on how it was said.
    `source` names a training corpus whose labeller to follow.
    """
    labeller = labeller_of(model, source)
    prepared = prepare(labeller, audio, text, reading, japanese_lexicon(lexicon))
    return labelled(labeller, prepared, audio_only=audio_only, check=check)


def labeller_of(model: PathLike | None, source: str | None) -> Labeller:
    labeller = load_model("accent", model, load_labeller)
    return replace(labeller, text=labeller.text.as_source(source)) if source else labeller


def japanese_lexicon(path: PathLike | None) -> JapaneseLexicon:
    return load_file(JapaneseLexicon, Path(path) if path else None)


def prepare(
    labeller: Labeller, audio: Audio | None, text: str, reading: str | None, lexicon: JapaneseLexicon | None = None
) -> Prepared:
    sentence = labeller.text.read(text, reading, lexicon)
    if audio is None:
        return Prepared("text", text, likeliest(sentence))
    name, samples = load_audio(audio)
    with naming(audio):
        speech = labeller.listen(samples, sentence)
    return Prepared(name, text, speech.alignment.sentence, samples.astype(np.float32), speech)


def labelled(labeller: Labeller, prepared: Prepared, *, audio_only: bool = False, check: bool = False) -> AccentResult:
    speech, samples = prepared.speech, prepared.samples
    if audio_only and check:
        raise InritsuError(
            "bad_call", "--check needs the text's accents, and gives the audio's as `heard`. Drop --audio-only."
        )
    if (audio_only or check) and not speech:
        flag = "--check" if check else "--audio-only"
        raise InritsuError("missing_file", f"there is no audio to judge by. Give a recording, or drop {flag}.")
    if check and speech:
        labelling, checks = check_phrases(labeller, prepared.sentence, speech)
    else:
        labelling, checks = labeller.label(prepared.sentence, speech, audio_only=audio_only), []
    records = _records(labeller, labelling, speech)
    if checks:
        records = [_checked(record, own) for record, own in zip(records, checks, strict=True)]
    result = AccentResult(
        id=prepared.id,
        text=prepared.text,
        symbols=to_symbols(labelling.as_phrases()),
        phrases=records,
        _sentence=prepared.sentence,
    )
    if speech is None or samples is None:
        return result
    left_out = [OtherSpeech(round(start, 2), round(end, 2)) for start, end in speech.alignment.left_out]
    notes = [f"other speech at {other.start:.2f}-{other.end:.2f} s is left out." for other in left_out]
    if unsaid := "".join(prepared.sentence.moras[mora] for mora in speech.alignment.unsaid):
        notes.append(f"{unsaid} is not heard in the recording.")
    faults = [
        AccentFault(position, speech.alignment.timing.spans[phrase.start : phrase.stop], own.expected[0])
        for position, (phrase, own) in enumerate(zip(labelling.phrases, checks, strict=False))
        if own.verdict == WRONG
    ]
    return replace(
        result,
        _take=Take(samples.astype(float), faults, partial(_verdicts, labeller, prepared, faults)) if check else None,
        message=" ".join(notes),
        left_out=left_out,
        warnings=list(speech.warnings),
        _views=(accent_view(without_furigana(prepared.text)[0], samples, speech, records),),
        _timing=(speech.alignment.timing, len(samples) / RATE),
    )


def _verdicts(labeller: Labeller, prepared: Prepared, faults: list[AccentFault], audio: Audio) -> dict[int, str]:
    samples = load_audio(audio)[1]
    speech = labeller.listen(samples, prepared.sentence)
    phrases = labelled(labeller, replace(prepared, samples=samples, speech=speech), check=True).phrases
    # The phrases may be cut otherwise now, so each is found by its time.
    return {
        fault.position: min(phrases, key=lambda phrase: abs((phrase.start or 0) - fault.start)).verdict or UNSURE
        for fault in faults
    }


def _records(labeller: Labeller, labelling: Labelling, speech: Speech | None) -> list[AccentPhrase]:
    sentence = labelling.sentence
    words = [sentence.words[first:stop] for first, stop in word_spans(sentence, labelling.edges)]
    return [
        _record(*parts, speech, labeller.review_below)
        for parts in zip(labelling.as_phrases(), labelling.phrases, words, strict=True)
    ]


def _record(
    phrase: Phrase, found: LabelledPhrase, words: tuple[Word, ...], speech: Speech | None, review_below: float
) -> AccentPhrase:
    doubts = [DoubtfulReading(w.surface, "".join(w.moras), w.rival) for w in words if w.certainty < SURE_READING]
    record = AccentPhrase(
        moras=list(phrase.moras),
        accent=phrase.accent,
        confidence=round(found.confidence, 4),
        symbols=phrase_symbols(phrase),
        pause_after=phrase.pause_after,
        start=None,
        end=None,
        doubtful=found.confidence < review_below or bool(doubts),
        doubtful_readings=doubts,
    )
    if not speech:
        return record
    alignment = speech.alignment
    record = replace(record, doubtful=record.doubtful or not alignment.fits(found.start, found.stop))
    said = [mora for mora in range(found.start, found.stop) if mora not in alignment.unsaid]
    if 2 * len(said) <= len(phrase.moras):
        return replace(record, unsaid=True)
    spans = alignment.timing.spans
    return replace(record, start=float(spans[said[0], 0]), end=float(spans[said[-1], 2]))


def _checked(record: AccentPhrase, check: Check) -> AccentPhrase:
    return replace(
        record,
        expected=check.expected,
        heard=check.heard if check.audible else None,
        verdict=check.verdict,
        accepted_words=check.words,
        advice=advice(record.moras, check.expected[0], check.heard) if check.verdict == WRONG else None,
    )
