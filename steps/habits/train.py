"""Stage 4: rate-normalised syllable models of the native speakers."""

from __future__ import annotations

from ...utils.dsp.tracks import TrackSettings
from ...utils.english.aligner import AlignSettings
from ...utils.habits.model import HabitsModel
from ...utils.hsmm.train import TrainSettings
from ...utils.learn.splits import sample
from ...utils.stress.syllable_models import train_syllable_models
from ...utils.workflow.job import Job, run_job
from ..stress.corpora import read_tokens, usable


def main(job: Job) -> None:
    s = job.settings
    tokens = sample(usable(read_tokens(job), "train"), s["hsmm_words"], lambda token: token.id, s["split"]["seed"])
    syllables = train_syllable_models(tokens, "pos", "normalised", TrainSettings(**s["hsmm"]), min_count=10)
    front = TrackSettings(**s["features"]), AlignSettings(**s["align"])
    HabitsModel(*front, syllables, s["min_words"], s["bootstrap"]).save(job.output("model"))


if __name__ == "__main__":
    run_job(main)
