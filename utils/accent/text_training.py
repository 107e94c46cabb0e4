"""Training the shipped language model on labelled sentences and on phrases from the dictionaries."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..japanese.kana import on_syllable_head
from ..japanese.phrases import Phrase, pause_edges, phrase_edges
from ..japanese.readings import nearest_picks
from ..japanese.sentence import Sentence
from ..learn.crf import Crf, CrfSettings, train_crf
from ..learn.ranker import Example, RankerSettings
from ..learn.splits import fraction
from .boundary_features import boundary_features, plain_boundary_features
from .dictionary import Dictionary
from .dictionary_phrases import DictionaryPhrase
from .language_model import Labelled, word_spans
from .ranking_model import ALL_SOURCES, RankingModel
from .reading_features import reading_features
from .type_features import type_features

# For this share of the dictionary's phrases the entry itself is hidden, as it is for a word that no dictionary has.
_HIDDEN_SHARE = 0.25


@dataclass(frozen=True)
class TextSettings:
    plain: CrfSettings
    readings: RankerSettings
    boundaries: RankerSettings
    types: RankerSettings
    # What a phrase from the dictionary counts for, where one from a sentence counts 1.
    dictionary_weight: float


class Read(NamedTuple):
    """A sentence as the analyser alone reads it, with its choices open, and how it is really read."""

    sentence: Sentence
    moras: Sequence[str]
    weight: float = 1.0


class Corpus(NamedTuple):
    name: str
    labelled: Sequence[Labelled]


class Lesson(NamedTuple):
    labelled: Labelled
    # As in `Example`.
    weight: float = 1.0
    head: int = 0


def train_text_model(
    corpora: Sequence[Corpus],
    everyday: Iterable[Lesson],
    read: Iterable[Read],
    dictionary: Dictionary,
    phrases: Sequence[DictionaryPhrase],
    settings: TextSettings,
    seed: int,
) -> RankingModel:
    """With several corpora, each gets a head of its own."""
    from ..learn.ranker_network import train_ranker

    sources = (ALL_SOURCES, *(corpus.name for corpus in corpora if len(corpora) > 1))
    data = [Lesson(own, head=head % len(sources)) for head, corpus in enumerate(corpora, 1) for own in corpus.labelled]
    data += everyday
    taught = [
        (p, dictionary.without({p.spelling}) if fraction("hidden", p.spelling) < _HIDDEN_SHARE else dictionary)
        for p in phrases
    ]
    readings, weight = list(reading_examples(read)), settings.dictionary_weight
    return RankingModel(
        dictionary,
        _train_plain(corpora[0].labelled, settings.plain),
        train_ranker(gap_examples(data, dictionary, taught, weight), settings.boundaries, len(sources), seed),
        train_ranker(type_examples(data, dictionary, taught, weight), settings.types, len(sources), seed),
        train_ranker(readings, settings.readings, 1, seed) if readings else None,
        sources,
    )


def _pauses(sentence: Sentence, phrases: Sequence[Phrase]) -> set[int]:
    """Text alone has no pauses but its punctuation, so half of the sentences are learnt without theirs."""
    return sentence.punctuation | (pause_edges(phrases) if fraction("pauses", *sentence.moras) < 0.5 else set())


def _train_plain(data: Sequence[Labelled], settings: CrfSettings) -> Crf:
    usable = [(sentence, phrases) for sentence, phrases in data if len(sentence.words) > 1]
    gaps = [plain_boundary_features(sentence, _pauses(sentence, phrases)) for sentence, phrases in usable]
    cuts = [[int(edge in phrase_edges(phrases)) for edge in sentence.edges[1:-1]] for sentence, phrases in usable]
    return train_crf(gaps, cuts, 2, settings)


def gap_examples(
    data: Sequence[Lesson],
    dictionary: Dictionary,
    taught: Sequence[tuple[DictionaryPhrase, Dictionary]],
    weight: float,
) -> Iterator[Example]:
    for (sentence, phrases), own_weight, head in data:
        pauses, edges = _pauses(sentence, phrases), phrase_edges(phrases)
        for edge, row in zip(sentence.edges[1:-1], boundary_features(sentence, pauses, dictionary), strict=True):
            yield Example([[], row], [int(edge in edges)], own_weight, head)
    for phrase, own in taught:
        if not own.hidden:
            yield from (Example([[], row], [0], weight) for row in boundary_features(phrase.sentence, (), own))


def type_examples(
    data: Sequence[Lesson],
    dictionary: Dictionary,
    taught: Sequence[tuple[DictionaryPhrase, Dictionary]],
    weight: float,
) -> Iterator[Example]:
    for (sentence, phrases), own_weight, head in data:
        edges = phrase_edges(phrases)
        sentence = sentence.split_at(edges)
        for phrase, span in zip(phrases, word_spans(sentence, edges), strict=True):
            accent = on_syllable_head(phrase.accent, phrase.moras)
            yield Example(type_features(sentence, *span, dictionary), [accent], own_weight, head)
    for taught_phrase, own in taught:
        before, words = taught_phrase.preceding, taught_phrase.preceding + taught_phrase.sentence.words
        rows = type_features(Sentence(words + taught_phrase.following), len(before), len(words), own)
        yield Example(rows, taught_phrase.accents, weight)


def reading_examples(read: Iterable[Read]) -> Iterator[Example]:
    for sentence, moras, weight in read:
        for choice, pick in zip(sentence.choices, nearest_picks(sentence, moras), strict=True):
            if not choice.fixed:
                yield Example(reading_features(sentence, choice), [pick], weight)
