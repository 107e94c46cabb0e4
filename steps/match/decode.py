"""Stage 5: every judge's evidence on every pair."""

from __future__ import annotations

from contextlib import suppress
from functools import cache

import numpy as np

from ...utils.english.lexicon.expectation import expected_words
from ...utils.english.text.tokens import WrittenWord
from ...utils.errors import InritsuError
from ...utils.formats.text import read_json
from ...utils.match.judge import agreement
from ...utils.match.paper.dp import Take, distances
from ...utils.stress.paper.syllable_models import SyllableModels
from ...utils.stress.verdict import Stress
from ...utils.workflow.job import Job, progress
from ..api.reading import listener_for
from ..corpus.english import lexicon_of
from ..corpus.recordings import samples_of
from ..stress.corpora import Roles, expected_in, own_detector
from .records import PairRecord, places, read_pairs, read_takes, word_samples, write_pairs


def main(job: Job) -> None:
    pairs, recordings = read_pairs(job.input("pairs")), read_takes(job.input("pairs"))
    variances, detector = np.array(read_json(job.input("variances"))), own_detector(job, job.input("detector"))
    paper = dict(zip(job.settings(Roles).words, map(SyllableModels.load, job.inputs["paper"]), strict=True))
    listener, lexicon = listener_for(detector.features), lexicon_of(job)

    @cache
    def stress_of(name: str, position: int, cut: bool) -> Stress | None:
        """As the command hears it, but a training speaker is heard by the member that never learnt that voice."""
        recording = recordings[name]
        word, place = recording.words[position], 0 if cut else position
        samples = word_samples(job, recording, position) if cut else samples_of(job, recording)
        entries = expected_words(lexicon, [WrittenWord(word.word)]) if cut else expected_in(lexicon, recording)
        with suppress(InritsuError):
            reading, _ = listener.follow(listener.hear(samples), entries, {place: len(word.syllables)})
            stresses = detector.stresses(reading, recording.utterance.speaker)
            return {reading.positions[index]: stress for index, stress in stresses.items()}.get(place)
        return None

    def agreement_of(pair: PairRecord, *, cut: bool) -> float | None:
        first, second = (stress_of(name, k, cut and len(recordings[name].words) > 1) for name, k in pair.takes)
        return (
            agreement(first.probabilities, second.probabilities)
            if first and second and len(first.probabilities) == len(second.probabilities)
            else None
        )

    for pair in progress(pairs, "pairs"):
        # As in the paper, the HMMs are those of the speaker of the model take, where that speaker has any.
        pair.own_hmms = pair.model_corpus in paper
        models = paper.get(pair.model_corpus) or next(iter(paper.values()))
        if takes := places(pair, recordings):
            first, second = (Take.of(*place) for place in takes)
            pair.distances, pair.agreement = distances(first, second, variances), agreement_of(pair, cut=False)
            if pair.split == "dev" and any(len(words) > 1 for _, words, _ in takes):
                pair.cut_agreement = agreement_of(pair, cut=True)
            with suppress(InritsuError):
                found = {int(models.hypotheses(models.frames(*place)).scores().argmax()) for place in takes}
                pair.verdicts["hmm"] = len(found) == 1
    write_pairs(job.output("scores"), pairs)
