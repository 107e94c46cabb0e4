"""Stage 4: the ear, on labelled speech, on real words, and on real sentences that the text model labels."""

from __future__ import annotations

import logging
from dataclasses import replace

from ...utils.accent.ear import Hearing, Lesson, train_ear
from ...utils.accent.labeller import Labeller, Labelling
from ...utils.dsp.tracks import TrackSettings
from ...utils.japanese.recording import heard
from ...utils.learn.ensemble import EnsembleSettings
from ...utils.workflow.job import Job, run_job
from .corpora import read_real_sentences, read_speech, read_words, reference
from .train_text import load_text_model


def main(job: Job) -> None:
    settings = job.settings
    deaf = Labeller(
        TrackSettings(**settings["features"]),
        load_text_model(job.input("best")),
        load_text_model(job.input("paper")),
        (),
    )
    lessons = []
    for r, sentence, timing, tracks in heard(read_speech(job, "train", limited=False)):
        edges, accents = reference(r.phrases or [])
        certain = Labelling(edges, accents, [1.0] * len(accents), [1.0] * len(accents))
        lessons.append(certain.lesson(sentence, Hearing.of(tracks, timing, sentence.moras), 1.0))
    for r, accent in read_words(job, "train"):
        for _, word, timing, tracks in heard([r]):
            inside, length = dict.fromkeys(word.edges[1:-1], False), len(word.moras)
            lessons.append(
                Lesson(
                    Hearing.of(tracks, timing, word.moras), inside, {(0, length): accent}, (r.utterance.speaker, length)
                )
            )
    for _, sentence, timing, tracks in heard(read_real_sentences(job, "train")):
        guess = deaf.label(sentence, timing.pauses)
        lessons.append(guess.lesson(sentence, Hearing.of(tracks, timing, sentence.moras), settings["confident"]))
    logging.getLogger("inritsu").warning("training on %d phrases", sum(len(lesson.accents) for lesson in lessons))
    ear = train_ear(lessons, EnsembleSettings(**settings["ear"]), settings["split"]["seed"])
    replace(deaf, ears=(ear,)).save(job.output("model"))


if __name__ == "__main__":
    run_job(main)
