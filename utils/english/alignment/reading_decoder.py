"""Following a reading that may have mistakes, for every English command."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ...dsp.tracks import Tracks
from ..acoustic.model import Heard
from ..acoustic.posteriors import Posteriors
from ..lexicon.lookup import Entry, Lexicon
from ..text.tokens import Form, Token, is_settled
from .aligner import check_length
from .form_choice import choose_forms
from .insertions import without
from .reading import Reading
from .reading_graph import ReadingWeights
from .reading_search import follow_reading


class EncodedSpeech(NamedTuple):
    """All that does not depend on the text."""

    samples: np.ndarray
    tracks: Tracks
    posteriors: Posteriors
    # The encoder's, by frame.
    states: np.ndarray
    # The digest of the network that gave them.
    listener: str = ""


class Network(Protocol):
    @property
    def digest(self) -> str: ...

    def hear(self, samples: np.ndarray, start: float, end: float) -> Heard: ...


@dataclass(frozen=True)
class ReadingDecoder:
    network: Network
    weights: ReadingWeights

    def hear(self, samples: np.ndarray, tracks: Tracks) -> EncodedSpeech:
        return EncodedSpeech(samples, tracks, *self.network.hear(samples, *tracks.speech_seconds), self.network.digest)

    def settle(
        self, heard: EncodedSpeech, tokens: Sequence[Token], lexicon: Lexicon
    ) -> tuple[EncodedSpeech, list[Form]]:
        """The form in which each token was said, and the recording without what the text marks as noise."""
        if is_settled(tokens):
            return heard, [token.forms[0] for token in tokens]
        forms, noises = choose_forms(tokens, lexicon.pronunciations, heard.posteriors, self.weights)
        if not any(forms):
            return heard, [token.forms[0] for token in tokens]
        if noises:
            heard = self.hear(without(heard.samples, noises), heard.tracks)
        return heard, forms

    def follow(
        self, posteriors: Posteriors, tracks: Tracks, entries: Sequence[Entry], said: Collection[int] = ()
    ) -> Reading:
        """A reading may stop early, but at least its first word must have had time."""
        start, end = tracks.speech_seconds
        check_length(end - start, entries[:1])
        return follow_reading(posteriors, entries, self.weights, said)
