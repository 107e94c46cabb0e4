"""Stage 5: the rules and the CRFs on text alone, and where the manual labels stand in the N-best lists."""

from __future__ import annotations

from ...utils.accent.text_model import TextModel
from ...utils.formats.atomic import write_jsonl
from ...utils.japanese.phrases import make_phrases, to_symbols
from ...utils.japanese.sentence import Sentence
from ...utils.learn.splits import Splitter
from ...utils.workflow.job import Job, progress, run_job
from .answers import Row, new_row, rule_answers, text_answers
from .corpora import read_text
from .train_text import load_text_model

DEEPEST_RANK = 100


def main(job: Job) -> None:
    splitter, rows = Splitter(**job.settings["text_split"]), []
    models = {system: load_text_model(job.input(system)) for system in ("paper", "best")}
    data = [(splitter.of(record["text"]), record, labelled) for record, labelled in read_text(job.inputs["text"])]
    data += [("other", record, labelled) for record, labelled in read_text(job.inputs.get("other_text", []))]
    for split, record, (sentence, phrases) in progress(data, "sentences"):
        row = {**new_row(record["id"], split, phrases), "reread": sentence.reread}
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
            row |= {"manual": record["symbols"], "found": to_symbols(found)}
    write_jsonl(job.output("decisions"), rows)


def _ranks(model: TextModel, sentence: Sentence, row: Row) -> dict[str, int | None]:
    paused = sentence.split_at(row["pauses"])
    lists = {
        "edges": [
            edges for edges, _ in model.phrasings(paused, model.boundary_scores(paused, row["pauses"]), DEEPEST_RANK)
        ],
        "accents": model.type_sequences(sentence.split_at(row["edges"]), row["edges"], DEEPEST_RANK)[0].tolist(),
    }
    return {task: found.index(row[task]) + 1 if row[task] in found else None for task, found in lists.items()}


if __name__ == "__main__":
    run_job(main)
