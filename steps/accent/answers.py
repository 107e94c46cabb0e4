"""One sentence's answers, and the items that the measures are made of."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from ...utils.accent.language_model import LanguageModel, word_spans
from ...utils.japanese.phrases import Phrase, pause_edges, phrase_edges
from ...utils.japanese.sandhi import rule_accent, rule_phrases
from ...utils.japanese.sentence import Sentence
from ...utils.learn.outcomes import Outcome
from ..mora.corpora import spaced
from .corpora import reference
from .rows import SentenceRow

MEASURES = {"edges": "f", "accents": "rate"}


def new_row(identifier: str, split: str, phrases: Sequence[Phrase]) -> SentenceRow:
    edges, accents = reference(phrases)
    return {
        "id": identifier,
        "split": split,
        "edges": edges,
        "accents": accents,
        "pauses": sorted(pause_edges(phrases)),
        "answers": {},
    }


def rule_answers(sentence: Sentence, row: SentenceRow) -> dict[str, list[int]]:
    given = sentence.split_at(row["edges"])
    accents = [rule_accent(given, *span) for span in word_spans(given, row["edges"])]
    return {"edges": phrase_edges(rule_phrases(sentence.split_at(row["pauses"]), row["pauses"])), "accents": accents}


def text_answers(model: LanguageModel, sentence: Sentence, row: SentenceRow) -> dict[str, list[int]]:
    paused = sentence.split_at(row["pauses"])
    edges = model.gap_scores(paused, row["pauses"]).phrasings(paused, 1)[0][0]
    return {
        "edges": edges,
        "accents": model.type_sequences(sentence.split_at(row["edges"]), row["edges"], 1)[0][0].tolist(),
    }


def outcomes(rows: Iterable[SentenceRow], system: str, task: str, *, away_from_pauses: bool = False) -> list[Outcome]:
    """A sentence that a system could not answer has no boundaries, and every type wrong."""
    items = []
    for row in rows:
        answer = row["answers"].get(system, {}).get(task)
        if task == "accents":
            found = answer or [-1] * len(row["accents"])
            items += [
                Outcome(f"{row['id']}/{k}", "", *pair)
                for k, pair in enumerate(zip(row["accents"], found, strict=True), 1)
            ]
        else:
            skipped: Collection[int] = row["pauses"] if away_from_pauses else ()
            sides = (
                spaced(edge for edge in edges[1:-1] if edge not in skipped) for edges in (row["edges"], answer or [])
            )
            items.append(Outcome(row["id"], row["id"], *sides))
    return items
