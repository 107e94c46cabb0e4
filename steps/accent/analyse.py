"""Stage 3 for labelled text: its words under the reading of its labels, and as the analyser alone reads them."""

from __future__ import annotations

from dataclasses import asdict, dataclass

from ...local.corpora import read_corpus
from ...local.corpora.rohan import REJOINED
from ...utils.errors import InritsuError
from ...utils.formats.atomic import write_jsonl
from ...utils.formats.text import JsonObject
from ...utils.formats.utterance import Rejected, Utterance
from ...utils.japanese.frontend import analyse_text
from ...utils.japanese.furigana import without_furigana
from ...utils.japanese.recording import sentence_of
from ...utils.learn.splits import sample
from ...utils.workflow.job import Job, progress
from ...utils.workflow.shards import report_left_out
from ..corpus.settings import CorpusSettings


@dataclass(frozen=True)
class Settings:
    corpus: CorpusSettings


def main(job: Job) -> None:
    corpus, name = job.settings(Settings).corpus, job.wildcards["corpus"]
    items = read_corpus(corpus.reader, corpus.root)
    rejected, records = [item for item in items if isinstance(item, Rejected)], []
    for u in progress(
        sample((i for i in items if isinstance(i, Utterance)), corpus.subset, lambda u: u.text.lower(), "subset"),
        "text",
    ):
        try:
            if u.labels.symbols is None:
                raise InritsuError("bad_label", f"{u.id}: no accent labels. Give them in a column `symbols`.")
            records.append(
                {
                    "id": f"{name}/{u.id}",
                    "text": u.text,
                    "symbols": u.labels.symbols,
                    "sentence": asdict(sentence_of(u)),
                    "unread": _unread(without_furigana(u.text)[0]),
                    "rejoined": u.labels.condition == REJOINED,
                }
            )
        except InritsuError as error:
            rejected.append(Rejected.of(u.id, error))
    report_left_out(
        job.output("sentences").with_name("left_out.tsv"),
        name,
        rejected,
        len(records) + len(rejected),
        corpus.max_failed_share,
    )
    write_jsonl(job.output("sentences"), sorted(records, key=lambda record: record["id"]))


def _unread(text: str) -> JsonObject | None:
    """The analysis that the command would start from without furigana, if it has one."""
    try:
        return asdict(analyse_text(text))
    except InritsuError:
        return None
