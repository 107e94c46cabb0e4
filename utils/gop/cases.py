"""What the scorer is trained and tested on: recordings, words cut from them, and wrong texts for both."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..dsp.degrade import CONDITIONS
from ..english.lexicon import Entry, Lexicon
from ..english.phones import PHONES, bare, is_vowel, syllable_count
from ..english.recording import Recording
from ..errors import InritsuError
from ..formats.audio import RATE, read_audio
from ..learn.splits import generator, sample
from .scorer import ASPECTS
from .training import perfect_labels

_SHORTEST_CUT_SECONDS, _CUT_MARGIN_SECONDS = 0.3, 0.02


@dataclass(frozen=True)
class Case:
    id: str
    kind: str
    recording: Recording
    words: list[str]
    labels: dict[str, Any] | None
    native: bool
    cut: tuple[float, float] | None = None

    @classmethod
    def of(cls, recording: Recording, native: bool) -> Case:
        u, words = recording.utterance, [word.word for word in recording.words]
        labels = perfect_labels(len(words)) if native else _completed(u.id, u.labels, len(words))
        return cls(f"{recording.corpus}/{u.id}", "native" if native else "learner", recording, words, labels, native)

    @property
    def speaker(self) -> str:
        return self.recording.utterance.speaker

    def samples(self, allow_commands: bool) -> np.ndarray:
        u = self.recording.utterance
        samples = read_audio(u.audio, u.start, u.end, allow_commands=allow_commands)
        if self.kind in CONDITIONS:
            return CONDITIONS[self.kind](samples, generator(self.id))
        return samples[max(round(self.cut[0] * RATE), 0) : round(self.cut[1] * RATE)] if self.cut else samples

    def entries(self, lexicon: Lexicon, *, corpus_phones: bool) -> list[Entry]:
        entries = [lexicon.entry(word) for word in self.words] or lexicon.entries(self.recording.utterance.text)
        if not (corpus_phones and self.labels and "phones" in self.labels):
            return entries
        return [_with_phones(entry, phones) for entry, phones in zip(entries, self.labels["phones"], strict=True)]

    def as_kind(self, kind: str, **changes: Any) -> Case:
        return replace(self, id=f"{self.id}~{kind}", kind=kind, **changes)


def some(cases: Iterable[Case], count: int, purpose: object) -> list[Case]:
    return sample(cases, count, lambda case: case.id, purpose)


def cut_words(cases: Iterable[Case]) -> Iterator[Case]:
    """Words long enough to stand alone. A cut word's total and accuracy are the word's own rating."""
    for case in (case for case in cases if case.recording.tracks and len(case.words) > 1):
        for index, word in enumerate(case.recording.words):
            if case.labels and word.times[-1] - word.times[0] >= _SHORTEST_CUT_SECONDS and len(word.phones) > 2:
                accuracy = case.labels["word_scores"]["accuracy"][index]
                labels: dict[str, Any] = {
                    name: case.labels[name][index : index + 1]
                    for name in ("phones", "phone_scores", "stress_doubt")
                    if name in case.labels
                }
                labels |= {
                    "word_scores": {"accuracy": [accuracy]},
                    "scores": case.labels["scores"] | {"total": accuracy, "accuracy": accuracy},
                }
                cut = word.times[0] - _CUT_MARGIN_SECONDS, word.times[-1] + _CUT_MARGIN_SECONDS
                yield replace(
                    case,
                    id=f"{case.id}/{index + 1}",
                    kind=f"{case.kind}_word",
                    words=[word.word],
                    labels=labels,
                    cut=cut,
                )


def with_wrong_text(cases: Sequence[Case], texts: Sequence[Case], kind: str) -> Iterator[Case]:
    """Each case with the words of another, drawn at random."""
    for case in cases:
        others = (texts[index].words for index in generator(kind, case.id).permutation(len(texts)))
        if words := next((words for words in others if words and words != case.words), None):
            yield case.as_kind(kind, words=words, labels=None)


def with_unspoken_word(cases: Sequence[Case], vocabulary: Sequence[str]) -> Iterator[Case]:
    """Each case with one more word in its text than was said. The label `unspoken` is its position."""
    for case in cases:
        rng = generator("unspoken", case.id)
        position, word = int(rng.integers(len(case.words) + 1)), vocabulary[int(rng.integers(len(vocabulary)))]
        if word not in case.words:
            words = [*case.words[:position], word, *case.words[position:]]
            yield case.as_kind("unspoken", words=words, labels={"unspoken": position})


def _with_phones(entry: Entry, phones: Sequence[str]) -> Entry:
    """The corpus's phones under the lexicon's stress digits, since a corpus's own may be unreliable."""
    variants = []
    for known in entry.with_syllables(syllable_count(tuple(phones))).pronunciations:
        digits = iter(phone[-1] for phone in known if is_vowel(phone))
        variants.append(tuple(bare(phone) + next(digits) if is_vowel(phone) else phone for phone in phones))
    return Entry(entry.word, tuple(variants) or (tuple(phones),), entry.guessed)


def _completed(name: str, given: dict[str, Any], words: int) -> dict[str, Any]:
    """A table gives `total`, and perhaps the other aspects. What it leaves out follows from those."""
    try:
        scores = given.get("scores") or {a: float(str(given.get(a, given["total"])).replace(",", ".")) for a in ASPECTS}
        if not all(0 <= scores[aspect] <= 10 for aspect in ASPECTS):
            raise ValueError
    except (KeyError, ValueError):
        raise InritsuError(
            "bad_label", f"{name}: a learner's recording needs a `total` from 0 to 10. Add the column."
        ) from None
    labels = {
        "word_scores": {"accuracy": [scores["accuracy"]] * words},
        "stress_doubt": [0.0] * words,
        **given,
        "scores": scores,
    }
    lists = [
        labels["word_scores"]["accuracy"],
        labels["stress_doubt"],
        *(labels[k] for k in ("phones", "phone_scores") if k in labels),
    ]
    if words and any(len(per_word) != words for per_word in lists):
        raise InritsuError("bad_label", f"{name}: its ratings are not one for each of its {words} words. Correct them.")
    if unknown := {bare(phone) for phones in labels.get("phones", []) for phone in phones} - set(PHONES):
        raise InritsuError("bad_label", f"{name}: '{min(unknown)}' is not an ARPAbet phone. Correct it.")
    return labels
