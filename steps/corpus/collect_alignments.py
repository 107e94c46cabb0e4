"""The end of stage 3: a corpus's CTM files, TextGrids, left-out items and index."""

from __future__ import annotations

import itertools
from collections import defaultdict

from ...utils.formats.atomic import write_lines
from ...utils.formats.intervals import ctm_lines, file_stem, write_textgrid
from ...utils.japanese.recording import Recording as JapaneseRecording
from ...utils.workflow.job import Job, progress, run_job
from ...utils.workflow.shards import report_left_out
from ...utils.workflow.stored import read_stored_shard, write_index
from .recordings import recording_of


def main(job: Job) -> None:
    corpus, directory = job.wildcards["corpus"], job.output("index").parent
    files = list(zip(job.inputs["features"], job.inputs["alignments"], strict=True))
    ctm: dict[str, list[str]] = defaultdict(list)
    rejected, total = [], 0
    for stored in itertools.chain.from_iterable(read_stored_shard(*pair, corpus) for pair in progress(files, "shards")):
        total += 1
        if stored.failure:
            rejected.append(stored.failure)
        if stored.tracks:
            spans = (recording_of if "words" in stored.record else JapaneseRecording.of)(stored).tiers()
            path = directory / "textgrids" / f"{file_stem(stored.utterance.id)}.TextGrid"
            write_textgrid(path, spans, len(stored.tracks.matrix) * stored.tracks.shift_seconds)
            for tier, intervals in spans.items():
                ctm[tier] += ctm_lines(stored.utterance.id, intervals)
    for tier, lines in ctm.items():
        write_lines(directory / f"{tier}.ctm", sorted(lines, key=lambda line: line.split()[0]))
    rejected.sort(key=lambda item: item.id)
    report_left_out(directory / "left_out.tsv", corpus, rejected, total, job.settings["max_failed_share"])
    write_index(
        job.output("index"), corpus, job.inputs["features"], job.inputs["alignments"], job.inputs.get("archives", [])
    )


if __name__ == "__main__":
    run_job(main)
