"""A user's dictionary: spelling, reading and accent type."""

from __future__ import annotations

import logging
import re
import tempfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import InritsuError
from ..formats.table import candidate_grids, read_table
from ..formats.text import numbered_lines
from ..formats.workbook import is_workbook
from .kana import DEPENDENT_MORAS, katakana, split_moras
from .libraries import analyser, hushed, openjtalk
from .written_forms import spoken_form

# What a header may call each column.
_COLUMNS = (
    ("spelling", "word", "surface", "単語", "表記", "語", "見出し", "見出し語", "表層形", "漢字"),
    ("reading", "kana", "読み", "よみ", "読み方", "よみがな", "読み仮名", "ふりがな", "発音"),
    ("accent", "type", "pitch", "アクセント", "アクセント型", "アクセント核", "型"),
)
_REMEDY = "Write the spelling, its reading in kana and its accent type, as in '橋 はし 2'."
# MeCab's context of a common noun, and a cost low enough to beat any way of splitting the word.
_NOUN_CONTEXT, _COST = 1345, -5000


@dataclass(frozen=True)
class Entry:
    moras: tuple[str, ...]
    # The usual one first. Unlike a phrase's, a word's type may be its number of morae.
    accents: tuple[int, ...]


class JapaneseLexicon:
    def __init__(self, path: Path | None = None) -> None:
        self.entries: dict[str, Entry] = {}
        if path:
            for number, fields in _rows(path):
                spelling, entry = _entry(fields, f"{path}:{number}")
                known = self.entries.setdefault(spelling, entry)
                if known.moras != entry.moras:
                    raise InritsuError("bad_lexicon", f"{path}:{number}: '{spelling}' has a second reading. Keep one.")
                self.entries[spelling] = Entry(entry.moras, tuple(dict.fromkeys(known.accents + entry.accents)))
            if not self.entries:
                logging.getLogger("inritsu").warning("%s has no entries, so nothing is overridden. %s", path, _REMEDY)
        self._caseless = {spelling.lower(): entry for spelling, entry in self.entries.items()}

    def entry(self, spelling: str) -> Entry | None:
        """Letter case counts only where the lexicon has the spelling in several."""
        return self.entries.get(spelling) or self._caseless.get(spelling.lower())

    @cached_property
    def analyser(self) -> Any:
        """Open JTalk, taught to keep whole those spellings that it would split."""
        cased = {
            own: self.entry(own)
            for spelling in self.entries
            for own in (spelling, spelling.lower(), spelling.upper(), spelling.title())
        }
        split = {spelling: entry for spelling, entry in cased.items() if entry and not _is_one_word(spelling)}
        if not split:
            return analyser()
        with tempfile.TemporaryDirectory() as folder:
            source, compiled = Path(folder, "words.csv"), Path(folder, "words.dic")
            source.write_text("".join(_mecab_line(*pair) for pair in split.items()), "utf-8")
            with hushed():
                openjtalk().mecab_dict_index(str(source), str(compiled))
            return openjtalk().OpenJTalk(dn_mecab=openjtalk().OPEN_JTALK_DICT_DIR, userdic=bytes(compiled))


def _rows(path: Path) -> list[tuple[int, list[str]]]:
    """A table that names its columns, or else bare lines."""
    if names := _header(path):
        rows = read_table(path, names)
        if problem := next((row.problem for row in rows if row.problem), None):
            raise InritsuError("bad_lexicon", problem)
        lines = [(row.line, [row.cells[name] for name in names]) for row in rows]
    elif is_workbook(path):
        lines = [
            (number, [cell.strip() for cell in cells if cell.strip()])
            for number, cells in next(iter(candidate_grids(path)))[1]
        ]
    else:
        lines = [(number, _fields(line)) for number, line in numbered_lines(path)]
        lines = [(number, fields) for number, fields in lines if not _is_header(fields)]
    return [(number, fields) for number, fields in lines if any(fields) and not fields[0].startswith("#")]


def _is_header(fields: list[str]) -> bool:
    return len(fields) == len(_COLUMNS) and all(
        field.lower() in known for field, known in zip(fields, _COLUMNS, strict=True)
    )


def _header(path: Path) -> list[str] | None:
    for cells in (cells for _, grid in candidate_grids(path) for _, cells in grid):
        named = [cell.strip().lower() for cell in cells]
        names = [next((name for name in known if name in named), "") for known in _COLUMNS]
        if all(names):
            return names
    return None


def _fields(line: str) -> list[str]:
    parted_by_marks = re.match(r"[^\t,;，]*[\t,;，]\s*([^\d\s]|$)", line)
    fields = re.split(r"[\t,;，]" if parted_by_marks else r"\s+", line.strip())
    return [field.strip(' "') for field in fields if field.strip(' "')]


def _entry(fields: list[str], place: str) -> tuple[str, Entry]:
    # A spreadsheet may write a whole number as 2.0.
    types = re.split("[,/、 ]+", katakana(",".join(fields[2:])).removesuffix(".0"))
    if len(fields) < 3 or not fields[0] or not all(re.fullmatch("[0-9]{1,3}", text) for text in types):
        raise InritsuError("bad_lexicon", f"{place}: '{' '.join(fields)[:40]}' is not an entry. {_REMEDY}")
    if len(fields[0].split()) > 1:
        raise InritsuError("bad_lexicon", f"{place}: '{fields[0]}' holds a space. Give each of its words a line.")
    try:
        moras = tuple(split_moras(fields[1]))
    except InritsuError as error:
        raise InritsuError("bad_lexicon", f"{place}: {error}") from None
    if not moras or moras[0] == "ー":
        raise InritsuError("bad_lexicon", f"{place}: '{fields[1]}' is not a reading. {_REMEDY}")
    for accent in map(int, types):
        if accent > len(moras) or (accent > 1 and moras[accent - 1] in DEPENDENT_MORAS):
            raise InritsuError(
                "bad_lexicon",
                f"{place}: {''.join(moras)} cannot have type {accent}. Give 0, or the number of the mora after which "
                "the pitch falls; that is never ー, ッ or ン.",
            )
    return analyser().normalize_for_mecab(spoken_form(fields[0])), Entry(moras, tuple(map(int, types)))


def _is_one_word(spelling: str) -> bool:
    found = analyser().run_mecab(spelling)
    return len(found) == 1 and found[0].count(",") > 10


def _mecab_line(spelling: str, entry: Entry) -> str:
    kana, accent = "".join(entry.moras), f"{entry.accents[0]}/{len(entry.moras)}"
    return (
        f"{spelling},{_NOUN_CONTEXT},{_NOUN_CONTEXT},{_COST},名詞,一般,*,*,*,*,{spelling},{kana},{kana},{accent},C1\n"
    )
