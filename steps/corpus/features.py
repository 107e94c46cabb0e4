"""Stage 2: the prosodic tracks of one shard."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path

from ...utils.dsp.tracks import TrackSettings, analyse
from ...utils.errors import InritsuError
from ...utils.formats.arrays import write_matrices
from ...utils.formats.audio import read_audio
from ...utils.formats.utterance import Rejected
from ...utils.workflow.job import Job, progress, run_job
from ...utils.workflow.shards import read_shard


def main(job: Job) -> None:
    settings = TrackSettings(**job.settings["features"])
    matrices, rejected = {}, []
    for u in progress(read_shard(Path(job.settings["shard"])), "features"):
        try:
            samples = read_audio(u.audio, u.start, u.end, allow_commands=job.settings["allow_commands"])
            matrices[u.id] = analyse(samples, settings).matrix
        except InritsuError as error:
            rejected.append(asdict(Rejected.of(u.id, error)))
    write_matrices(job.output("features"), matrices, {"settings": asdict(settings), "rejected": rejected})


if __name__ == "__main__":
    run_job(main)
