"""Stage 6: the finished labeller on the test recordings, by the calls that `inritsu accent` makes."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ...utils.accent.acoustic_model import Speech
from ...utils.accent.adaptation import adapted_labellers
from ...utils.accent.labeller import Labeller, Labelling
from ...utils.accent.model_file import load_labeller
from ...utils.accent.probes import Homophones, probes
from ...utils.accent.verdict import check_phrases
from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import RATE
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


def _corpus(recordings: Sequence[Recording]) -> Corpus:
    return {r.id: speech for r, speech in with_speech(recordings)}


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
    corpus = _corpus([*tests, *read_speech(job, "dev"), *read_speech(job, "train")])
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
    corpus, homophones = _corpus([r for r, _ in words]), Homophones(labeller.text.dictionary)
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
            other = homophones.of(r.sentence, accent, generator(r.id))
            verdicts = [_verdict(labeller, text, corpus.get(r.id)) if text else None for text in (r.sentence, other)]
            yield {"test": "homophone", "id": r.id, "own": verdicts[0], "other": verdicts[1]}


def _verdict(labeller: Labeller, sentence: Sentence, speech: Speech | None) -> str:
    """On a whole word. A homophone has the same phones, and so the same alignment."""
    if not speech:
        return "refused"
    speech = replace(speech, alignment=replace(speech.alignment, sentence=sentence))
    verdicts = {check.verdict for check in check_phrases(labeller, sentence, speech)[1]}
    return next(verdict for verdict in (WRONG, UNSURE, RIGHT) if verdict in verdicts)


def _sentences(job: Job, labeller: Labeller) -> Iterator[AdaptationRow | TypeRow | VerdictRow]:
    recordings = read_real_sentences(job)["test"]
    corpus = _corpus(recordings)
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
