"""Stage 4: phone HMMs from a flat start on the natives, or, given a model, its adaptation to good learners."""

from __future__ import annotations

from dataclasses import dataclass

from ...utils.english.alignment.aligner import AlignSettings, warp_for_pitch
from ...utils.english.alignment.speech import Speech
from ...utils.errors import InritsuError
from ...utils.gop.cases import Case, some
from ...utils.gop.paper.phone_hmms import PhoneHmms, Transcribed, adapt, train_phone_hmms
from ...utils.gop.paper.phone_set import with_schwa
from ...utils.workflow.job import Job, progress
from ..corpus.english import lexicon_of
from .corpora import from_each_corpus, read_splits


@dataclass(frozen=True)
class HmmSettings:
    utterances: int
    flat_utterances: int
    flat_passes: int
    mixtures: int
    adapt_accuracy: float
    adapt_utterances: int
    prior_frames: float


@dataclass(frozen=True)
class Settings:
    align: AlignSettings
    hmm: HmmSettings


def main(job: Job) -> None:
    train, hmm, seed = read_splits(job)["train"], job.settings(Settings).hmm, job.seed
    if "model" in job.inputs:
        good = (
            case
            for case in train.learners
            if case.truth.ratings and case.truth.ratings.sentence["accuracy"] >= hmm.adapt_accuracy
        )
        data = _transcribed(
            job, some(good, hmm.adapt_utterances, seed), "a learner rated at gop.hmm.adapt_accuracy or more"
        )
        model = adapt(PhoneHmms.load(job.input("model")), data, hmm.prior_frames)
    else:
        data = _transcribed(job, from_each_corpus(train.natives, hmm.utterances, seed), "a speaker of gop.natives")
        model = train_phone_hmms(data, hmm.mixtures, hmm.flat_utterances, hmm.flat_passes)
    model.save(job.output("model"))


def _transcribed(job: Job, cases: list[Case], wanted: str) -> list[Transcribed]:
    lexicon, align, data = lexicon_of(job), job.settings(Settings).align, []
    for case in progress(cases, "cepstra"):
        if tracks := case.recording.tracks:
            speech = Speech(case.samples(job.allow_commands), *tracks.speech_seconds)
            warp = 1.0 if job.wildcards.get("hmms") == "own" else warp_for_pitch(tracks.median_f0, align)
            data.append(Transcribed(speech.features(warp), with_schwa(case.rated_entries(lexicon))))
    if not data:
        raise InritsuError(
            "no_training_data", f"no training recording is by {wanted}. Add some, or change that setting."
        )
    return data
