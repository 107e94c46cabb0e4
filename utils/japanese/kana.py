"""Morae in katakana, and their phones in Open JTalk's set."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from ..errors import InritsuError

VOWELS = "aiueo"
# For a character class.
KANJI = "㐀-䶿一-鿿豈-﫿𠀀-𮯯々"
PAUSES = frozenset(("pau", "sil", "sp", "silB", "silE", ""))
# These cannot start a syllable, and so rarely carry the accent.
DEPENDENT_MORAS = frozenset("ーッン")

# Each consonant's morae in the order a, i, u, e, o. Where two spell one sound, the first is the usual one.
_ROWS = (
    ("", "ア イ ウ エ オ"), ("k", "カ キ ク ケ コ"), ("s", "サ スィ ス セ ソ"), ("t", "タ ティ トゥ テ ト"),
    ("n", "ナ ニ ヌ ネ ノ"), ("h", "ハ ヒ - ヘ ホ"), ("m", "マ ミ ム メ モ"), ("y", "ヤ - ユ イェ ヨ"),
    ("r", "ラ リ ル レ ロ"), ("w", "ワ ウィ - ウェ ウォ"), ("g", "ガ ギ グ ゲ ゴ"), ("z", "ザ ズィ ズ ゼ ゾ"),
    ("d", "ダ ディ ドゥ デ ド"), ("b", "バ ビ ブ ベ ボ"), ("p", "パ ピ プ ペ ポ"), ("f", "ファ フィ フ フェ フォ"),
    ("v", "ヴァ ヴィ ヴ ヴェ ヴォ"), ("sh", "シャ シ シュ シェ ショ"), ("j", "ジャ ジ ジュ ジェ ジョ"),
    ("ch", "チャ チ チュ チェ チョ"), ("ts", "ツァ ツィ ツ ツェ ツォ"), ("ty", "テャ - テュ - テョ"),
    ("dy", "デャ - デュ デェ デョ"), ("fy", "- - フュ - -"), ("kw", "クァ クィ クゥ クェ クォ"),
    ("gw", "グァ グィ グゥ グェ グォ"),
    *((f"{c}y", f"{k}ャ - {k}ュ {k}ェ {k}ョ") for c, k in zip("knhmrgbp", "キニヒミリギビピ", strict=True)),
    ("", "ァ ヰ ゥ ヱ ヲ"), ("", "- ィ - ェ ォ"), ("j", "ヂャ ヂ ヂュ - ヂョ"), ("z", "- - ヅ - -"),
    ("y", "ャ - ュ - ョ"), ("by", "ヴャ - ヴュ - ヴョ"), ("w", "ヮ - - - -"), ("kw", "クヮ - - - -"),
    ("gw", "グヮ - - - -"), ("s", "- シィ - - -"), ("k", "ヵ - - ヶ -"),
)  # fmt: skip
_PHONES: dict[str, tuple[str, ...]] = {"ン": ("N",), "ッ": ("cl",)} | {
    mora: (consonant, vowel) if consonant else (vowel,)
    for consonant, row in _ROWS
    for mora, vowel in zip(row.split(), VOWELS, strict=True)
    if mora != "-"
}
PHONES = tuple(sorted({phone for phones in _PHONES.values() for phone in phones}))
_MORAS = {phones: mora for mora, phones in reversed(_PHONES.items())}
_MORA = re.compile("|".join(sorted([*_PHONES, "ー"], key=len, reverse=True)))
_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}


def katakana(text: str) -> str:
    return unicodedata.normalize("NFKC", text).translate(_TO_KATAKANA)


def hiragana(text: str) -> str:
    return text.translate({kata: hira for hira, kata in _TO_KATAKANA.items()})


def split_moras(kana: str) -> list[str]:
    """A small kana joins the one before it; ー, ッ and ン stand alone. Marks and spaces are dropped."""
    text = katakana(kana)
    if strange := next((char for char in _MORA.sub("", text) if char.isalnum()), None):
        raise InritsuError("bad_reading", f"the reading '{kana[:30]}' holds '{strange}'. Write it in kana alone.")
    return _MORA.findall(text)


def on_syllable_head(accent: int, moras: Sequence[str]) -> int:
    """A nucleus on ー, ッ or ン moves back to the mora that starts its syllable."""
    while 1 < accent <= len(moras) and moras[accent - 1] in DEPENDENT_MORAS:
        accent -= 1
    return accent


def mora_phones(moras: Sequence[str]) -> list[tuple[str, ...]]:
    """ー repeats the sound before it."""
    phones: list[tuple[str, ...]] = []
    for mora in moras:
        phones.append(_PHONES[mora] if mora != "ー" else phones[-1][-1:] if phones else ("a",))
    return phones


def plain_phone(phone: str) -> str:
    """A devoiced vowel, which labels write in capitals, as its voiced one; Julius's q as cl."""
    return phone.lower() if phone in tuple(VOWELS.upper()) else "cl" if phone == "q" else phone


def ends_mora(phone: str) -> bool:
    return plain_phone(phone) in (*VOWELS, "N", "cl")


def mora_of(phones: Sequence[str]) -> str:
    if (mora := _MORAS.get(tuple(map(plain_phone, phones)))) is None:
        raise InritsuError("bad_label", f"the phones '{' '.join(phones)}' are no mora. Use Open JTalk's phones.")
    return mora


def sounds(moras: Sequence[str]) -> list[str]:
    """Forms in which spellings of one pronunciation are equal: トウ, トオ and トー; セイ and セー; ヲ and オ."""
    said: list[str] = []
    for phones in mora_phones(moras):
        sound, before = "".join(phones), said[-1][-1] if said else ""
        said.append(before if before + sound in ("ou", "ei") else sound)
    return said
