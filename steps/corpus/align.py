"""Stage 3: force-align one shard of English."""

from __future__ import annotations

from pathlib import Path

from ...utils.dsp.tracks import TrackSettings
from ...utils.english.aligner import AlignSettings
from ...utils.english.lexicon import Lexicon
from ...utils.english.recording import Listener, Recording, unaligned
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.audio import read_audio
from ...utils.formats.utterance import Rejected
from ...utils.workflow.job import Job, progress, run_job
from ...utils.workflow.shards import read_shard
from ...utils.workflow.stored import StoredTracks


def lexicon_of(job: Job) -> Lexicon:
    return Lexicon(Path(job.settings["lexicon"][0]) if job.settings["lexicon"] else None)


def listener_of(job: Job) -> Listener:
    return Listener(TrackSettings(**job.settings["features"]), AlignSettings(**job.settings["align"]), lexicon_of(job))


def main(job: Job) -> None:
    listener, stored, recordings = listener_of(job), StoredTracks(job.input("features")), []
    for u in progress(read_shard(Path(job.settings["shard"])), "alignment"):
        entries = []
        try:
            entries = listener.lexicon.entries(u.text)
            tracks = stored.of(u.id)
            samples = read_audio(u.audio, u.start, u.end, allow_commands=job.settings["allow_commands"])
            path = u.labels.get("alignment")
            words = (
                listener.follow(samples, tracks, entries, Path(path))
                if path
                else listener.align(samples, tracks, entries)
            )
            recordings.append(Recording(u, words, tracks))
        except InritsuError as error:
            recordings.append(Recording(u, unaligned(entries), None, Rejected.of(u.id, error)))
    write_jsonl(job.output("alignments"), (recording.to_json() for recording in recordings))


if __name__ == "__main__":
    run_job(main)
