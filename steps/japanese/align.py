"""Stage 3: the words, mora times and melody of one shard of Japanese."""

from __future__ import annotations

from pathlib import Path

from ...utils.errors import InritsuError
from ...utils.formats.alignments import read_phone_intervals
from ...utils.formats.arrays import write_matrices
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import read_audio
from ...utils.formats.utterance import Rejected
from ...utils.japanese.aligner import align, given_alignment
from ...utils.japanese.melody import track_melody
from ...utils.japanese.recording import Recording, sentence_of
from ...utils.workflow.job import Job, progress, run_job
from ...utils.workflow.shards import read_shard
from ...utils.workflow.stored import StoredTracks


def main(job: Job) -> None:
    stored, recordings, melodies = StoredTracks(job.input("features")), [], {}
    for u in progress(read_shard(Path(job.settings["shard"])), "alignment"):
        sentence = None
        try:
            sentence = sentence_of(u)
            tracks = stored.of(u.id)
            samples = read_audio(u.audio, u.start, u.end, allow_commands=job.settings["allow_commands"])
            if path := u.labels.get("alignment"):
                found = given_alignment(read_phone_intervals(Path(path)), tracks, sentence, path)
            else:
                found = align(samples, tracks, sentence)
            melodies[u.id] = track_melody(samples).matrix
            recordings.append(
                Recording(u, found.sentence, found.timing, tracks, costs=found.costs, unsaid=found.unsaid)
            )
        except InritsuError as error:
            recordings.append(Recording(u, sentence, None, None, Rejected.of(u.id, error)))
    write_matrices(job.output("melodies"), melodies)
    write_jsonl(job.output("alignments"), (recording.to_json() for recording in recordings))


if __name__ == "__main__":
    run_job(main)
