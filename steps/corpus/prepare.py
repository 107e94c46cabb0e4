"""Stage 1: a validated Kaldi data directory, and its shards."""

from __future__ import annotations

from pathlib import Path

from ...local.corpora import read_corpus
from ...utils.errors import InritsuError
from ...utils.formats.alignments import with_alignments
from ...utils.formats.atomic import write_json
from ...utils.formats.audio import check_source
from ...utils.formats.kaldi import with_kaldi_ids, write_data_dir
from ...utils.formats.utterance import Rejected, Utterance
from ...utils.learn.splits import sample
from ...utils.workflow.job import Job, run_job
from ...utils.workflow.shards import report_left_out, write_shards


def main(job: Job) -> None:
    corpus, directory = job.settings["corpus"], job.output("shards").parent
    items = with_alignments(read_corpus(corpus["reader"], Path(corpus["root"])), corpus.get("alignments"))
    usable, rejected = [], [item for item in items if isinstance(item, Rejected)]
    for utterance in with_kaldi_ids(item for item in items if isinstance(item, Utterance)):
        try:
            check_source(utterance.audio, corpus["allow_commands"])
            usable.append(utterance)
        except InritsuError as error:
            rejected.append(Rejected.of(utterance.id, error))
    report_left_out(
        directory / "left_out.tsv", job.wildcards["corpus"], rejected, len(items), corpus["max_failed_share"]
    )
    # Sampling by text keeps the same words and sentences for every speaker.
    chosen = {utterance.id for utterance in sample(usable, corpus["subset"], lambda u: u.text.lower(), "subset")}
    kept = [utterance for utterance in usable if utterance.id in chosen or utterance.labels.get("homograph")]
    write_data_dir(directory, kept)
    write_json(job.output("shards"), write_shards(Path(job.settings["shard_dir"]), kept, corpus["shard_size"]))


if __name__ == "__main__":
    run_job(main)
