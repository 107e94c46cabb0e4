"""A Japanese utterance after stages 2 and 3."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from functools import cached_property

from ..dsp.melody import Melody
from ..dsp.tracks import Tracks
from ..formats.intervals import Interval
from ..formats.text import JsonObject
from ..formats.utterance import Rejected, Utterance
from .aligner import Alignment
from .conventions import with_polite_accents
from .frontend import analyse_text
from .phrases import Phrase, from_symbols, phrase_moras
from .sentence import Sentence
from .timing import Timing


@dataclass(frozen=True)
class Recording:
    utterance: Utterance
    # A failed recording keeps its sentence where it has one, so that it can be counted as wrong.
    sentence: Sentence | None
    timing: Timing | None
    tracks: Tracks | None
    failure: Rejected | None = None
    corpus: str = ""
    melody: Melody | None = None
    # Those of its `Alignment`.
    costs: tuple[float, ...] = ()
    unsaid: tuple[int, ...] = ()

    @property
    def id(self) -> str:
        return f"{self.corpus}/{self.utterance.id}"

    @property
    def alignment(self) -> Alignment | None:
        heard = self.sentence and self.timing and Alignment(self.sentence, self.timing, (), self.costs, self.unsaid)
        return heard or None

    @cached_property
    def phrases(self) -> list[Phrase] | None:
        """The manual accent labels, if the corpus has them."""
        symbols = self.utterance.labels.symbols
        return with_polite_accents(from_symbols(symbols), self.sentence) if symbols and self.sentence else None

    def tiers(self) -> dict[str, list[Interval]]:
        if not (self.sentence and self.timing):
            return {}
        spans, edges = self.timing.spans.tolist(), self.sentence.edges
        return {
            "words": [
                Interval(spans[a][0], spans[b - 1][2], w.surface)
                for w, a, b in zip(self.sentence.words, edges, edges[1:], strict=False)
            ],
            "moras": [
                Interval(start, end, mora) for (start, _, end), mora in zip(spans, self.sentence.moras, strict=True)
            ],
            "phones": list(self.timing.phones),
        }

    def to_json(self) -> JsonObject:
        parts = {"sentence": self.sentence, "failure": self.failure}
        return {
            "utterance": self.utterance.to_json(),
            "phones": self.timing and self.timing.phones,
            "costs": self.costs,
            "unsaid": self.unsaid,
            **{name: part and asdict(part) for name, part in parts.items()},
        }


def sentence_of(utterance: Utterance) -> Sentence:
    """The text under the utterance's own reading: that of its accent labels, or else its `reading`."""
    symbols = utterance.labels.symbols
    reading = "、".join(phrase_moras(from_symbols(symbols))) if symbols else utterance.labels.reading
    return analyse_text(utterance.text, reading)


def heard(recordings: Iterable[Recording]) -> Iterator[tuple[Recording, Sentence, Timing, Tracks]]:
    for recording in recordings:
        if recording.sentence and recording.timing and recording.tracks:
            yield recording, recording.sentence, recording.timing, recording.tracks
