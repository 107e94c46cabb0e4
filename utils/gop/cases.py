"""What the scorer is trained and tested on: a recording, or a part or copy of one, with a text that may be wrong."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..english.alignment.recording import Recording
from ..english.lexicon.expectation import expected_words
from ..english.lexicon.lookup import Entry, Lexicon
from ..english.phones import Pronunciation, bare, is_vowel, syllable_count
from ..english.text.tokens import WrittenWord, usual_words
from ..formats.audio import RATE, read_utterance
from ..formats.utterance import Utterance
from ..learn.splits import generator, one_of, sample
from .human_ratings import WELL_SAID_PHONE, HumanRatings

_SHORTEST_CUT_SECONDS, _CUT_MARGIN_SECONDS = 0.3, 0.02
_LONGEST_SECONDS, _PAUSE_SECONDS = 7.0, 0.08
HOME, SYNTHETIC = "home", "synthetic"


class PlantedPhone(NamedTuple):
    """A place where the text was changed, so that the right speech becomes a known error."""

    word: int
    # The text's phones for that word, and the place among them. An added phone was said before that place.
    phones: Pronunciation
    place: int
    # "swapped", "missing" or "added", and the phone that was said there, if any. A word may have several swaps.
    fault: str
    said: str | None


@dataclass(frozen=True)
class Truth:
    """What is known of a case."""

    id: str
    kind: str
    speaker: str
    native: bool
    words: list[str]
    # None where the text is not that of the recording. Under planted phones, those of the speech as it was meant.
    ratings: HumanRatings | None
    planted: tuple[PlantedPhone, ...] = ()
    # The words of the text that were not said, and the word before which one was said that the text lacks.
    unsaid: tuple[int, ...] = ()
    added_before: int | None = None
    # For a native: HOME, SYNTHETIC, COMMONWEALTH or none.
    origin: str = ""

    @property
    def own_text(self) -> bool:
        """Whether the text is the very one that the ratings are of."""
        return self.ratings is not None and not self.planted and not self.unsaid and self.added_before is None

    def well_said(self, position: int) -> bool:
        """Whether a word is known to have been said rightly."""
        scores = self.ratings.words[position].phone_scores if self.ratings else ()
        return self.native or (bool(scores) and min(scores) >= WELL_SAID_PHONE)

    @classmethod
    def from_json(cls, record: Mapping[str, Any]) -> Truth:
        planted = tuple(PlantedPhone(word, tuple(phones), *rest) for word, phones, *rest in record["planted"])
        ratings = record["ratings"] and HumanRatings.from_json(record["ratings"])
        return cls(**{**record, "ratings": ratings, "planted": planted, "unsaid": tuple(record["unsaid"])})


class Sound(NamedTuple):
    """How a case's audio is made from its recording. Cases with equal ones share the encoder's work."""

    cut: tuple[float, float] | None = None
    # See `conditions.py`.
    condition: str | None = None
    # Seconds of silence put before and after.
    margin: float = 0.0


@dataclass(frozen=True)
class Case:
    truth: Truth
    recording: Recording
    # The phones that each word of the text was aligned with, and so presumably said with.
    said: list[Pronunciation] = field(default_factory=list)
    sound: Sound = Sound()

    @classmethod
    def of(cls, recording: Recording, native: bool, origin: str = "") -> Case:
        u, words = recording.utterance, [word.word for word in recording.words]
        ratings = HumanRatings.perfect(len(words)) if native else HumanRatings.from_labels(u.id, u.labels, len(words))
        # Two corpora may both number their speakers.
        kind, speaker = ("native", f"{recording.corpus}/{u.speaker}") if native else ("learner", u.speaker)
        truth = Truth(f"{recording.corpus}/{u.id}", kind, speaker, native, words, ratings, origin=origin)
        return cls(truth, recording, [word.phones for word in recording.words])

    @property
    def id(self) -> str:
        return self.truth.id

    @property
    def words(self) -> list[str]:
        return self.truth.words

    @property
    def source(self) -> str:
        return f"{self.recording.corpus}/{self.recording.utterance.id}"

    def samples(self, allow_commands: bool) -> np.ndarray:
        """Before any condition."""
        u = self.recording.utterance
        samples = _samples_of(u.id, u.audio, u.start, u.end, u.channel, allow_commands)
        if cut := self.sound.cut:
            samples = samples[max(round(cut[0] * RATE), 0) : round(cut[1] * RATE)]
        return np.pad(samples, round(self.sound.margin * RATE))

    def entries(self, lexicon: Lexicon) -> list[Entry]:
        """As `inritsu score` finds them from the text, with its punctuation unless words were added or taken out."""
        # A recording with no words failed on its text, and looking that up raises the cause again.
        written = usual_words(lexicon.tokens(self.recording.utterance.text))
        if len(written) == len(self.words):
            written = [own._replace(word=word) for own, word in zip(written, self.words, strict=True)]
        elif self.words:
            written = list(map(WrittenWord, self.words))
        return expected_words(lexicon, written)

    def rated_entries(self, lexicon: Lexicon) -> list[Entry]:
        """With the phones that the raters scored, where the corpus has them."""
        entries, ratings = self._looked_up(lexicon), self.truth.ratings
        if ratings is None or not self.words:
            return entries
        pairs = zip(entries, ratings.words, strict=True)
        return [_with_phones(entry, word.phones) if word.phones else entry for entry, word in pairs]

    def training_entries(self, lexicon: Lexicon) -> list[Entry]:
        """A planted word has its planted phones alone, which need not be a real word's."""
        entries = self.entries(lexicon) if self.truth.native else self.rated_entries(lexicon)
        for planted in self.truth.planted:
            entries[planted.word] = Entry(self.words[planted.word], (planted.phones,))
        return entries

    def as_kind(self, kind: str, **truth: Any) -> Case:
        return replace(self, truth=replace(self.truth, id=f"{self.id}~{kind}", kind=kind, **truth))

    def under(self, condition: str) -> Case:
        return replace(self.as_kind(condition), sound=self.sound._replace(condition=condition))

    def _looked_up(self, lexicon: Lexicon) -> list[Entry]:
        return [lexicon.entry(word) for word in self.words] or lexicon.entries(self.recording.utterance.text)


@lru_cache(maxsize=100)
def _samples_of(
    name: str, audio: str, start: float, end: float | None, channel: int | None, allow_commands: bool
) -> np.ndarray:
    """Cases of one recording come together, and a few other talkers are drawn again and again."""
    return read_utterance(Utterance(name, audio, "", "", start, end, channel=channel), allow_commands)


def some(cases: Iterable[Case], count: int, purpose: object) -> list[Case]:
    return sample(cases, count, lambda case: case.id, purpose)


def cut_words(cases: Iterable[Case]) -> Iterator[Case]:
    """Words long enough to stand alone. A cut word's total and accuracy are the word's own rating."""
    for case in cases:
        ratings = case.truth.ratings
        if not (ratings and case.recording.tracks and len(case.words) > 1):
            continue
        for position, (word, rating) in enumerate(zip(case.recording.words, ratings.words, strict=True)):
            if word.times[-1] - word.times[0] >= _SHORTEST_CUT_SECONDS and len(word.phones) > 2:
                sentence = ratings.sentence | {"total": rating.accuracy, "accuracy": rating.accuracy}
                truth = replace(
                    case.truth,
                    id=f"{case.id}/{position + 1}",
                    kind=f"{case.truth.kind}_word",
                    words=[word.word],
                    ratings=HumanRatings(sentence, [rating]),
                )
                cut = word.times[0] - _CUT_MARGIN_SECONDS, word.times[-1] + _CUT_MARGIN_SECONDS
                yield Case(truth, case.recording, [word.phones], Sound(cut))


def shortened(case: Case) -> Case:
    """A run of a native's words about as long as users' sentences, since a long passage costs more than it teaches."""
    words = case.recording.words
    if words[-1].times[-1] - words[0].times[0] <= _LONGEST_SECONDS:
        return case
    # Cuts are made in pauses, and the last word ends in one.
    stops = [k for k in range(1, len(words)) if words[k].times[0] - words[k - 1].times[-1] > 2 * _PAUSE_SECONDS]
    runs = [
        (first, stop)
        for first, stop in itertools.combinations([0, *stops, len(words)], 2)
        if _LONGEST_SECONDS / 2 < words[stop - 1].times[-1] - words[first].times[0] <= _LONGEST_SECONDS
    ]
    if not runs:
        return case
    first, stop = one_of(runs, generator("shortened", case.id))
    truth = replace(case.truth, words=case.words[first:stop], ratings=HumanRatings.perfect(stop - first))
    cut = words[first].times[0] - _PAUSE_SECONDS, words[stop - 1].times[-1] + _PAUSE_SECONDS
    return Case(truth, case.recording, case.said[first:stop], Sound(cut))


def _with_phones(entry: Entry, phones: Sequence[str]) -> Entry:
    """The corpus's phones under the lexicon's stress digits, since a corpus's own may be unreliable."""
    variants = []
    for known in entry.with_syllables(syllable_count(tuple(phones))).pronunciations:
        digits = iter(phone[-1] for phone in known if is_vowel(phone))
        variants.append(tuple(bare(phone) + next(digits) if is_vowel(phone) else phone for phone in phones))
    return Entry(entry.word, tuple(variants) or (tuple(phones),), entry.guessed)
