"""Stage 4: the best system's HSMMs and rescorer."""

from __future__ import annotations

from ...utils.dsp.tracks import TrackSettings
from ...utils.english.aligner import AlignSettings
from ...utils.hsmm.train import TrainSettings
from ...utils.learn.ensemble import EnsembleSettings
from ...utils.learn.splits import sample
from ...utils.stress.detector import Detector, train_rescorer
from ...utils.stress.paper.syllable_models import train_syllable_models
from ...utils.workflow.job import Job, run_job
from .corpora import read_tokens, usable


def main(job: Job) -> None:
    settings, seed = job.settings, job.settings["split"]["seed"]
    tokens = usable(read_tokens(job), "train")
    # The HSMMs describe unaltered speech; the rescorer learns what to make of them on altered speech too.
    natural = sample((t for t in tokens if not t.condition), settings["hsmm_words"], lambda token: token.id, seed)
    hsmm = TrainSettings(**settings["hsmm"])
    syllables = train_syllable_models(natural, settings["scheme"], "normalised", hsmm, settings["min_count"])
    rescorer = train_rescorer(syllables, tokens, EnsembleSettings(**settings["rescorer"]), seed)
    detector = Detector(TrackSettings(**settings["features"]), AlignSettings(**settings["align"]), syllables, rescorer)
    detector.save(job.output("model"))


if __name__ == "__main__":
    run_job(main)
