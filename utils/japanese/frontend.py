"""Japanese text to words with readings and dictionary accents, by Open JTalk."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..errors import InritsuError
from .kana import mora_of, mora_phones, split_moras
from .libraries import analyser, openjtalk
from .sentence import Sentence, Word

MAX_CHARACTERS = 600
# Open JTalk can crash on a very long unbroken run of kana, and no word is so long.
MAX_KANA_RUN = 150

_JAPANESE = re.compile("[ぁ-ゖァ-ヺ㐀-䶿一-鿿𠀀-𮯯]")
_MARKS = frozenset("、。，．！？,.!?：；…‥")
_SPACE_IN_JAPANESE = re.compile(r"(?<=[^\x00-\x7f])\s+|\s+(?=[^\x00-\x7f])")


def analyse_text(text: str, reading: str | None = None) -> Sentence:
    """`reading`, in kana, replaces the analyser's wherever they differ."""
    text = _checked(text, reading)
    # Nani prediction needs an optional package, and would make results depend on its presence.
    # The usual rule stands in for it: ナン before t, d and n.
    nodes = openjtalk().run_frontend(text, predict_nani=False, iu_pronunciation="YuuBase", jtalk=analyser())
    for node, following in zip(nodes, nodes[1:], strict=False):
        if (node["string"], node["pron"]) == ("何", "ナニ") and following["string"][0] in "のでだとてな":
            node["pron"] = "ナン"
    words = _words(nodes, dict(_dictionary_accents(text)), has_reading=bool(reading))
    moras = split_moras(reading) if reading else []
    if not words or (reading and not moras):
        raise InritsuError("missing_text", f"the text '{text[:30]}' has nothing to say. Give the spoken words.")
    if len(moras) > 4 * MAX_CHARACTERS:
        raise InritsuError("text_too_long", f"the reading has {len(moras)} morae. Cut the text into sentences.")
    return Sentence(tuple(words)).with_reading(moras) if moras else Sentence(tuple(words))


def _checked(text: str, reading: str | None) -> str:
    if len(text) > MAX_CHARACTERS:
        raise InritsuError("text_too_long", f"the text has over {MAX_CHARACTERS} characters. Cut it into sentences.")
    text = unicodedata.normalize("NFKC", text)
    # Emoji, joiners and control characters are not said, and must not become pauses.
    text = "".join(
        c
        for c in text
        if c.isspace() or c in "°℃" or unicodedata.category(c) not in ("So", "Sk", "Mn", "Cc", "Cf", "Cs", "Co", "Cn")
    )
    if not reading and not _JAPANESE.search(text) and re.search(r"[^\W\d_]", text):
        raise InritsuError(
            "not_japanese", f"the text '{text[:30]}' has no kana or kanji. Give Japanese text, or its reading."
        )
    if re.search(f"[ぁ-ゖァ-ヺー]{{{MAX_KANA_RUN + 1}}}", text := _SPACE_IN_JAPANESE.sub("", text).strip()):
        raise InritsuError("text_too_long", f"the text has over {MAX_KANA_RUN} kana in a row. Add its punctuation.")
    return text


def _dictionary_accents(text: str) -> Iterator[tuple[str, int]]:
    """Each word's own accent. Open JTalk overwrites that of a phrase's first word with the phrase's."""
    for fields in (entry.split(",") for entry in analyser().run_mecab(text)):
        if len(fields) > 10 and (accents := re.findall(r"(\d+)/", fields[10])):
            yield from zip(fields[7].split(":") if len(accents) > 1 else fields[:1], map(int, accents), strict=False)


def _words(nodes: list[dict[str, Any]], accents: dict[str, int], *, has_reading: bool) -> list[Word]:
    words: list[Word] = []
    for node in nodes:
        surface = node["string"]
        moras = split_moras(re.sub("[^ァ-ヶー]", "", node["pron"]))
        if not moras and any(char.isalnum() and char != "ー" for char in surface):
            if not has_reading:
                raise InritsuError(
                    "unknown_reading", f"no reading is known for '{surface}'. Give a reading, or write it in kana."
                )
            moras = ["ン"] * len(surface)
        if moras[:1] == ["ー"] and words:
            # Nothing starts with ー, so a word that seems to is the end of the one before.
            moras[0] = mora_of(mora_phones([*words[-1].moras, "ー"])[-1]) if words[-1].mark else "ー"
        if not any(mora != "ー" for mora in moras) and not (moras and words):
            if words and _MARKS & set(surface):
                words[-1] = replace(words[-1], mark=words[-1].mark + surface)
        elif moras[0] == "ー" and words:
            words[-1] = replace(words[-1], surface=words[-1].surface + surface, moras=(*words[-1].moras, *moras))
        else:
            starts = node["chain_flag"] != 1 or not words or bool(words[-1].mark)
            tags = (node[name] for name in ("orig", "pos", "pos_group1", "pos_group2", "ctype", "cform"))
            own = min(accents.get(surface, node["acc"]) if starts else node["acc"], len(moras))
            words.append(Word(surface, *tags, tuple(moras), own, node["chain_rule"], starts, node["acc"] * starts))  # type: ignore[call-arg]
    return words
