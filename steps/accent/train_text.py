"""Stage 4: one system's language model, on the labelled text. The shipped one also learns from the dictionaries."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ...local import ROOT
from ...local.corpora.kanjium import read_accents
from ...utils.accent.dictionary import Dictionary, Listing
from ...utils.accent.dictionary_phrases import DictionaryPhrase, counter_phrases, varied_phrases
from ...utils.accent.labeller import Labeller
from ...utils.accent.language_model import Labelled
from ...utils.accent.paper.crfs import PaperCrfs, train_crfs
from ...utils.accent.ranking_model import RankingModel
from ...utils.accent.text_training import Corpus, Lesson, Read, TextSettings, train_text_model
from ...utils.dsp.tracks import TrackSettings
from ...utils.formats.arrays import read_arrays, write_arrays
from ...utils.formats.text import numbered_lines
from ...utils.japanese.frontend import analyse_text
from ...utils.japanese.furigana import without_furigana
from ...utils.japanese.phrases import from_symbols, phrase_moras, same_phrases
from ...utils.japanese.word_list import common_words
from ...utils.learn.crf import CrfSettings
from ...utils.learn.ranker import RankerSettings
from ...utils.learn.splits import Splitter, generator, sample
from ...utils.workflow.job import Job, progress
from ..corpus.settings import Resource
from .corpora import LabelledText, read_text, text_splitter

_KIND = "accent text model"


@dataclass(frozen=True)
class Rankers:
    readings: RankerSettings
    boundaries: RankerSettings
    types: RankerSettings
    dictionary_words: int
    dictionary_weight: float
    everyday_weight: float


@dataclass(frozen=True)
class Settings:
    crf: CrfSettings
    # The paper's system has neither.
    text: Rankers | None
    dictionary: Resource | None


def main(job: Job) -> None:
    settings, system = job.settings(Settings), job.wildcards["system"]
    splitter, crf = text_splitter(job), settings.crf
    every = read_text(job.inputs["text"])
    texts = [text for text in every if splitter.of(text.text) == "train"]
    data = [Labelled(text.sentence, text.phrases) for text in texts]
    if settings.text is None:
        # The paper has one labeller.
        write_arrays(
            job.output("model"),
            _KIND,
            {"system": system},
            train_crfs(
                [own for own, text in zip(data, texts, strict=True) if text.corpus == texts[0].corpus], crf
            ).pack(),
        )
        return
    own, listing = settings.text, read_listing(settings.dictionary)
    names = dict.fromkeys(text.corpus for text in texts)
    read = [Read(text.unread, phrase_moras(text.raw)) for text in texts if text.unread]
    model = train_text_model(
        [Corpus(name, [pair for pair, text in zip(data, texts, strict=True) if text.corpus == name]) for name in names],
        everyday_accents(own.everyday_weight),
        [*read, *everyday_readings(own.everyday_weight)],
        Dictionary.of(listing),
        _dictionary_phrases(listing, data, own.dictionary_words, job.splitter),
        TextSettings(crf, own.readings, own.boundaries, own.types, own.dictionary_weight),
        splitter.seed,
    )
    held_out = [text for text in every if splitter.of(text.text) == "dev" and not text.rejoined]
    model = replace(model, source=_best_source(model, held_out), common=common_words(listing))
    header, arrays = model.pack()
    write_arrays(job.output("model"), _KIND, {"system": system, **header}, arrays)


def everyday_readings(weight: float) -> Iterator[Read]:
    """Sentences of our own with the commonest words of two readings, which the corpora have too seldom."""
    for line in _own_lines("everyday_readings.txt") if weight else ():
        yield Read(analyse_text(without_furigana(line)[0]), analyse_text(line).moras, weight)


def everyday_accents(weight: float) -> Iterator[Lesson]:
    """The corpora have few greetings and little conversation, and label what one speaker made of those."""
    for line in _own_lines("everyday_accents.txt") if weight else ():
        text, symbols = line.split("\t")
        phrases = from_symbols(symbols)
        yield Lesson(Labelled(analyse_text(text, "、".join(phrase_moras(phrases))), phrases), weight)


def _own_lines(name: str) -> list[str]:
    return [line for _, line in numbered_lines(ROOT / "conf" / name) if not line.startswith("#")]


def _best_source(model: RankingModel, texts: Sequence[LabelledText]) -> str:
    """The head that gets most phrases of the held-out text wholly right, with each corpus counting alike."""
    sizes = Counter(text.corpus for text in texts for _ in text.raw)

    def accuracy(source: str) -> float:
        labeller = Labeller(TrackSettings(), model.as_source(source))
        found = (len(same_phrases(t.phrases, labeller.label(t.sentence).as_phrases())) / sizes[t.corpus] for t in texts)
        share = sum(found) / max(len(sizes), 1)
        logging.getLogger("inritsu").info("as %s: %.3f of the development phrases are right", source, share)
        return share

    return max(model.sources, key=accuracy)


def _dictionary_phrases(
    listing: Listing, data: Sequence[Labelled], count: int, splitter: Splitter
) -> list[DictionaryPhrase]:
    """The words of the sentences, which are the common ones, twice; and so many others. Never a test spelling."""
    common = {word.lemma for sentence, _ in data for word in sentence.words}
    allowed = [entry for entry in listing if splitter.of(entry[0]) != "test"]
    others = sample((entry for entry in allowed if entry[0] not in common), count, str, splitter.seed)
    entries, rng = 2 * [entry for entry in allowed if entry[0] in common] + others, generator(splitter.seed)
    words = [phrase for entry in progress(entries, "words") for phrase in varied_phrases(*entry, listing[entry], rng)]
    return [*words, *counter_phrases(rng)] if listing else []


def read_listing(source: Resource | None) -> Listing:
    return read_accents(source.path) if source else {}


def load_paper_crfs(path: Path) -> PaperCrfs:
    return PaperCrfs.unpack(read_arrays(path, _KIND)[1])


def load_text_model(path: Path) -> RankingModel:
    return RankingModel.unpack(*read_arrays(path, _KIND))
