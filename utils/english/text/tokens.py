"""English text to the words that a reader may say."""

from __future__ import annotations

import bisect
import itertools
import re
import unicodedata
from collections.abc import Callable, Container, Iterator, Sequence
from typing import NamedTuple

from ...errors import InritsuError
from .written import abbreviations, calendar, quantities
from .written.abbreviations import NOISE
from .written.numbers import Readings

MAX_WORDS = 400
MAX_WORD_LETTERS = 50

_FOLDED = str.maketrans(
    {
        **dict.fromkeys("’‘ʼ`´′", "'"),
        **dict.fromkeys("“”″", '"'),
        **dict.fromkeys("‐‑‒", "-"),
        **{"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "ð": "th", "ß": "ss", "º": "°", "⁄": "/", "ı": "i"},
        **{"Æ": "Ae", "Œ": "Oe", "Ø": "O", "Ł": "L", "Ð": "Th", "ẞ": "Ss", "№": "No."},
    }
)
# IPA's marks. The first stands before the stressed syllable, and the second is passed over.
STRESS_MARK, _SECONDARY_MARK = "ˈ", "ˌ"
_WORD = re.compile("ˈ?[A-Za-z][A-Za-zˈ]*(?:'ˈ?[A-Za-z][A-Za-zˈ]*)*")
_RULES = (*abbreviations.MARK_RULES, *calendar.RULES, *quantities.RULES, *abbreviations.RULES)
# What stands around a word, and is no part of it.
_AROUND = "\"'“”‘’«»()[]{}.,;:!?…—–-*_"


class WrittenWord(NamedTuple):
    word: str
    # The numbers of letters before its stress marks.
    marks: tuple[int, ...] = ()
    # What stands between it and the word before, spaces aside.
    punctuation: str = ""
    # What it came from, between spaces in the text: "$5" for "dollars".
    written: str = ""


Form = tuple[WrittenWord, ...]


class Token(NamedTuple):
    """A word, or a stretch of text that can be said in several ways."""

    # The most usual first. An empty one says nothing.
    forms: tuple[Form, ...]
    # Noise, or speech that nobody wrote down, may stand in its place.
    noise: bool = False


def usual_words(tokens: Sequence[Token]) -> list[WrittenWord]:
    return words_in([token.forms[0] for token in tokens])


def words_in(forms: Sequence[Form]) -> list[WrittenWord]:
    return [word for form in forms for word in form]


def said_as(tokens: Sequence[Token], words: Sequence[str]) -> list[WrittenWord]:
    """The reading that has these very words, or else the usual one."""
    # By the number of words that each reading so far accounts for.
    readings: dict[int, Form] = {0: ()}
    for token in tokens:
        readings = {
            count + len(form): reading + form
            for count, reading in readings.items()
            for form in token.forms
            if [word.word for word in form] == list(words[count : count + len(form)])
        }
    return list(readings.get(len(words), ())) or usual_words(tokens)


def is_settled(tokens: Sequence[Token]) -> bool:
    """Whether the text alone says which words will be heard."""
    return all(len(token.forms) == 1 and not token.noise for token in tokens)


def lookup_key(text: str) -> str:
    """How a lexicon's headword, and the text that it may stand for, are compared."""
    return _folded(text).lower().strip(_AROUND)


def tokens_of_text(text: str, own: Container[str] = ()) -> list[Token]:
    """Words are in lower case and without accents. What has its `lookup_key` in `own` may be read as one word."""
    if len(text) > MAX_WORDS * MAX_WORD_LETTERS:
        raise _too_long()
    tokens = list(_Scanner(text, own).tokens())
    words = usual_words(tokens)
    if not words:
        raise InritsuError("missing_text", f"the text '{text[:40]}' has no words. Give the words that were spoken.")
    if len(words) > MAX_WORDS:
        raise _too_long()
    longest = max((word.word for token in tokens for form in token.forms for word in form), key=len)
    if len(longest) > MAX_WORD_LETTERS:
        raise InritsuError("text_too_long", f"'{longest[:20]}…' is too long for a word. Put spaces between words.")
    return tokens


def _too_long() -> InritsuError:
    return InritsuError("text_too_long", f"the text has more than {MAX_WORDS} words. Cut it into sentences.")


def _folded(text: str) -> str:
    if text.isascii():
        return text.translate(_FOLDED)
    # Decomposing would join 1½ into 11/2, and turn m² into m2.
    parts = re.split("([²³])", re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", "-", text).translate(_FOLDED))
    decomposed = "".join(part if part in "²³" else unicodedata.normalize("NFKD", part) for part in parts)
    kept = (char for char in decomposed if unicodedata.category(char) not in ("Mn", "Cf") and char != _SECONDARY_MARK)
    return "".join(kept).translate(_FOLDED)


class _Scanner:
    def __init__(self, text: str, own: Container[str]) -> None:
        self._own, self._chunks = own, text.split()
        folded = [_folded(chunk) for chunk in self._chunks]
        self._text = " ".join(folded)
        self._starts = list(itertools.accumulate((len(chunk) + 1 for chunk in folded), initial=0))
        allowed = re.sub(f"[{STRESS_MARK}²³]|μ(?=[gm]\\b)", "", self._text)
        if foreign := next((char for char in allowed if char.isalnum() and not char.isascii()), ""):
            is_japanese = unicodedata.name(foreign, "").startswith(("HIRAGANA", "KATAKANA", "CJK"))
            remedy = "Give English text" + (", or use `accent` for Japanese." if is_japanese else ".")
            raise InritsuError(
                "not_english", f"the text '{text[:40]}' holds '{foreign}', which is not English. {remedy}"
            )

    def tokens(self) -> Iterator[Token]:
        position, punctuation = 0, ""
        while position < len(self._text):
            found = self._token_at(position)
            if found is None:
                punctuation += self._text[position].strip()
                position += 1
                continue
            token, stop = found
            forms = tuple(_after(punctuation, form) for form in token.forms)
            yield Token(forms, token.noise)
            # The grammar must not join what a slash or an abbreviation's stop may part.
            last = self._text[stop - 1]
            punctuation = last if last == "." or not forms[0] else ""
            position = stop

    def _token_at(self, position: int) -> tuple[Token, int] | None:
        if self._text[position] == " ":
            return None
        readings, stop = self._ruled(position)
        word = _WORD.match(self._text, position)
        key, key_stop = self._own_key(position)
        if key and key_stop >= stop - 1 and (readings or not word or key_stop > word.end()):
            readings, stop = ([key, *readings], stop) if key_stop <= stop else ([key], key_stop)
        if readings:
            source = self._source(position, stop)
            said = [reading.split() if reading != NOISE else [] for reading in dict.fromkeys(readings)]
            forms = tuple(tuple(WrittenWord(word, written=source(word)) for word in words) for words in said)
            return Token(forms, NOISE in readings), stop
        if not word:
            return None
        parts = word[0].lower().split(STRESS_MARK)
        marks = tuple(itertools.accumulate(map(len, parts[:-1])))
        written = self._chunks[self._chunk_at(position)].strip(_AROUND)
        return Token(((WrittenWord("".join(parts), marks, written=written),),)), word.end()

    def _ruled(self, position: int) -> tuple[Readings, int]:
        for pattern, readings_of in _RULES:
            if (match := pattern.match(self._text, position)) and (readings := readings_of(match)):
                return readings, match.end()
        return [], position

    def _own_key(self, position: int) -> tuple[str, int]:
        """The rest of the chunk, if the user's lexicon has it."""
        rest = self._text[position : self._starts[self._chunk_at(position) + 1] - 1].rstrip(_AROUND)
        return (rest.lower(), position + len(rest)) if self._own and rest.lower() in self._own else ("", position)

    def _chunk_at(self, position: int) -> int:
        return bisect.bisect_right(self._starts, position) - 1

    def _source(self, start: int, stop: int) -> Callable[[str], str]:
        """From a word of a reading to its chunk: "million" has its own in "$5 million", and "dollars" has "$5"."""
        numbers = range(self._chunk_at(start), self._chunk_at(stop - 1) + 1)
        matched = self._text[start:stop]
        chunks = [_trimmed(self._chunks[number], matched) for number in numbers]
        main = next((chunk for chunk in chunks if any(map(str.isnumeric, chunk))), chunks[-1])
        worded = {key: chunk for chunk in chunks if (key := lookup_key(chunk).replace(".", "")).isalpha()}

        def source(word: str) -> str:
            fitting = (chunk for key, chunk in worded.items() if word.startswith(key) or word in tuple(key))
            return next(fitting, main)

        return source


def _after(punctuation: str, form: Form) -> Form:
    return (form[0]._replace(punctuation=punctuation), *form[1:]) if form else ()


def _trimmed(chunk: str, matched: str) -> str:
    """Without the punctuation around it, but with the sign of "-5" and the stop of "vs."."""
    core = chunk.strip(_AROUND) or chunk
    start = chunk.index(core)
    leading = start and chunk[start - 1] in "-–." and core[0] in "0123456789$£€"
    trailing = chunk[start + len(core) :][:1] == "." and matched.rstrip().endswith(".")
    return chunk[start - bool(leading) : start + len(core) + trailing]
