"""What the English functions share: following a reading that may have mistakes."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...local import SHIPPED_PHONES, SHIPPED_READER
from ...utils.dsp.tracks import TrackSettings, analyse
from ...utils.english.acoustic.encoder import encoder
from ...utils.english.aligned_reading import AlignedReading
from ...utils.english.insertions import Insertion
from ...utils.english.lexicon import Entry, Lexicon
from ...utils.english.reading_decoder import EncodedSpeech
from ...utils.english.recording import ForcedAligner
from ...utils.english.text import Form, Token
from ...utils.errors import InritsuError
from ...utils.gop.examination import ReadingScorer
from ...utils.gop.loading import load_format2_scorer, load_scorer
from ...utils.gop.troubles import RecordingWarning, with_troubles
from ...utils.report.view import Span
from .common import PathLike, load_model

if TYPE_CHECKING:
    from ...utils.legacy.gop1.scorer import Format1Scorer
    from ...utils.legacy.gop2.scorer import Format2Scorer


def hear_text(
    samples: np.ndarray, settings: TrackSettings, tokens: Sequence[Token], lexicon: Lexicon
) -> tuple[EncodedSpeech, list[Form]]:
    """The recording as the shipped phone network hears it, and the form in which each token was said."""
    decoder = stress_reader().decoder
    return decoder.settle(decoder.hear(samples, analyse(samples, settings)), tokens, lexicon)


def read_aloud(
    aligner: ForcedAligner, heard: EncodedSpeech, entries: Sequence[Entry], *, syllables: int | None = None
) -> AlignedReading:
    """The shipped phone network finds which words were said, and the listener aligns them. Other words are refused."""
    scorer = stress_reader()
    evidence, mismatch = scorer.examine(heard, entries)
    if mismatch:
        raise InritsuError("text_mismatch", mismatch_message(" ".join(entry.word for entry in entries)))
    return scorer.aligned(aligner, heard, entries, evidence, syllables)


def stress_reader() -> Format2Scorer:
    """The stress detectors were calibrated on the readings of format 2's scorer, so it reads for them."""
    return load_model("gop", SHIPPED_READER, load_format2_scorer)


def recording_warnings(heard: EncodedSpeech, entries: Sequence[Entry]) -> list[RecordingWarning]:
    """What `score` would say of the recording itself."""
    scorer = gop_model(None)
    assert isinstance(scorer, ReadingScorer)
    try:
        return scorer.assess(scorer.decoder.hear(heard.samples, heard.tracks), entries, stress=False).warnings
    except InritsuError:
        # The command's own reading says what is wrong.
        return []


def read_with_warnings(
    aligner: ForcedAligner, heard: EncodedSpeech, entries: Sequence[Entry], *, syllables: int | None = None
) -> tuple[AlignedReading, list[RecordingWarning]]:
    """As `read_aloud`. Where the recording is refused, the error names its troubles."""
    warnings = recording_warnings(heard, entries)
    try:
        return read_aloud(aligner, heard, entries, syllables=syllables), warnings
    except InritsuError as error:
        raise InritsuError(error.status, with_troubles(error.message, warnings)) from None


def gop_model(model: PathLike | None) -> ReadingScorer | Format1Scorer:
    return load_model("gop", model, _load_scorer)


def _load_scorer(path: Path) -> ReadingScorer | Format1Scorer:
    return load_scorer(path, SHIPPED_PHONES)


def require_encoder() -> None:
    """Missing weights are a fault of a call, not of each of its items."""
    encoder()


def mismatch_message(text: str) -> str:
    return f"the recording does not sound like '{text[:60]}'. Check the text, or say it again."


def insertion_tier(insertions: Sequence[Insertion]) -> dict[str, list[Span]]:
    spans: list[Span] = []
    for insertion in insertions:
        # The spans of a tier cannot overlap.
        start = max(insertion.start, spans[-1].end) if spans else insertion.start
        label = " ".join(insertion.phones[:6]) + ("…" if len(insertion.phones) > 6 else "")
        spans.append(Span(start, max(insertion.end, start), label, "bad", "not in the text"))
    return {"insertions": spans} if spans else {}
