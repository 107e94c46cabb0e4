"""The reader of users' lexicons: a few lines of their own, or all of CMUdict, Kaldi's or Montreal Forced Aligner's."""

from __future__ import annotations

import re
from collections import defaultdict
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...errors import InritsuError
from ...formats.locate import composed
from ...formats.notes import gathered, left_out
from ...formats.table import candidate_grids, read_table
from ...formats.text import numbered_lines
from ...formats.workbook import is_workbook
from ..phones import Pronunciation, bare, is_vowel, primary_stresses, stressed_on, syllable_count
from ..text.tokens import lookup_key
from .cmudict import cmudict_pronunciations
from .phone_labels import arpabet, is_noise, is_pause, phones_of_ipa

_EXAMPLE = "Write ARPAbet with stress digits, as in 'record R EH1 K ER0 D'."
# Nobody types so many lines, so they are some toolkit's, and no lack of a stress in them is a slip.
_MOST_TYPED = 500
_WORDS = "(?:head)?words?|spelling|text|orthography|graphemes?|entry|term|単語"
_PHONES = "phones?|phonemes?|phonetics?|pron(?:unciation)?s?|arpabet|ipa|transcription|発音(?:記号)?"
# As in "IPA (US)" or "phones 2".
_PHONES_COLUMN = rf"(?:{_PHONES})(?:[ _]?[0-9]| ?\(.*\)|[ _](?:us|uk|{_PHONES}))?"
_HEADER = re.compile(rf"\W*(?:{_WORDS})(?:\W+(?:{_PHONES}|prob(?:ability)?))+\W*", re.IGNORECASE)
_HEADER_ROWS = 30
# Its second word could pass for IPA.
_TWO_WORDS = re.compile(r"\"?([A-Za-z'.-]+(?: [A-Z]?[a-z'.-]{2,})+)\"?[,;\t]")
_PROBABILITY = re.compile(r"[-+]?[0-9.]+(?:e[-+]?[0-9]+)?", re.IGNORECASE)
_CELL_BREAK = re.compile(r"[,;|\t]|(?<=[/\]]) +(?=[/\[])")
_NOTE = re.compile(r"\(?[a-z]{4,}\)?")
# Learners' dictionaries spell these otherwise than the aligners do. A dot keeps the t of "nutshell" from its ʃ.
_DICTIONARY_IPA = {
    r"[ɜɝ]ː?\(?[rɹ]\)?": "ɝ",
    r"[eɛ]ə(?:\(?[rɹ]\)?)?": "ɛr",
    r"(?<![ɪʊ])ə\(?[rɹ]\)?": "ɚ",
    "\u032c": "",
    "ᵊ": "ə",
    "ʍ": "w",
    r"(?<=[td])\.(?=[ʃʒ])": " ",
}
# They also write e for the vowel of "bed", which never ends a word. Those who write ɛ for it mean "bay" by e.
_SHORT_E = re.compile(r"e(?![ɪijː:]|[/\] ]*$)")


class OwnEntries(NamedTuple):
    # By `lookup_key`.
    pronunciations: dict[str, tuple[Pronunciation, ...]]
    # The words whose stress neither the file nor CMUdict gives.
    guessed: frozenset[str] = frozenset()


class _Line(NamedTuple):
    number: int
    headword: str
    labels: list[str]
    weighted: bool

    @property
    def is_speech(self) -> bool:
        return not self.labels or not all(map(_is_silent, self.labels))

    @property
    def is_ipa(self) -> bool:
        written = "".join(self.labels)
        return not written.isascii() or written.startswith("/")


@gathered()
def read_lexicon(path: Path) -> OwnEntries:
    lines = [line for number, text in _lines(path) if not _HEADER.fullmatch(text) for line in _split(number, text)]
    spoken = [line for line in lines if line.is_speech]
    ipa = 2 * sum(line.is_ipa for line in spoken) > len(spoken)
    typed = len(spoken) == len(lines) <= _MOST_TYPED and not ipa and not any(line.weighted for line in lines)
    e_is_short = not any("ɛ" in label for line in spoken for label in line.labels)
    exact: dict[str, list[Pronunciation]] = defaultdict(list)
    # "in." and "'em" must not lend their sounds to "in" and "em".
    marked: dict[str, list[Pronunciation]] = defaultdict(list)
    guessed = set()
    for line in spoken:
        word = lookup_key(line.headword)
        try:
            phones = _phones(line, line.is_ipa or (ipa and not "".join(line.labels).isupper()), e_is_short)
            forms = _stressed(word, phones, typed)
        except InritsuError as error:
            raise InritsuError("bad_lexicon", f"{path}:{line.number}: {error}") from None
        if typed and not (word and word.isascii()):
            raise InritsuError("bad_lexicon", f"{path}:{line.number}: '{line.headword}' is no English word. Remove it.")
        if not forms:
            guessed.add(word)
        (exact if line.headword[0].isalnum() and line.headword[-1].isalnum() else marked)[word] += forms or [
            stressed_on(_with_digits(phones), 0)
        ]
    if not spoken:
        raise InritsuError("bad_lexicon", f"{path}: no entries. Write a word and its phones on each line.")
    marked = {word: forms for word, forms in marked.items() if typed or not cmudict_pronunciations(word)}
    entries = {word: tuple(dict.fromkeys(forms)) for word, forms in (marked | exact).items() if word}
    return OwnEntries(entries, frozenset(guessed))


def _lines(path: Path) -> list[tuple[int, str]]:
    """Each with a word and then its phones, whatever other columns a table has."""
    if is_workbook(path):
        lines = [(number, "\t".join(cells).strip()) for _, grid in candidate_grids(path) for number, cells in grid]
    else:
        lines = numbered_lines(path)
    if columns := next(filter(None, (_columns(text) for _, text in lines[:_HEADER_ROWS])), None):
        rows = read_table(path, columns)
        if problem := next((row.problem for row in rows if row.problem), None):
            raise InritsuError("bad_lexicon", problem)
        for name in rows[0].cells if rows else ():
            if name not in columns and re.fullmatch(_PHONES_COLUMN, name):
                left_out(path, f"the column '{name}' is not read, only '{columns[1]}'. Give each pronunciation a row.")
        lines = [(row.line, "\t".join(" ".join(row.cells[name].split()) for name in columns)) for row in rows]
    for number, text in lines:
        if found := _TWO_WORDS.match(text):
            raise InritsuError("bad_lexicon", f"{path}:{number}: '{found[1]}' is several words. Give each a line.")
    return lines


def _columns(text: str) -> list[str] | None:
    """The names of the words' and the phones' columns, if this line is a table's header."""
    cells = [cell.strip(' "').lower() for cell in re.split("[,;\t|]", text)]
    names = [next((cell for cell in cells if re.fullmatch(known, cell)), "") for known in (_WORDS, _PHONES_COLUMN)]
    return names if all(names) else None


def _split(number: int, text: str) -> list[_Line]:
    """One for each pronunciation on the line."""
    # A spreadsheet puts commas, semicolons or quotes between a word and its phones.
    found = re.match(r"[\s,;|]*([^\s,;|]+)(.*)", text.split("#")[0].replace('"', " "))
    if not found or text.startswith(";;;"):
        return []
    # Festival writes a stress digit apart from its vowel.
    rest = re.sub(r"\b([AEIOU][A-Z]) +([012])(?!\S)", r"\1\2", found[2])
    fields = [cell.split() for cell in _CELL_BREAK.split(rest)]
    cells = list(filter(None, ([field for field in cell if not _is_probability(field)] for cell in fields)))
    labels = [label for cell in cells for label in cell]
    if len(labels) > 1 and all("ˈ" in label and len(label) > 3 for label in labels):
        cells = [[label] for label in labels]
    # A table may give each phone a cell. Cells that hold more are each a pronunciation.
    several = len(cells) > 1 and not any(map(_is_one_phone, cells)) and not any(map(_NOTE.fullmatch, labels[1:]))
    headword = re.sub(r"(?<=.)\([0-9]+\)$", "", composed(found[1]))
    weighted = len(labels) < sum(map(len, fields))
    return [_Line(number, headword, form, weighted) for form in (cells if several else [labels])]


def _is_one_phone(cell: list[str]) -> bool:
    with suppress(InritsuError):
        return len(cell) == 1 and (_is_silent(cell[0]) or bool(_arpabet(cell[0])) or len(phones_of_ipa(cell)) < 2)
    return False


@cache
def _is_probability(field: str) -> bool:
    return bool(_PROBABILITY.fullmatch(field))


@cache
def _is_silent(label: str) -> bool:
    # A transcription in square brackets is no noise.
    return (label.isascii() and is_noise(label)) or is_pause(label)


@cache
def _arpabet(label: str) -> Pronunciation:
    return arpabet(label)


def _phones(line: _Line, ipa: bool, e_is_short: bool) -> Pronunciation:
    if not line.labels:
        raise InritsuError("bad_lexicon", f"'{line.headword}' has no phones. {_EXAMPLE}")
    if ipa:
        return _ipa_phones([label for label in line.labels if not _is_silent(label)], e_is_short)
    if unknown := [label for label in line.labels if not _arpabet(label) and not _is_silent(label)]:
        raise InritsuError("bad_lexicon", f"'{unknown[0]}' is not a phone. {_EXAMPLE}")
    return tuple(phone for label in line.labels for phone in _arpabet(label))


def _ipa_phones(labels: list[str], e_is_short: bool) -> Pronunciation:
    # Nearly every Latin letter is IPA too, so a note would pass for more phones.
    if notes := [label for label in labels[1:] if _NOTE.fullmatch(label)]:
        raise InritsuError("bad_lexicon", f"'{notes[0]}' seems to be a note, not IPA. Put it after a #.")
    written = " ".join(labels)
    for pattern, symbols in _DICTIONARY_IPA.items():
        written = re.sub(pattern, symbols, written)
    return phones_of_ipa((_SHORT_E.sub("ɛ", written) if e_is_short else written).split())


def _stressed(word: str, phones: Pronunciation, typed: bool) -> list[Pronunciation]:
    """The phones with a digit on each vowel. Where the file has none, CMUdict's, if it has the word at this length."""
    syllables, written = syllable_count(phones), _with_digits(phones)
    if syllables == 1 and tuple(map(bare, phones)) == phones and written not in cmudict_pronunciations(word):
        return [form for form in cmudict_pronunciations(word) if tuple(map(bare, form)) == phones] or [written]
    if syllables == 1 or primary_stresses(phones) or written in cmudict_pronunciations(word):
        return [written]
    if typed:
        raise InritsuError("bad_lexicon", f"'{word}' has no vowel with the digit 1. {_EXAMPLE}")
    if not syllables or tuple(map(bare, phones)) != phones:
        return [written]
    known = [form for form in cmudict_pronunciations(word) if syllable_count(form) == syllables]
    same = [form for form in known if tuple(map(bare, form)) == phones]
    return same or [stressed_on(written, stress) for form in known for stress in primary_stresses(form)]


def _with_digits(phones: Pronunciation) -> Pronunciation:
    return tuple(phone + "0" if phone == bare(phone) and is_vowel(phone) else phone for phone in phones)
