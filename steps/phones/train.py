"""Stage 4: fine-tune the encoder and train its head."""

from __future__ import annotations

import logging
from dataclasses import asdict, dataclass

from threadpoolctl import threadpool_limits

from ...utils.dsp.augment import Augmentation
from ...utils.errors import InritsuError
from ...utils.formats.arrays import write_arrays
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.locate import file_stamp
from ...utils.hub import Pretrained
from ...utils.learn.splits import generator
from ...utils.phones.batches import Batcher, Source, Variation, like_lengths, pieces, plain_batch
from ...utils.phones.clips import read_clips
from ...utils.phones.network import NetworkSettings, Trainer
from ...utils.phones.training import Checkpoint, Schedule, train
from ...utils.workflow.code import code_digest
from ...utils.workflow.config import digest
from ...utils.workflow.job import Job
from ..corpus.surroundings import read_surroundings
from .download import encoder_folder

WEIGHTS_KIND = "phones model's weights"


@dataclass(frozen=True)
class Settings:
    encoder: Pretrained
    network: NetworkSettings
    training: Schedule
    variation: Variation
    augmentation: Augmentation
    # One for each archive of training speech.
    weights: list[float]


def main(job: Job) -> None:
    settings, output = job.settings(Settings), job.output("weights")
    sources = [Source(read_clips(path), w) for path, w in zip(job.inputs["speech"], settings.weights, strict=True)]
    speakers = sorted({clip.speaker for source in sources for clip in source.clips})
    if not speakers:
        raise InritsuError("no_training_data", "phones has no recording to learn from. List more under phones.natives.")
    trainer = Trainer(encoder_folder(settings.encoder), settings.network, job.seed, job.threads)
    hours = sum(clip.seconds for source in sources for clip in source.clips) / 3600
    logging.getLogger("inritsu").warning("%.1f hours by %d speakers, on %s", hours, len(speakers), trainer.device.type)

    bands, rng = trainer.network.bands, generator(job.seed, "dev")
    batcher = Batcher(
        sources, read_surroundings(job, "train"), settings.variation, settings.augmentation, bands, job.seed
    )
    dev = (piece for path in job.inputs["dev"] for clip in read_clips(path) for piece in pieces(clip, rng))
    dev_batches = [plain_batch(group, bands) for group in like_lengths(dev, settings.training.batch_seconds)]
    # Not a declared output: Snakemake deletes those of a job that was killed.
    key = digest(code_digest(), job.given, list(map(file_stamp, job.inputs["speech"])))
    checkpoint = Checkpoint(output.with_name("checkpoint.npz"), key)
    # The rounds are augmented side by side, and numpy's own threads would only get in their way.
    with threadpool_limits(1, "blas"):
        curve = train(trainer, batcher, dev_batches, settings.training, checkpoint, job.threads)

    write_jsonl(job.output("curve"), map(asdict, curve))
    write_arrays(output, WEIGHTS_KIND, {"speakers": speakers, "hours": hours}, trainer.network.tuned(), compress=False)
    checkpoint.path.unlink(missing_ok=True)
