"""Stage 4: the ear, on labelled speech, on real words, and on real sentences that the text model labels."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ...utils.accent.ear import Hearing, Lesson, train_ear
from ...utils.accent.labeller import Labeller, Labelling
from ...utils.dsp.tracks import TrackSettings
from ...utils.errors import InritsuError
from ...utils.japanese.recording import Recording, heard
from ...utils.japanese.sentence import Sentence
from ...utils.learn.ensemble import EnsembleSettings
from ...utils.learn.splits import sample
from ...utils.workflow.job import Job, progress, run_job
from .corpora import degraded_hearing, read_real_sentences, read_speech, read_words, reference
from .train_text import load_text_model


def main(job: Job) -> None:
    settings, seed = job.settings, job.settings["split"]["seed"]
    texts = load_text_model(job.input("best")), load_text_model(job.input("paper"))
    deaf = Labeller(TrackSettings(**settings["features"]), *texts, ())
    taught = [(r, s, lesson._replace(weight=settings["weights"][kind])) for kind, r, s, lesson in _lessons(job, deaf)]
    lessons = [lesson for _, _, lesson in taught]
    for r, sentence, lesson in progress(sample(taught, settings["degraded"], lambda item: item[0].id, seed), "copies"):
        # A copy that can no longer be heard has nothing to teach.
        with suppress(InritsuError):
            lessons.append(lesson._replace(hearing=degraded_hearing(job, deaf.features, r, sentence, "degraded")))
    logging.getLogger("inritsu").warning("training on %d phrases", sum(len(lesson.accents) for lesson in lessons))
    replace(deaf, ears=(train_ear(lessons, EnsembleSettings(**settings["ear"]), seed),)).save(job.output("model"))


def _lessons(job: Job, deaf: Labeller) -> Iterator[tuple[str, Recording, Sentence, Lesson]]:
    for r, sentence, timing, tracks in heard(read_speech(job, "train", limited=False)):
        edges, accents = reference(r.phrases or [])
        certain = Labelling(edges, accents, [1.0] * len(accents), [1.0] * len(accents))
        yield "speech", r, sentence, certain.lesson(sentence, Hearing.of(tracks, timing, sentence.moras), 1.0)
    for r, accent in read_words(job, "train"):
        for _, word, timing, tracks in heard([r]):
            hearing, length = Hearing.of(tracks, timing, word.moras), len(word.moras)
            inside = dict.fromkeys(word.edges[1:-1], False)
            yield "words", r, word, Lesson(hearing, inside, {(0, length): accent}, (r.utterance.speaker, length))
    for r, sentence, timing, tracks in heard(read_real_sentences(job, "train")):
        hearing = Hearing.of(tracks, timing, sentence.moras)
        yield (
            "sentences",
            r,
            sentence,
            deaf.label(sentence, timing.pauses).lesson(sentence, hearing, job.settings["confident"]),
        )


if __name__ == "__main__":
    run_job(main)
