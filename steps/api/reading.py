"""What the English functions share: their models, and following a reading that may have mistakes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...local import SHIPPED_PHONES, SHIPPED_READER, SHIPPED_STRESS
from ...utils.dsp.tracks import TrackSettings, analyse
from ...utils.english.acoustic.model import open_model
from ...utils.english.alignment.aligned_reading import AlignedReading
from ...utils.english.alignment.aligner import AlignSettings
from ...utils.english.alignment.insertions import Insertion
from ...utils.english.alignment.reading_decoder import EncodedSpeech, ReadingDecoder
from ...utils.english.alignment.reading_graph import ReadingWeights
from ...utils.english.lexicon.expectation import expected_words
from ...utils.english.lexicon.lookup import Entry, Lexicon
from ...utils.english.text.tokens import Form, Token, words_in
from ...utils.errors import InritsuError
from ...utils.gop.examination import Follower, ReadingScorer
from ...utils.gop.loading import format2_follower, load_examiner, load_format2_scorer, load_scorer
from ...utils.match.judge import MatchModel
from ...utils.report.view import Span
from ...utils.stress.judgement import StressModel
from ...utils.stress.loading import load_detector, load_judge
from ...utils.troubles import RecordingWarning, with_troubles
from .common import PathLike, load_model

if TYPE_CHECKING:
    from ...utils.legacy.gop1.scorer import Format1Scorer
    from ...utils.legacy.gop2.scorer import Format2Scorer

# A model is cached under its loader, so each is made once.
_load_scorer = partial(load_scorer, phones=SHIPPED_PHONES, stress=SHIPPED_STRESS)
_load_examiner = partial(load_examiner, phones=SHIPPED_PHONES)
_load_detector = partial(load_detector, phones=SHIPPED_PHONES)
_load_judge = partial(load_judge, phones=SHIPPED_PHONES)


class ReadAloud(NamedTuple):
    # The form in which each token was said, and an entry for each word of those.
    forms: list[Form]
    entries: list[Entry]
    reading: AlignedReading
    warnings: list[RecordingWarning]


class Listener(NamedTuple):
    """What a model needs of a recording."""

    follower: Follower
    features: TrackSettings

    def hear(self, samples: np.ndarray) -> EncodedSpeech:
        return self.follower.decoder.hear(samples, analyse(samples, self.features))

    def read(
        self,
        samples: np.ndarray,
        tokens: Sequence[Token],
        lexicon: Lexicon,
        *,
        american_only: bool = False,
        lengths: Mapping[str, int] | None = None,
    ) -> ReadAloud:
        """`lengths` gives the number of syllables that some of the words must have."""
        heard, forms = self.follower.decoder.settle(self.hear(samples), tokens, lexicon)
        entries = expected_words(lexicon, words_in(forms), american_only=american_only)
        fixed = {place: lengths[e.word] for place, e in enumerate(entries) if lengths and e.word in lengths}
        return ReadAloud(forms, entries, *self.follow(heard, entries, fixed))

    def follow(
        self, heard: EncodedSpeech, entries: Sequence[Entry], lengths: Mapping[int, int]
    ) -> tuple[AlignedReading, list[RecordingWarning]]:
        """Other words are refused, and the error names the recording's troubles."""
        reading, warnings = self.follower.follow(heard, entries, lengths)
        if reading is None:
            message = mismatch_message(" ".join(entry.word for entry in entries))
            raise InritsuError("text_mismatch", with_troubles(message, warnings))
        return reading, warnings


def listener_for(features: TrackSettings, align: AlignSettings | None = None) -> Listener:
    """The shipped scorer finds which words were said. Only a model of format 1 or 2 has `align`."""
    examiner = load_model("gop", None, _load_examiner)
    return Listener(
        examiner if align is None else format2_follower(format2_scorer(), features, align, examiner), features
    )


def shipped_decoder() -> ReadingDecoder:
    return ReadingDecoder(open_model(SHIPPED_PHONES), ReadingWeights())


def format2_scorer() -> Format2Scorer:
    return load_model("gop", SHIPPED_READER, load_format2_scorer)


def gop_model(model: PathLike | None) -> ReadingScorer | Format1Scorer:
    return load_model("gop", model, _load_scorer)


def stress_model(model: PathLike | None) -> StressModel:
    return load_model("stress", model, _load_detector)


def match_model(model: PathLike | None) -> MatchModel:
    return load_model("match", model, _load_judge)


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
