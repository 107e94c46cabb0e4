"""Stage 6: the finished labeller on raw text, by the calls that `inritsu accent` makes, beside Open JTalk alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...utils.accent.dictionary_phrases import DictionaryPhrase, conjugated_phrases, word_phrase
from ...utils.accent.labeller import Labeller
from ...utils.accent.model_file import load_labeller
from ...utils.accent.ranking_model import RankingModel
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.intervals import label_phone
from ...utils.japanese.hts_labels import phrases_of_labels
from ...utils.japanese.kana import PAUSES, on_syllable_head, sounds
from ...utils.japanese.libraries import openjtalk
from ...utils.japanese.phrases import Phrase, from_symbols, phrase_moras, same_phrases, type_over
from ...utils.japanese.readings import nearest_picks
from ...utils.learn.choice import softmax
from ...utils.learn.splits import generator, sample
from ...utils.workflow.job import Job, progress
from ..api.accent import SURE_READING, AccentResult, labelled, prepare
from ..corpus.settings import Resource
from .corpora import LabelledText, read_text, text_splitter
from .rows import ConjugationRow, DictionaryRow, RawTextRow, ReadWord
from .train_text import read_listing

_FORMS_OF_A_WORD = 12


@dataclass(frozen=True)
class Settings:
    dictionary: Resource | None
    dictionary_words: int


def main(job: Job) -> None:
    labeller, splitter = load_labeller(job.input("model")), text_splitter(job)
    texts = [
        ("test", text)
        for text in read_text(job.inputs["text"])
        if splitter.of(text.text) == "test" and not text.rejoined
    ]
    texts += [("other", text) for text in read_text(job.inputs.get("other_text", []))]
    rows = [_sentence(labeller, split, text) for split, text in progress(texts, "sentences")]
    write_jsonl(job.output("decisions"), [*rows, *_dictionary_words(job, labeller)])


def _read(labeller: Labeller, text: str) -> AccentResult | None:
    try:
        return labelled(labeller, prepare(labeller, None, text, None))
    except InritsuError:
        return None


def _open_jtalks_labels(text: str) -> list[str]:
    return openjtalk().extract_fullcontext(text, iu_pronunciation="YuuBase")


def _sentence(labeller: Labeller, split: str, text: LabelledText) -> RawTextRow:
    result, theirs = _read(labeller, text.plain), _open_jtalks_labels(text.plain)
    found = _phrases(result)
    systems = {"shipped": found, "Open JTalk": phrases_of_labels(theirs)}
    right = {k for _, k in same_phrases(text.phrases, found)}
    same_reading = sounds(phrase_moras(found)) == sounds(phrase_moras(systems["Open JTalk"]))
    exact = {
        name + suffix: [k for k, _ in same_phrases(labels, phrases)]
        for suffix, labels in (("", text.phrases), (", raw labels", text.raw))
        for name, phrases in systems.items()
    }
    exact |= {
        f"{name}, by syllable": [k for k, _ in same_phrases(_by_syllable(text.phrases), _by_syllable(phrases))]
        for name, phrases in systems.items()
    }
    others = {"shipped, with furigana": _read(labeller, text.text)} if text.text != text.plain else {}
    if isinstance(labeller.text, RankingModel) and text.corpus in labeller.text.sources:
        others["shipped, own source"] = _read(replace(labeller, text=labeller.text.as_source(text.corpus)), text.plain)
    return {
        "test": "sentence",
        "id": text.id,
        "split": split,
        "corpus": text.corpus,
        "phrases": len(text.raw),
        "exact": exact
        | {name: [k for k, _ in same_phrases(text.phrases, _phrases(own))] for name, own in others.items()},
        "found": [{"right": k in right, "flagged": p.doubtful} for k, p in enumerate(result.phrases if result else ())],
        "same_phones": _phones(result.hts_labels()) == _phones(theirs) if result and same_reading else None,
        "readings": list(_readings(labeller, text)),
    }


def _phrases(result: AccentResult | None) -> list[Phrase]:
    return from_symbols(result.symbols) if result else []


def _by_syllable(phrases: Sequence[Phrase]) -> list[Phrase]:
    return [replace(phrase, accent=on_syllable_head(phrase.accent, phrase.moras)) for phrase in phrases]


def _readings(labeller: Labeller, text: LabelledText) -> Iterator[ReadWord]:
    if text.unread:
        weighed = labeller.text.weighed(text.unread)
        for choice, pick in zip(weighed.choices, nearest_picks(weighed, phrase_moras(text.raw)), strict=True):
            chances = softmax(np.array([reading.score for reading in choice.readings]))
            yield {
                "right": int(chances.argmax()) == pick,
                "flagged": bool(chances.max() < SURE_READING),
                "theirs": not pick,
            }


def _phones(labels: Sequence[str]) -> list[str]:
    return [phone for phone in map(label_phone, labels) if phone not in PAUSES]


def _dictionary_words(job: Job, labeller: Labeller) -> Iterator[DictionaryRow | ConjugationRow]:
    """Test spellings that the analyser reads as the dictionary does. Any listed type is right."""
    settings = job.settings(Settings)
    listing, splitter = read_listing(settings.dictionary), job.splitter
    tested = (entry for entry in listing if splitter.of(entry[0]) == "test")
    for spelling, reading in progress(sample(tested, settings.dictionary_words, str, splitter.seed), "words"):
        unlisted = replace(labeller.text, dictionary=labeller.text.dictionary.without({spelling}))
        systems, types = {"shipped": labeller}, listing[spelling, reading]
        for ending in ("", "が"):
            if (phrase := word_phrase(spelling, reading, types, ending)) and not phrase.sentence.reread:
                right = _right(systems | {"shipped, unlisted": replace(labeller, text=unlisted)}, phrase)
                yield {"test": "dictionary", "id": f"{spelling}{ending} {reading}", "ending": ending, "right": right}
        if plain := word_phrase(spelling, reading, types):
            for form in islice(conjugated_phrases(plain, reading, types, generator(spelling)), _FORMS_OF_A_WORD):
                if not form.sentence.reread:
                    yield {"test": "conjugation", "id": f"{form.text} {reading}", "right": _right(systems, form)}


def _right(labellers: dict[str, Labeller], phrase: DictionaryPhrase) -> dict[str, bool]:
    """Whether each, and Open JTalk, gives the phrase its sounds and one of its types."""
    systems = {name: _phrases(_read(own, phrase.text)) for name, own in labellers.items()}
    systems["Open JTalk"] = phrases_of_labels(_open_jtalks_labels(phrase.text))
    said = sounds(phrase.sentence.moras)
    return {
        name: sounds(phrase_moras(found)) == said and type_over(found, 0, len(said)) in phrase.accents
        for name, found in systems.items()
    }
