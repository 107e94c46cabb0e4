"""The ITA sentences, text only, with the KNP dependencies and the accent labels that lie beside them."""

from __future__ import annotations

import re
from pathlib import Path

from ...utils.errors import InritsuError
from ...utils.formats.labels import Labels
from ...utils.formats.text import numbered_lines
from ...utils.formats.utterance import Item, Rejected, Utterance
from ...utils.japanese.kana import ends_mora, mora_of
from ...utils.japanese.knp import read_knp
from ...utils.japanese.phrases import from_symbols, to_symbols

_LABEL_PREFIXES = {"EMOTION100": "emoNormal", "RECITATION324": "recitation"}


def read(root: Path) -> list[Item]:
    accents: dict[str, list[list[str]]] = {}
    for _, line in numbered_lines(root.parent / "amitaro-ita-corpus" / "accent_and_phoneme.csv"):
        name, _, fields = line.partition(",")
        accents.setdefault(name, []).append(fields.split())
    items: list[Item] = []
    for path in sorted(root.glob("*_transcript_utf8.txt")):
        for _, line in numbered_lines(path):
            name, _, rest = line.partition(":")
            text, _, reading = rest.rpartition(",")
            part, _, number = name.partition("_")
            try:
                bunsetsu = read_knp(root.parent / "ita-corpus-chuwa" / "data" / "knp" / f"{name}.knp")
                rows = accents.get(_LABEL_PREFIXES.get(part, "") + number)
                labels = Labels(reading=reading, bunsetsu=bunsetsu, symbols=symbols_of(name, *rows) if rows else None)
                items.append(Utterance(name, "", text, "ita", labels=labels))
            except InritsuError as error:
                items.append(Rejected.of(name, error))
    return items


def symbols_of(name: str, phones: list[str], marks: list[str]) -> str:
    if len(phones) != len(marks):
        raise InritsuError(
            "bad_label", f"{name}: {len(phones)} phones, but {len(marks)} accent marks. Correct its lines."
        )
    text, pending, marked = "", [], ""
    for phone, mark in zip(phones, marks, strict=True):
        if phone in ("pau", "sil"):
            text += "_"
            continue
        pending.append(phone)
        # Now and then a mark sits on the consonant, and belongs to its mora.
        marked += {"_": "", "?": "?#"}.get(mark, mark)
        if ends_mora(phone):
            text, pending, marked = text + mora_of(pending) + marked, [], ""
    return to_symbols(from_symbols(re.sub("^_|[#_]+$", "", text)))
