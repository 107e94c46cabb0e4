"""Stage 6: the finished labeller on the test data, by the calls that `inritsu accent` makes."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...utils.accent.adaptation import adapted_labellers
from ...utils.accent.ear import Hearing
from ...utils.accent.labeller import Labeller, Labelling
from ...utils.accent.probes import probes
from ...utils.dsp.degrade import TEST_CONDITIONS
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.japanese.recording import Recording, heard
from ...utils.japanese.sentence import Sentence
from ...utils.learn.splits import generator, sample
from ...utils.workflow.job import Job, progress, run_job
from .answers import Row, new_row
from .corpora import degraded_hearing, read_real_sentences, read_speech, read_words

_LEAST_MORAS = 3

Heard = dict[str, tuple[Sentence, Hearing]]


def main(job: Job) -> None:
    labeller = Labeller.load(job.input("model"))
    write_jsonl(
        job.output("decisions"), [*_labelled(job, labeller), *_words(job, labeller), *_real_sentences(job, labeller)]
    )


def _hear(recordings: Sequence[Recording]) -> Heard:
    return {
        r.id: (sentence, Hearing.of(tracks, timing, sentence.moras))
        for r, sentence, timing, tracks in heard(recordings)
    }


def _variants(labeller: Labeller, corpus: Heard, *, audio_only: bool = False) -> dict[str, dict[str, Labeller]]:
    """The labeller for each recording, as shipped and after --adapt, under a suffix for the system's name."""
    variants = {"": dict.fromkeys(corpus, labeller)}
    try:
        variants[", adapted"] = dict(
            zip(corpus, adapted_labellers(labeller, list(corpus.values()), audio_only=audio_only), strict=True)
        )
    except InritsuError as error:
        logging.getLogger("inritsu").info("not adapted: %s", error)
    return variants


def _type_of(labelling: Labelling, start: int, stop: int) -> int:
    """The type that a labelling amounts to over these morae, or -1 if it has two nuclei there."""
    nuclei = [
        edge + accent - start
        for edge, accent in zip(labelling.edges, labelling.accents, strict=False)
        if accent and start < edge + accent < stop
    ]
    return -1 if len(nuclei) > 1 else sum(nuclei)


def _labelled(job: Job, labeller: Labeller) -> Iterator[Row]:
    """Adaptation hears the test speaker's recordings of all splits, and none of their labels."""
    tests = read_speech(job, "test")
    corpus = _hear([*tests, *read_speech(job, "dev"), *read_speech(job, "train")])
    modes = {
        ("shipped", False): _variants(labeller, corpus),
        ("shipped, audio only", True): _variants(labeller, corpus, audio_only=True),
    }
    for r in tests:
        row = {**new_row(r.id, "test", r.phrases or []), "test": "labelled"}
        for (name, audio_only), variants in modes.items() if r.id in corpus else ():
            sentence, hearing = corpus[r.id]
            for suffix, own in variants.items():
                types = own[r.id].type_probabilities(
                    sentence.split_at(row["edges"]), row["edges"], hearing, audio_only=audio_only
                )
                edges = own[r.id].label(sentence, row["pauses"], hearing, audio_only=audio_only).edges
                row["answers"][name + suffix] = {
                    "edges": edges,
                    "accents": [int(chances.argmax()) for chances in types],
                }
        yield row


def _words(job: Job, labeller: Labeller) -> Iterator[Row]:
    words = [
        (r, accent) for r, accent in read_words(job, "test") if r.sentence and len(r.sentence.moras) >= _LEAST_MORAS
    ]
    corpus = _hear([r for r, _ in words])
    variants = _variants(labeller, corpus, audio_only=True)
    altered = {r.id for r, _ in sample(words, job.settings["altered"], lambda word: word[0].id, "altered")}
    for r, accent in progress(words, "words"):
        found = dict.fromkeys(
            [
                "text only",
                "text and audio",
                *(f"audio only{s}" for s in variants),
                *(TEST_CONDITIONS if r.id in altered else ()),
            ],
            -1,
        )
        if r.id in corpus:
            sentence, hearing = corpus[r.id]
            labellings = {
                "text only": labeller.label(sentence, ()),
                "text and audio": labeller.label(sentence, hearing.pauses, hearing),
            }
            labellings |= {
                f"audio only{s}": own[r.id].label(sentence, hearing.pauses, hearing, audio_only=True)
                for s, own in variants.items()
            }
            for condition in TEST_CONDITIONS if r.id in altered else ():
                with suppress(InritsuError):
                    hearing = degraded_hearing(job, labeller.features, r, sentence, condition)
                    labellings[condition] = labeller.label(sentence, hearing.pauses, hearing, audio_only=True)
            found |= {name: _type_of(labelling, 0, len(sentence.moras)) for name, labelling in labellings.items()}
        yield {"test": "word", "id": r.id, "speaker": r.utterance.speaker, "accent": accent, "found": found}


def _real_sentences(job: Job, labeller: Labeller) -> Iterator[Row]:
    recordings = read_real_sentences(job, "test")
    corpus = _hear(recordings)
    variants = _variants(labeller, corpus)
    for r in recordings:
        sentence, hearing = corpus.get(r.id, (r.sentence, None))
        pauses = hearing.pauses if hearing else sentence.punctuation if sentence else ()
        for probe in probes(labeller, sentence, pauses, generator(r.id)) if sentence else ():
            found = {}
            for suffix, own in variants.items():
                for name, text in (("misled", probe.misled), ("untouched", sentence)):
                    found[name + suffix] = (
                        _type_of(own[r.id].label(text, pauses, hearing), probe.start, probe.stop)
                        if hearing and text
                        else -1
                    )
            phrase = "".join(probe.misled.moras[probe.start : probe.stop])
            yield {
                "test": "probe",
                "id": f"{r.id}/{probe.start}",
                "phrase": phrase,
                "accent": probe.accent,
                "wrong": probe.wrong,
                "found": found,
            }


if __name__ == "__main__":
    run_job(main)
