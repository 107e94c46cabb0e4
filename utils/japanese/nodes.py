"""Open JTalk's nodes and MeCab's entries, as our words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ..errors import InritsuError
from .kana import mora_of, mora_phones, split_moras
from .sentence import Word

if TYPE_CHECKING:
    from pyopenjtalk.types import NJDFeature

_MARKS = frozenset("、。，．！？,.!?：；…‥")
_DEVOICED = "’"
# The fields of a MeCab entry that has a reading.
_LEMMA, _PRONUNCIATION, _ACCENT, _RULE = 7, 9, 10, 11


def words_of_nodes(nodes: Sequence[NJDFeature], entries: Iterable[str], *, given: str) -> list[Word]:
    """`entries` are MeCab's for the same text. An unknown word whose reading is `given` gets stand-in morae."""
    accents = _own_accents(entries)
    words: list[Word] = []
    for node in nodes:
        surface, (moras, devoiced) = node["string"], _pronounced(node["pron"])
        if not moras and any(char.isalnum() and char != "ー" for char in surface):
            if not set(surface) & set(given):
                raise InritsuError(
                    "unknown_reading", f"no reading is known for '{surface}'. Give a reading, or write it in kana."
                )
            moras = ["ン"] * len(surface)
        last = words[-1] if words else None
        if moras[:1] == ["ー"] and last and last.mark:
            moras[0] = mora_of(mora_phones([*last.moras, "ー"])[-1])
        if not moras or (not last and set(moras) == {"ー"}):
            if last and _MARKS & set(surface):
                words[-1] = replace(last, mark=last.mark + surface)
            elif last:
                words[-1] = replace(last, sign=last.sign + surface.strip())
        elif moras[0] == "ー" and last:
            # Nothing starts with ー, so a word that seems to is the end of the one before.
            words[-1] = replace(last, surface=last.surface + surface, moras=(*last.moras, *moras))
        else:
            starts = node["chain_flag"] != 1 or not last or bool(last.mark)
            accent = accents[surface] if starts and surface in accents else node["acc"]
            words.append(
                Word(
                    surface=surface,
                    lemma=node["orig"],
                    pos=node["pos"],
                    kind=node["pos_group1"],
                    subkind=node["pos_group2"],
                    conjugation=node["ctype"],
                    form=node["cform"],
                    moras=tuple(moras),
                    accent=min(accent, len(moras)),
                    rule=node["chain_rule"],
                    starts_phrase=starts,
                    phrase_accent=node["acc"] if starts else 0,
                    devoiced=devoiced,
                )
            )
    return words


def word_of_entry(entry: str) -> Word | None:
    """None for a symbol, an unknown word, or an entry of several phrases. Its place in a phrase is left to fill in."""
    fields = entry.split(",")
    if len(fields) <= _RULE or not (accent := re.fullmatch(r"(\d+)/\d+", fields[_ACCENT])):
        return None
    moras = _pronounced(fields[_PRONUNCIATION])[0]
    if not moras or moras[0] == "ー":
        return None
    surface, pos, kind, subkind, _, conjugation, form = fields[:_LEMMA]
    own = min(int(accent[1]), len(moras))
    return Word(
        surface, fields[_LEMMA], pos, kind, subkind, conjugation, form, tuple(moras), own, fields[_RULE], True, own
    )


def _pronounced(pronunciation: str) -> tuple[list[str], tuple[int, ...]]:
    """The morae, and which of them are devoiced."""
    moras: list[str] = []
    devoiced = []
    for part in re.sub(f"[^ァ-ヶー{_DEVOICED}]", "", pronunciation).split(_DEVOICED):
        devoiced.append(len(moras) - 1)
        moras += split_moras(part)
    return moras, tuple(devoiced[1:])


def _own_accents(entries: Iterable[str]) -> dict[str, int]:
    """Each word's own accent. Open JTalk overwrites that of a phrase's first word with the phrase's."""
    accents: dict[str, int] = {}
    for fields in (entry.split(",") for entry in entries):
        if len(fields) > _ACCENT and (found := re.findall(r"(\d+)/", fields[_ACCENT])):
            parts = fields[_LEMMA].split(":") if len(found) > 1 else fields[:1]
            accents.update(zip(parts, map(int, found), strict=False))
    return accents
