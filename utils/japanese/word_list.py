"""Making the list of `CommonWords` from an accent dictionary, Open JTalk's entries and wordfreq's counts."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from ..errors import require
from .common_words import CommonWords, ListedWord
from .frontend import analyse_text
from .kana import KANJI, hiragana, katakana, sounds, split_moras
from .libraries import analyser
from .nodes import word_of_entry
from .sandhi import rule_phrases

if TYPE_CHECKING:
    from pyopenjtalk.tsqyomi.types import CandidateNode
    from pyopenjtalk.types import MeCabMorph

COUNTERS = "人 個 本 枚 冊 台 匹 回 階 歳 円 年 月 日 時 分 秒 時間 週間 度 番 杯 件 軒 倍 点 キロ ドル".split()
NUMBERS = (*range(1, 13), 20, 30, 50, 100, 300, 1000)

_NOUN_CLASS = 1345
# What takes the place of a verb's or an adjective's last kana in its other forms.
_ENDINGS = {
    "う": "わ い っ え お",
    "く": "か き い っ け こ",
    "ぐ": "が ぎ い げ ご",
    "す": "さ し せ そ",
    "つ": "た ち っ て と",
    "ぬ": "な に ん ね の",
    "ぶ": "ば び ん べ ぼ",
    "む": "ま み ん め も",
    "る": "- ら り っ れ ろ よ",
    "い": "く かっ けれ",
}
# Steps of the Zipf scale. wordfreq counts spellings, so a reading that is not the usual one gets a part of the
# count. It splits compounds, so one is rarer than its rarest part. Rare verbs are listed in their plain form only.
_OTHER_READING, _COMPOUND, _COUNTED, _LEAST_CONJUGATED = 1.2, 1.5, 3.6, 2.5


def common_words(listing: Mapping[tuple[str, str], Sequence[int]]) -> CommonWords:
    """`listing` has the types of each spelling and reading in katakana."""
    if not listing:
        return CommonWords()
    words = [
        word
        for (spelling, reading), types in listing.items()
        if re.fullmatch("[ァ-ヴ][ァ-ヴー]*", reading) and re.search(f"[{KANJI}ぁ-ゖ]", spelling)
        for word in _forms(spelling, reading, tuple(types))
    ]
    return CommonWords.of([*words, *_counted()])


def _forms(spelling: str, reading: str, types: tuple[int, ...]) -> Iterator[ListedWord]:
    found, said = analyser().analyze_mecab_candidates(spelling, [(0, len(spelling))]), sounds(split_moras(reading))
    nodes = [node for node in found["nodes"] if _is_plain(node["feature"], said)]
    usual = [mora for word in map(word_of_entry, found["features"]) if word for mora in word.moras]
    frequency = _frequency(spelling, reading, found["morphs"]) - _OTHER_READING * (sounds(usual) != said)
    if not nodes:
        if found["morphs"] and found["morphs"][-1]["features"][1] == "名詞":
            yield _noun(spelling, reading, types, frequency)
        return
    node = min(nodes, key=lambda node: ("固有名詞" in node["feature"], node["word_cost"]))
    fields = node["feature"].split(",")
    if fields[5] == "*":
        fields[10] = f"{types[0]}/{len(said)}"
    elif spelling[-1] in _ENDINGS:
        forms = list(_conjugated(spelling, fields[5], said[0]))
        # The plain form is one use of a verb in several.
        frequency += 0.5
        for form in forms if frequency >= _LEAST_CONJUGATED else ():
            kana = reading[:-1] + katakana(form["surface"][len(spelling) - 1 :])
            yield _listed(kana, frequency, types, form, form["feature"].split(","))
    yield _listed(reading, frequency, types, node, fields)


def _is_plain(entry: str, said: list[str]) -> bool:
    word = word_of_entry(entry)
    free = word and word.pos not in ("助詞", "助動詞", "接頭詞", "記号") and word.kind not in ("接尾", "非自立", "数")
    return bool(word and free and word.form in ("*", "基本形") and sounds(word.moras) == said)


def _conjugated(spelling: str, conjugation: str, first_sound: str) -> Iterator[CandidateNode]:
    for ending in _ENDINGS[spelling[-1]].split() if not conjugation.startswith(("カ変", "サ変")) else ():
        form = spelling[:-1] + ending.strip("-")
        for node in analyser().analyze_mecab_candidates(form, [(0, len(form))])["nodes"] if form else ():
            word = word_of_entry(node["feature"])
            if word and (word.lemma, word.conjugation, word.kind) == (spelling, conjugation, "自立"):
                yield from [node] * (sounds(word.moras)[0] == first_sound and "特殊" not in word.form)


def _listed(kana: str, frequency: float, types: tuple[int, ...], node: CandidateNode, fields: list[str]) -> ListedWord:
    return ListedWord(kana, max(frequency, 0), types, node["left_id"], node["right_id"], ",".join(fields[1:12]))


def _noun(spelling: str, reading: str, types: tuple[int, ...], frequency: float) -> ListedWord:
    fields = f"名詞,一般,*,*,*,*,{spelling},{reading},{reading},{types[0]}/{len(split_moras(reading))},C1"
    return ListedWord(reading, max(frequency, 0), types, _NOUN_CLASS, _NOUN_CLASS, fields)


def _counted() -> Iterator[ListedWord]:
    """Open JTalk reads digits before a counter, but not にひき."""
    for text in (f"{number}{counter}" for number in NUMBERS for counter in COUNTERS):
        if len(phrases := rule_phrases(analyse_text(text + "が"))) == 1:
            kana = re.sub("(?<=[ョュ])ー", "ウ", "".join(phrases[0].moras[:-1]))
            yield _noun(text, kana, (phrases[0].accent,), _COUNTED)


def _frequency(spelling: str, reading: str, morphs: Sequence[MeCabMorph]) -> float:
    own = _zipf(spelling) or (min(_zipf(morph["surface"]) for morph in morphs) - _COMPOUND) * (len(morphs) > 1)
    # A word whose kanji are seldom written, such as 為る, has its count under its kana.
    return max(own, min(_zipf(hiragana(reading)) - _COMPOUND, own + _COMPOUND) if len(reading) > 2 else 0)


def _zipf(spelling: str) -> float:
    return math.log10(_counts().get(spelling, 1e-9)) + 9


@cache
def _counts() -> dict[str, float]:
    return require("wordfreq", "japanese").get_frequency_dict("ja")
