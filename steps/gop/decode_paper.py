"""Stage 5: one shard's forced alignments and phone loops, under each of the paper's acoustic models."""

from __future__ import annotations

from dataclasses import asdict, dataclass

from ...utils.english.alignment.aligner import AlignSettings
from ...utils.english.alignment.speech import Speech
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.gop.paper.phone_hmms import PhoneHmms
from ...utils.gop.paper.system import PaperSystem
from ...utils.workflow.job import Job, progress
from ..corpus.english import lexicon_of
from .corpora import from_each_corpus, read_splits, this_shard


@dataclass(frozen=True)
class Settings:
    align: AlignSettings
    models: list[str]
    utterances: int


def main(job: Job) -> None:
    settings, lexicon, splits = job.settings(Settings), lexicon_of(job), read_splits(job)
    hmms = {path.stem: PhoneHmms.load(path) for path in job.inputs.get("hmms", [])}
    system = PaperSystem(settings.models, hmms, settings.align)
    natives = from_each_corpus(splits["train"].natives, settings.utterances, job.seed)
    split_of = {case.id: name for name in ("dev", "test") for case in splits[name].learners}
    rows = []
    for case in progress(this_shard(job, [*natives, *splits["dev"].learners, *splits["test"].learners]), "decoding"):
        terms, seconds = {}, 0.0
        if tracks := case.recording.tracks:
            speech = Speech(case.samples(job.allow_commands), *tracks.speech_seconds)
            try:
                terms = system.terms(speech, tracks.median_f0, case.rated_entries(lexicon))
                seconds = speech.end - speech.start
            except InritsuError:
                # It has no terms, and the tables give it the lowest score.
                pass
        stored = {name: [found.contexts, found.terms.round(4).tolist()] for name, found in terms.items()}
        split = split_of.get(case.id, "train")
        rows.append({"truth": asdict(case.truth), "split": split, "seconds": seconds, "terms": stored})
    write_jsonl(job.output("terms"), rows)
