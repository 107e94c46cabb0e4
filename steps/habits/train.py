"""Stage 4: rate-normalised syllable models of the native speakers."""

from __future__ import annotations

from ...utils.dsp.tracks import TrackSettings
from ...utils.english.aligner import AlignSettings
from ...utils.habits.model import HabitsModel
from ...utils.habits.vowel_models import train_vowel_models
from ...utils.workflow.job import Job, run_job
from ..stress.corpora import read_tokens, usable


def main(job: Job) -> None:
    s = job.settings
    vowels = train_vowel_models(usable(read_tokens(job), "train"))
    front = TrackSettings(**s["features"]), AlignSettings(**s["align"])
    HabitsModel(*front, vowels, s["min_words"], s["bootstrap"]).save(job.output("model"))


if __name__ == "__main__":
    run_job(main)
