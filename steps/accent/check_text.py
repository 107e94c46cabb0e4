"""Stage 6: the finished labeller on raw text, by the calls that `inritsu accent` makes, beside Open JTalk alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from ...utils.accent.dictionary_phrases import word_phrase
from ...utils.accent.labeller import Labeller
from ...utils.accent.model_file import load_labeller
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.intervals import label_phone
from ...utils.japanese.hts_labels import phrases_of_labels
from ...utils.japanese.kana import PAUSES, sounds
from ...utils.japanese.libraries import openjtalk
from ...utils.japanese.phrases import Phrase, from_symbols, phrase_moras, type_over
from ...utils.learn.splits import sample
from ...utils.workflow.job import Job, progress
from ..api.accent import AccentResult, labelled, prepare
from ..corpus.settings import Resource
from .corpora import LabelledText, read_text, text_splitter
from .rows import DictionaryRow, RawTextRow
from .train_text import read_listing


@dataclass(frozen=True)
class Settings:
    dictionary: Resource | None
    dictionary_words: int


def main(job: Job) -> None:
    labeller, splitter = load_labeller(job.input("model")), text_splitter(job)
    texts = [("test", text) for text in read_text(job.inputs["text"]) if splitter.of(text.text) == "test"]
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
    result, theirs = _read(labeller, text.text), _open_jtalks_labels(text.text)
    found = from_symbols(result.symbols) if result else []
    systems = {"shipped": found, "Open JTalk": phrases_of_labels(theirs)}
    right = {k for _, k in _same_phrases(text.phrases, found)}
    same_reading = sounds(phrase_moras(found)) == sounds(phrase_moras(systems["Open JTalk"]))
    return {
        "test": "sentence",
        "id": text.id,
        "split": split,
        "phrases": len(text.raw),
        "exact": {
            name + suffix: [k for k, _ in _same_phrases(labels, phrases)]
            for suffix, labels in (("", text.phrases), (", raw labels", text.raw))
            for name, phrases in systems.items()
        },
        "found": [{"right": k in right, "flagged": p.doubtful} for k, p in enumerate(result.phrases if result else ())],
        "same_phones": _phones(result.hts_labels()) == _phones(theirs) if result and same_reading else None,
    }


def _phones(labels: Sequence[str]) -> list[str]:
    return [phone for phone in map(label_phone, labels) if phone not in PAUSES]


def _same_phrases(manual: Sequence[Phrase], found: Sequence[Phrase]) -> list[tuple[int, int]]:
    """The numbers of the phrases that have the same sounds, and so the same ends, and the same type in both."""

    def keys(phrases: Sequence[Phrase]) -> list[tuple[object, ...]]:
        return [(*sounds(phrase.moras), phrase.accent) for phrase in phrases]

    blocks = SequenceMatcher(None, keys(manual), keys(found), autojunk=False).get_matching_blocks()
    return [(a + k, b + k) for a, b, size in blocks for k in range(size)]


def _dictionary_words(job: Job, labeller: Labeller) -> Iterator[DictionaryRow]:
    """Test spellings that the analyser reads as the dictionary does. Any listed type is right."""
    settings = job.settings(Settings)
    listing, splitter = read_listing(settings.dictionary), job.splitter
    tested = (entry for entry in listing if splitter.of(entry[0]) == "test")
    for spelling, reading in progress(sample(tested, settings.dictionary_words, str, splitter.seed), "words"):
        unlisted = replace(labeller.text, dictionary=labeller.text.dictionary.without({spelling}))
        for ending in ("", "が"):
            phrase = word_phrase(spelling, reading, listing[spelling, reading], ending)
            if not phrase or phrase.sentence.reread:
                continue
            results = {"shipped": labeller, "shipped, unlisted": replace(labeller, text=unlisted)}
            systems = {
                name: from_symbols(result.symbols) if (result := _read(own, spelling + ending)) else []
                for name, own in results.items()
            }
            systems["Open JTalk"] = phrases_of_labels(_open_jtalks_labels(spelling + ending))
            said = sounds(phrase.sentence.moras)
            right = {
                name: sounds(phrase_moras(found)) == said and type_over(found, 0, len(said)) in phrase.accents
                for name, found in systems.items()
            }
            yield {"test": "dictionary", "id": f"{spelling}{ending} {reading}", "ending": ending, "right": right}
