"""Stage 3: the words and mora times of one shard of Japanese."""

from __future__ import annotations

from pathlib import Path

from ...utils.errors import InritsuError
from ...utils.formats.alignments import read_phone_intervals
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import read_audio
from ...utils.formats.utterance import Rejected
from ...utils.japanese.aligner import align, given_timing
from ...utils.japanese.recording import Recording, sentence_of
from ...utils.workflow.job import Job, progress, run_job
from ...utils.workflow.shards import read_shard
from ...utils.workflow.stored import StoredTracks


def main(job: Job) -> None:
    stored, recordings = StoredTracks(job.input("features")), []
    for u in progress(read_shard(Path(job.settings["shard"])), "alignment"):
        sentence = None
        try:
            sentence = sentence_of(u)
            tracks = stored.of(u.id)
            if path := u.labels.get("alignment"):
                sentence, timing = given_timing(read_phone_intervals(Path(path)), tracks, sentence, path)
            else:
                samples = read_audio(u.audio, u.start, u.end, allow_commands=job.settings["allow_commands"])
                timing = align(samples, tracks, sentence)
            recordings.append(Recording(u, sentence, timing, tracks))
        except InritsuError as error:
            recordings.append(Recording(u, sentence, None, None, Rejected.of(u.id, error)))
    write_jsonl(job.output("alignments"), (recording.to_json() for recording in recordings))


if __name__ == "__main__":
    run_job(main)
