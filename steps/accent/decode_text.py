"""Stage 5: the rules and the language models on text alone, and where the manual labels stand in the N-best lists."""

from __future__ import annotations

from ...utils.accent.language_model import LanguageModel
from ...utils.formats.atomic import write_jsonl
from ...utils.japanese.phrases import make_phrases, to_symbols
from ...utils.japanese.sentence import Sentence
from ...utils.workflow.job import Job, progress
from .answers import new_row, rule_answers, text_answers
from .corpora import read_text, text_splitter
from .rows import SentenceRow, TextRow
from .train_text import load_paper_crfs, load_text_model

DEEPEST_RANK = 100


def main(job: Job) -> None:
    splitter, rows = text_splitter(job), []
    models = {"paper": load_paper_crfs(job.input("paper")), "best": load_text_model(job.input("best"))}
    # The paper's system has one labeller, and so the first corpus.
    data = [(splitter.of(text.text), text) for text in read_text(job.inputs["text"][:1])]
    data += [("other", text) for text in read_text(job.inputs.get("other_text", []))]
    for split, text in progress(data, "sentences"):
        sentence, raw = text.sentence, [phrase.accent for phrase in text.raw]
        row: TextRow = {**new_row(text.id, split, text.phrases), "raw_accents": raw, "reread": sentence.reread}
        rows.append(row)
        if split != "train":
            row["answers"] = {
                "rules": rule_answers(sentence, row),
                **{s: text_answers(m, sentence, row) for s, m in models.items()},
            }
        if split == "test":
            row["ranks"] = {system: _ranks(model, sentence, row) for system, model in models.items()}
            found = make_phrases(
                sentence.moras, row["edges"], row["answers"]["best"]["accents"], row["pauses"], sentence.questions
            )
            row["manual"], row["found"] = to_symbols(text.phrases), to_symbols(found)
    write_jsonl(job.output("decisions"), rows)


def _ranks(model: LanguageModel, sentence: Sentence, row: SentenceRow) -> dict[str, int | None]:
    paused = sentence.split_at(row["pauses"])
    lists = {
        "edges": [edges for edges, _ in model.gap_scores(paused, row["pauses"]).phrasings(paused, DEEPEST_RANK)],
        "accents": model.type_sequences(sentence.split_at(row["edges"]), row["edges"], DEEPEST_RANK)[0].tolist(),
    }
    manual = {"edges": row["edges"], "accents": row["accents"]}
    return {task: found.index(manual[task]) + 1 if manual[task] in found else None for task, found in lists.items()}
