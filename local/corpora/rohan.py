"""The ROHAN sentences, text only and written with furigana, with the accent labels that lie beside them."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...utils.errors import InritsuError
from ...utils.formats.labels import Labels
from ...utils.formats.text import numbered_lines
from ...utils.formats.utterance import Item, Rejected, Utterance
from ...utils.japanese.kana import split_moras
from ...utils.japanese.phrases import (
    Phrase,
    from_symbols,
    make_phrases,
    pause_edges,
    phrase_edges,
    phrase_moras,
    to_symbols,
)
from ...utils.japanese.sentence import matching_moras
from .ita import symbols_of

# The `condition` of a sentence whose labels write a mora such as クァ as two.
REJOINED = "rejoined"


def read(root: Path) -> list[Item]:
    phones, marks = (_rows(root.parent / "rohan-labels" / "csv_data" / f"{name}.csv") for name in ("phoneme", "accent"))
    items: list[Item] = []
    for _, line in numbered_lines(root / "Rohan4600_transcript_utf8.txt"):
        name, _, rest = line.partition(":")
        text, _, reading = rest.rpartition(",")
        try:
            if name not in phones or name not in marks:
                raise InritsuError("bad_label", f"{name}: rohan-labels has no line for it. Add one, or leave it out.")
            labelled, moras = from_symbols(symbols_of(name, phones[name], marks[name])), split_moras(reading)
            condition = REJOINED if len(phrase_moras(labelled)) != len(moras) else None
            labels = Labels(reading=reading, symbols=to_symbols(_laid_over(labelled, moras)), condition=condition)
            items.append(Utterance(name, "", text, "rohan", labels=labels))
        except InritsuError as error:
            items.append(Rejected.of(name, error))
    return items


def _rows(path: Path) -> dict[str, list[str]]:
    return {name: fields.split() for name, _, fields in (line.partition(",") for _, line in numbered_lines(path))}


def _laid_over(phrases: list[Phrase], moras: list[str]) -> list[Phrase]:
    """The labels' phones lack the rarest morae, so the marks move onto the transcript's own."""
    own, edges = phrase_moras(phrases), phrase_edges(phrases)
    anchors = [(0, 0), *((a + k, b + k) for a, b, size in matching_moras(own, moras) for k in (0, size))]
    places = np.ceil(np.interp(range(len(own) + 1), *np.array(anchors).T) - 1e-6).astype(int).tolist()
    places = list(range(len(own) + 1)) if len(own) == len(moras) else [0, *places[1:-1], len(moras)]
    kept = [(p, a, b) for p, a, b in zip(phrases, edges, edges[1:], strict=False) if places[a] < places[b]]
    return make_phrases(
        moras,
        [0, *(places[b] for _, _, b in kept)],
        [(places[a + p.accent] - places[a]) % (places[b] - places[a]) for p, a, b in kept],
        {places[edge] for edge in pause_edges(phrases)},
        {places[b] for p, _, b in kept if p.question},
    )
