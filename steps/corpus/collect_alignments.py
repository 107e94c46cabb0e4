"""The end of stage 3: a corpus's CTM files, TextGrids, left-out items and index."""

from __future__ import annotations

from collections import defaultdict

from ...utils.english.alignment import tiers
from ...utils.english.recording import read_shard_recordings, write_index
from ...utils.formats.atomic import write_lines
from ...utils.formats.intervals import ctm_lines, file_stem, write_textgrid
from ...utils.workflow.job import Job, progress, run_job
from ...utils.workflow.shards import report_left_out


def main(job: Job) -> None:
    corpus, directory = job.wildcards["corpus"], job.output("index").parent
    ctm, rejected, total = defaultdict(list), [], 0
    for features, alignments in progress(
        [*zip(job.inputs["features"], job.inputs["alignments"], strict=True)], "shards"
    ):
        for recording in read_shard_recordings(features, alignments, corpus):
            total += 1
            if recording.failure:
                rejected.append(recording.failure)
            if recording.tracks:
                identifier, spans = recording.utterance.id, tiers(recording.words)
                path = directory / "textgrids" / f"{file_stem(identifier)}.TextGrid"
                write_textgrid(path, spans, len(recording.tracks.matrix) * recording.tracks.shift_seconds)
                for tier, intervals in spans.items():
                    ctm[tier] += ctm_lines(identifier, intervals)
    for tier, lines in ctm.items():
        write_lines(directory / f"{tier}.ctm", sorted(lines, key=lambda line: line.split()[0]))
    rejected.sort(key=lambda item: item.id)
    report_left_out(directory / "left_out.tsv", corpus, rejected, total, job.settings["max_failed_share"])
    write_index(job.output("index"), corpus, job.inputs["features"], job.inputs["alignments"])


if __name__ == "__main__":
    run_job(main)
