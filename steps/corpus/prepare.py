"""Stage 1: a validated Kaldi data directory, and its shards."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from ...local.corpora import read_corpus
from ...local.corpora.own import layout_of
from ...utils.errors import InritsuError
from ...utils.formats.alignments import with_alignments
from ...utils.formats.atomic import write_json
from ...utils.formats.audio import audio_seconds, check_source
from ...utils.formats.kaldi_writer import needs_segments, with_kaldi_ids, write_data_dir
from ...utils.formats.utterance import Item, Rejected, Utterance
from ...utils.learn.splits import at_most, sample
from ...utils.workflow.job import Job
from ...utils.workflow.shards import report_left_out, write_shards
from .settings import CorpusSettings


@dataclass(frozen=True)
class Settings:
    corpus: CorpusSettings
    shard_dir: Path


def main(job: Job) -> None:
    settings = job.settings(Settings)
    corpus, directory = settings.corpus, job.output("shards").parent
    items = with_alignments(_capped(corpus), corpus.alignments)
    usable, rejected = [], [item for item in items if isinstance(item, Rejected)]
    utterances = list(with_kaldi_ids(item for item in items if isinstance(item, Utterance)))
    # Kaldi wants the end of every segment.
    ends, segmented = {}, needs_segments(utterances)
    for u in utterances:
        try:
            check_source(u.audio, corpus.allow_commands)
            ends[u.id] = _end(u, corpus.allow_commands) if segmented else None
            usable.append(u)
        except InritsuError as error:
            rejected.append(Rejected.of(u.id, error))
    report_left_out(directory / "left_out.tsv", job.wildcards["corpus"], rejected, len(items), corpus.max_failed_share)
    # Sampling by text keeps the same words and sentences for every speaker.
    chosen = {utterance.id for utterance in sample(usable, corpus.subset, lambda u: u.text.lower(), "subset")}
    kept = [utterance for utterance in usable if utterance.id in chosen or utterance.labels.homograph]
    write_data_dir(directory, [replace(u, end=ends[u.id]) for u in kept])
    names = write_shards(settings.shard_dir, kept, corpus.shard_size)
    # For the job's record: no rule can name these beforehand.
    job.outputs["lists"] = [settings.shard_dir / f"{name}.jsonl" for name in names]
    write_json(job.output("shards"), names)


def _capped(corpus: CorpusSettings) -> list[Item]:
    reader, root = corpus.reader, corpus.root
    items = read_corpus(reader, root)
    layout = layout_of(root) if reader == "own" else reader
    if corpus.subset or layout not in ("common_voice", "common_voice_en"):
        return items
    return at_most(items, corpus.limits.common_voice_clips, lambda item: item.id, "common_voice_clips")


def _end(u: Utterance, allow_commands: bool) -> float:
    end = u.end or round(audio_seconds(u.audio, allow_commands), 6)
    if end <= u.start:
        raise InritsuError("bad_segment", f"{u.audio}: {u.id} starts after its {end:.2f} s. Correct the start.")
    return end
