"""What the English functions share: following a reading that may have mistakes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...utils.dsp.tracks import Tracks, analyse
from ...utils.english.acoustic.encoder import encoder
from ...utils.english.alignment import AlignedWord
from ...utils.english.insertions import Insertion, added_speech
from ...utils.english.lexicon import Entry
from ...utils.english.recording import Listener
from ...utils.errors import InritsuError
from ...utils.gop.loading import load_scorer
from ...utils.gop.scorer import Heard, Scorer
from ...utils.report.view import Span
from .common import load_model


class AlignedReading(NamedTuple):
    tracks: Tracks
    # The words that were said, and their places in the text.
    words: list[AlignedWord]
    positions: list[int]
    insertions: list[Insertion]


def align_reading(listener: Listener, samples: np.ndarray, entries: Sequence[Entry]) -> AlignedReading:
    """The shipped phone network finds what was said, and the listener aligns that.

    So a reading with no mistake gets the very alignment that the listener's model was trained on.
    """
    scorer, tracks = shipped_scorer(), analyse(samples, listener.track_settings)
    heard = Heard(samples, tracks, scorer.follower.hear(samples, tracks))
    accepted = [listener.lexicon.with_other_accents(entry) for entry in entries]
    evidence, mismatch = scorer.examine(heard, accepted)
    reading = evidence.reading
    if mismatch and (reading.additions or any(reading.skipped)):
        raise InritsuError("text_mismatch", mismatch_message(" ".join(entry.word for entry in entries)))
    positions, insertions = [word.position for word in reading.words], added_speech(reading, heard.posteriors)
    tracks, words = listener.align_around(samples, tracks, [entries[k] for k in positions], insertions)
    return AlignedReading(tracks, words, positions, insertions)


def shipped_scorer() -> Scorer:
    """By the loader that `score` uses, so that a process holds one copy."""
    scorer = load_model("gop", None, load_scorer)
    assert isinstance(scorer, Scorer)
    return scorer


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
        label = " ".join(insertion.phones[:6]) + "…" * (len(insertion.phones) > 6)
        spans.append(Span(start, max(insertion.end, start), label, "bad", "not in the text"))
    return {"insertions": spans} if spans else {}
