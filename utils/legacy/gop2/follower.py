"""How a reading is followed for the stress, match and habits models of formats 1 and 2, which were fitted to it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ...english.alignment.reading_decoder import EncodedSpeech, ReadingDecoder
from ...english.alignment.recording import ForcedAligner
from ...english.lexicon.lookup import Entry
from ...errors import InritsuError
from ...gop.examination import Followed
from ...gop.examiner import Examiner
from .scorer import Format2Scorer


@dataclass(frozen=True)
class Format2Follower:
    scorer: Format2Scorer
    aligner: ForcedAligner
    # For the warnings alone.
    examiner: Examiner

    @property
    def decoder(self) -> ReadingDecoder:
        return self.scorer.decoder

    def follow(self, heard: EncodedSpeech, entries: Sequence[Entry], lengths: Mapping[int, int]) -> Followed:
        warnings = []
        with suppress(InritsuError):
            warnings = self.examiner.examine(self.examiner.decoder.hear(heard.samples, heard.tracks), entries)[
                0
            ].warnings
        evidence, mismatch = self.scorer.examine(heard, entries)
        return Followed(
            None if mismatch else self.scorer.aligned(self.aligner, heard, entries, evidence, lengths), warnings
        )
