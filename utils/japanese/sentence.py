"""A sentence as words with morae, and the bunsetsu that they form."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property
from itertools import accumulate

import numpy as np

from ..formats.text import JsonObject
from .kana import sounds

_DEPENDENT_KINDS = ("接尾", "非自立")


@dataclass(frozen=True)
class Word:
    surface: str
    lemma: str
    # IPA dictionary tags: part of speech, its two subclasses, conjugation type and form.
    pos: str
    kind: str
    subkind: str
    conjugation: str
    form: str
    moras: tuple[str, ...]
    # The word's accent by itself, and its rule for joining the word before.
    accent: int
    rule: str
    # Whether Open JTalk starts a phrase here, and that phrase's accent if so.
    starts_phrase: bool
    phrase_accent: int
    # The punctuation that follows, if any.
    mark: str = ""
    # Any other symbols that follow, such as ・, a bracket or a space. They are no pause.
    sign: str = ""
    # Which of its morae Open JTalk devoices; None where the reading is not Open JTalk's.
    devoiced: tuple[int, ...] | None = None
    # The types that a user's dictionary gives it.
    listed_types: tuple[int, ...] = ()
    # The probability that this reading is right, and the next best.
    certainty: float = 1.0
    rival: str = ""


@dataclass(frozen=True)
class Reading:
    words: tuple[Word, ...]
    # A log probability, less a constant.
    score: float
    # Whether the second analyser reads it so.
    seconded: bool = False

    @property
    def moras(self) -> list[str]:
        return [mora for word in self.words for mora in word.moras]


@dataclass(frozen=True)
class Choice:
    """The ways to read the words [first, stop). The first is the sentence's own."""

    first: int
    stop: int
    readings: tuple[Reading, ...]
    # Of a kind that is too rare to learn, so that no model changes its scores.
    fixed: bool = False


@dataclass(frozen=True)
class Sentence:
    words: tuple[Word, ...]
    # The given reading was not the analyser's, and replaced it.
    reread: bool = False
    # In order, and apart from each other. None is left once the reading is known.
    choices: tuple[Choice, ...] = ()

    @cached_property
    def moras(self) -> list[str]:
        return [mora for word in self.words for mora in word.moras]

    @cached_property
    def edges(self) -> list[int]:
        """The mora at which each word starts, then the number of morae."""
        return [0, *accumulate(len(word.moras) for word in self.words)]

    @property
    def punctuation(self) -> set[int]:
        """The morae that follow a punctuation mark."""
        return {edge for word, edge in zip(self.words[:-1], self.edges[1:], strict=False) if word.mark}

    @property
    def questions(self) -> set[int]:
        return {edge for word, edge in zip(self.words, self.edges[1:], strict=True) if "？" in word.mark}

    @property
    def bunsetsu_starts(self) -> list[int]:
        """The morae, the first aside, that start a content word with its function words."""
        pairs = zip(self.words, self.words[1:], self.edges[1:], strict=False)
        return [edge for before, word, edge in pairs if before.mark or starts_bunsetsu(before, word)]

    def with_reading(self, moras: Sequence[str]) -> Sentence:
        """The same words, said as `moras`. Where two spellings have one sound, the analyser's stays."""
        if sounds(self.moras) == sounds(moras):
            return replace(self, choices=())
        merged, words = list(moras), []
        for a, b, size in matching_moras(self.moras, moras):
            merged[b : b + size] = self.moras[a : a + size]
        edges = mapped_edges([word.moras for word in self.words], moras)
        for word, start, stop in zip(self.words, edges, edges[1:], strict=False):
            if said := _particles_as_said(word, merged[start:stop]):
                reread = replace(word, moras=said, accent=min(word.accent, len(said)), devoiced=None)
                words.append(word if said == word.moras else reread)
        return Sentence(tuple(words), reread=tuple(words) != self.words)

    def split_at(self, edges: Collection[int]) -> Sentence:
        """The same sentence with a word boundary at each of these morae, for labels that cut inside a word."""
        words = []
        for word, start in zip(self.words, self.edges, strict=False):
            cuts = [0, *(k for k in range(1, len(word.moras)) if start + k in edges), len(word.moras)]
            if len(cuts) == 2:
                words.append(word)
                continue
            for first, stop in zip(cuts, cuts[1:], strict=False):
                accent = word.accent - first if first < word.accent <= stop else 0
                devoiced = word.devoiced and tuple(k - first for k in word.devoiced if first <= k < stop)
                part = replace(word, moras=word.moras[first:stop], accent=accent, devoiced=devoiced, listed_types=())
                if stop < len(word.moras):
                    part = replace(part, mark="", sign="")
                words.append(replace(part, starts_phrase=True, phrase_accent=accent))
        return Sentence(tuple(words), self.reread)

    @classmethod
    def from_json(cls, record: JsonObject) -> Sentence:
        def words(records: list[JsonObject]) -> tuple[Word, ...]:
            fields = ({k: tuple(v) if isinstance(v, list) else v for k, v in word.items()} for word in records)
            return tuple(Word(**own) for own in fields)  # type: ignore[arg-type]

        choices = tuple(
            Choice(**c | {"readings": tuple(Reading(**r | {"words": words(r["words"])}) for r in c["readings"])})
            for c in record.get("choices", ())
        )
        return cls(words(record["words"]), record["reread"], choices)


def _particles_as_said(word: Word, moras: Sequence[str]) -> tuple[str, ...]:
    """A reading in ordinary kana writes は and へ for the ワ and エ of particles."""
    written = {said: kana for particle, kana, said in ("はハワ", "へヘエ") if particle in word.surface}
    if len(moras) != len(word.moras):
        return tuple(moras)
    return tuple(own if written.get(own) == given else given for own, given in zip(word.moras, moras, strict=True))


def mapped_edges(parts: Sequence[Sequence[str]], moras: Sequence[str]) -> list[int]:
    """Where the parts of one reading start in another reading of the same text, then that reading's length."""
    blocks = matching_moras([mora for part in parts for mora in part], moras)
    anchors = np.array([(0, 0), *((a + k, b + k) for a, b, size in blocks for k in (0, size))])
    return [0, *np.interp(list(accumulate(map(len, parts[:-1]))), *anchors.T).round().astype(int).tolist(), len(moras)]


def matching_moras(first: Sequence[str], second: Sequence[str]) -> Sequence[tuple[int, int, int]]:
    return SequenceMatcher(None, sounds(first), sounds(second), autojunk=False).get_matching_blocks()


def starts_bunsetsu(before: Word, word: Word) -> bool:
    if word.pos in ("助詞", "助動詞") or before.pos == "接頭詞":
        return False
    if word.kind in _DEPENDENT_KINDS:
        # Formal nouns such as こと head a bunsetsu; の, ん and よう do not.
        return (word.pos, word.kind) == ("名詞", "非自立") and word.lemma not in ("の", "ん", "よう", "みたい")
    if before.pos == "名詞" and word.pos == "名詞":
        return before.kind in ("副詞可能", "代名詞", "非自立") or before.subkind == "副詞可能"
    return not (before.kind == "サ変接続" and word.lemma in ("する", "できる", "出来る"))


def is_bound(before: Word, word: Word) -> bool:
    """Whether the word may lean on the one before, even where a writer sets it off."""
    light = before.kind == "サ変接続" and word.pos == "動詞"
    return word.pos in ("助詞", "助動詞") or word.kind in _DEPENDENT_KINDS or before.pos == "接頭詞" or light
