"""Stage 6: the finished labeller on the test recordings, by the calls that `inritsu accent` makes."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ...utils.accent.acoustic_model import Speech
from ...utils.accent.adaptation import adapted_labellers
from ...utils.accent.labeller import Labeller, Labelling
from ...utils.accent.model_file import load_labeller
from ...utils.accent.probes import Homophones, probes
from ...utils.accent.verdict import Check, check_phrases
from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import RATE
from ...utils.japanese.kana import hiragana, mora_of, mora_phones, sounds
from ...utils.japanese.phrases import type_over
from ...utils.japanese.recording import Recording
from ...utils.japanese.sentence import Sentence
from ...utils.learn.splits import generator, sample
from ...utils.verdicts import RIGHT, UNSURE, WRONG
from ...utils.workflow.job import Job, progress
from ..api.accent import prepare
from .answers import new_row
from .corpora import audio_of, read_real_sentences, read_speech, read_words, with_speech
from .rows import AdaptationRow, HomophoneRow, SpeechRow, TypeRow, VerdictRow
from .trials import CERTAIN

_LEAST_MORAS = 3

Corpus = dict[str, Speech]


@dataclass(frozen=True)
class Settings:
    altered: int


def main(job: Job) -> None:
    labeller = load_labeller(job.input("model"))
    write_jsonl(
        job.output("decisions"), [*_labelled(job, labeller), *_words(job, labeller), *_sentences(job, labeller)]
    )


def _corpus(job: Job, labeller: Labeller, recordings: Sequence[Recording]) -> Corpus:
    """With the warnings that the command would give. One that stage 3 refused may pass under those."""
    corpus = {r.id: speech for r, speech in with_speech(recordings)}
    for r in recordings:
        with suppress(InritsuError):
            if labeller.troubles and (speech := corpus.get(r.id)):
                corpus[r.id] = replace(speech, warnings=labeller.troubles.warnings(audio_of(job, r), speech.melody))
            elif r.sentence:
                corpus[r.id] = labeller.listen(audio_of(job, r), r.sentence)
    return corpus


def _variants(
    labeller: Labeller, corpus: Corpus, name: str
) -> tuple[dict[str, dict[str, Labeller]], list[AdaptationRow]]:
    """The labeller for each recording, as shipped and after --adapt, under a suffix for the system's name; and a row
    that says what --adapt did.
    """
    labellers, outcome = [labeller] * len(corpus), "adapted"
    try:
        labellers = adapted_labellers(labeller, list(corpus.values()))
    except InritsuError as error:
        logging.getLogger("inritsu").info("%s not adapted: %s", name, error)
        outcome = f"fell back: {error}"
    notes: list[AdaptationRow] = [{"test": "adaptation", "corpus": name, "outcome": outcome}] if corpus else []
    return {"": dict.fromkeys(corpus, labeller), ", adapted": dict(zip(corpus, labellers, strict=True))}, notes


def _whole_type(labelling: Labelling) -> int:
    return type_over(labelling.as_phrases(), 0, labelling.edges[-1])


def _labelled(job: Job, labeller: Labeller) -> Iterator[AdaptationRow | SpeechRow]:
    """Adaptation hears the test speaker's recordings of all splits, and none of their labels."""
    tests = read_speech(job, "test")
    corpus = {r.id: speech for r, speech in with_speech([*tests, *read_speech(job, "dev"), *read_speech(job, "train")])}
    variants, notes = _variants(labeller, corpus, "the test speaker")
    yield from notes
    systems = {"shipped, text only": (dict.fromkeys(corpus, replace(labeller, acoustic=None)), False)}
    for suffix, own in variants.items():
        systems |= {f"shipped{suffix}": (own, False), f"shipped, audio only{suffix}": (own, True)}
    for r in tests:
        row: SpeechRow = {**new_row(r.id, "test", r.phrases or []), "test": "labelled"}
        if r.id in corpus:
            for name, (own, audio_only) in systems.items():
                speech, sentence = corpus[r.id], corpus[r.id].alignment.sentence
                types = own[r.id].type_chances(
                    sentence.split_at(row["edges"]), row["edges"], speech, audio_only=audio_only
                )
                edges = own[r.id].label(sentence, speech, pauses=row["pauses"], audio_only=audio_only).edges
                row["answers"][name] = {"edges": edges, "accents": [int(chances.argmax()) for chances in types]}
        yield row


def _words(job: Job, labeller: Labeller) -> Iterator[AdaptationRow | TypeRow | HomophoneRow]:
    words = [(r, accent) for r, accent in read_words(job, "test") if r.sentence and len(r.sentence.moras) > 1]
    long = [(r, accent) for r, accent in words if r.sentence and len(r.sentence.moras) >= _LEAST_MORAS]
    corpus, homophones = _corpus(job, labeller, [r for r, _ in words]), Homophones(labeller.text.dictionary)
    variants, notes = _variants(labeller, corpus, "isolated words")
    yield from notes
    altered = {r.id for r, _ in sample(long, job.settings(Settings).altered, lambda word: word[0].id, "altered")}
    for r, accent in progress(long, "words"):
        names = ["text only", "text and audio", *(f"audio only{s}" for s in variants)]
        found = dict.fromkeys([*names, *(TEST_CONDITIONS if r.id in altered else ())], -1)
        if speech := corpus.get(r.id):
            sentence = speech.alignment.sentence
            labellings = [labeller.label(sentence), labeller.label(sentence, speech)]
            labellings += [own[r.id].label(sentence, speech, audio_only=True) for own in variants.values()]
            found |= dict(zip(names, map(_whole_type, labellings), strict=True))
            if r.id in altered:
                for condition, alter in TEST_CONDITIONS.items():
                    audio = alter(audio_of(job, r), generator(r.id)), RATE
                    with suppress(InritsuError):
                        again = prepare(labeller, audio, r.utterance.text, "".join(sentence.moras))
                        found[condition] = _whole_type(labeller.label(again.sentence, again.speech, audio_only=True))
        yield {"test": "word", "id": r.id, "speaker": r.utterance.speaker, "accent": accent, "found": found}
    for r, accent in words:
        if r.sentence:
            other, speech = homophones.of(r.sentence, accent, generator(r.id)), corpus.get(r.id)
            own, theirs = (_verdict(labeller, text, speech) if text else None for text in (r.sentence, other))
            kana = _verdict(
                labeller,
                *_in_kana(job, labeller, r, speech, hiragana(r.utterance.labels.reading or "".join(r.sentence.moras))),
            )
            yield {"test": "homophone", "id": r.id, "own": own, "other": theirs, "kana": kana}


def _in_kana(
    job: Job, labeller: Labeller, r: Recording, speech: Speech | None, kana: str
) -> tuple[Sentence | None, Speech | None]:
    """The recording under a text in hiragana. It is aligned again if that is read with other sounds."""
    try:
        sentence = labeller.text.read(kana)
        if speech and sounds(sentence.moras) != sounds(speech.alignment.sentence.moras):
            speech = labeller.listen(audio_of(job, r), sentence)
    except InritsuError:
        return None, None
    return replace(sentence, choices=()), speech


def _checks(labeller: Labeller, sentence: Sentence | None, speech: Speech | None) -> list[Check]:
    """A text of the same sounds has the same alignment."""
    if not (speech and sentence):
        return []
    return check_phrases(labeller, sentence, replace(speech, alignment=replace(speech.alignment, sentence=sentence)))[1]


def _verdict(labeller: Labeller, sentence: Sentence | None, speech: Speech | None) -> str:
    """On a whole word."""
    verdicts = {check.verdict for check in _checks(labeller, sentence, speech)}
    return next((verdict for verdict in (WRONG, UNSURE, RIGHT) if verdict in verdicts), "refused")


def _in_hiragana(moras: Sequence[str]) -> str:
    """Open JTalk writes a long vowel as ー, and hiragana spell it out."""
    spelt = (
        {"e": "イ", "o": "ウ"}.get(p[-1]) or mora_of(p) if m == "ー" else m
        for m, p in zip(moras, mora_phones(moras), strict=True)
    )
    return hiragana("".join(spelt))


def _spaced_kana(sentence: Sentence) -> str:
    """As a beginner's book would write it, with a space before each bunsetsu."""
    starts = sentence.bunsetsu_starts
    spelt = (_in_hiragana(w.moras) if re.search("[^ぁ-ゖァ-ヺー]", w.surface) else w.surface for w in sentence.words)
    parts = zip(sentence.words, spelt, sentence.edges, strict=False)
    return "".join(" " * (edge in starts) + kana + word.mark for word, kana, edge in parts)


def _sentences(job: Job, labeller: Labeller) -> Iterator[AdaptationRow | TypeRow | VerdictRow]:
    recordings = read_real_sentences(job)["test"]
    corpus = _corpus(job, labeller, recordings)
    variants, notes = _variants(labeller, corpus, "real sentences")
    yield from notes
    for r in progress(recordings, "sentences"):
        speech, sentence = corpus.get(r.id), r.sentence
        if not sentence:
            continue
        pauses = speech.alignment.timing.pauses if speech else sentence.punctuation
        for probe in probes(labeller, sentence, pauses, generator(r.id)):
            found = dict.fromkeys((name + suffix for suffix in variants for name in ("misled", "untouched")), -1)
            if speech:
                for suffix, own in variants.items():
                    misled, untouched = replace(own[r.id], text=probe.text), own[r.id]
                    for name, labelling in (
                        ("misled", misled.label(probe.misled, speech)),
                        ("untouched", untouched.label(sentence, speech)),
                    ):
                        found[name + suffix] = type_over(labelling.as_phrases(), probe.start, probe.stop)
                misread, checks = check_phrases(replace(labeller, text=probe.text), probe.misled, speech)
                verdict = dict(zip(misread.edges, checks, strict=False)).get(probe.start)
                yield {
                    "test": "misled",
                    "id": f"{r.id}/{probe.start}",
                    "verdict": verdict.verdict if verdict else UNSURE,
                }
            yield {"test": "probe", "id": f"{r.id}/{probe.start}", "accent": probe.accent, "found": found}
        read = labeller.label(sentence, pauses=pauses)
        heard = {
            f"audio only{suffix}": own[r.id].type_chances(read.sentence, read.edges, speech, audio_only=True)
            for suffix, own in variants.items()
            if speech
        }
        for k, phrase in enumerate(read.phrases):
            found = {f"audio only{suffix}": -1 for suffix in variants} | {
                n: int(own[k].argmax()) for n, own in heard.items()
            }
            certain = phrase.confidence >= CERTAIN
            yield TypeRow(
                test="phrase", id=f"{r.id}/{phrase.start}", accent=phrase.accent, certain=certain, found=found
            )
        for k, check in enumerate(check_phrases(labeller, sentence, speech)[1] if speech else ()):
            yield {"test": "verdict", "id": f"{r.id}/{k}", "verdict": check.verdict}
        for k, check in enumerate(_checks(labeller, *_in_kana(job, labeller, r, speech, _spaced_kana(sentence)))):
            yield {"test": "kana verdict", "id": f"{r.id}/{k}", "verdict": check.verdict}
