"""Readings written into the text: 漢字（かんじ）, ｜漢字《かんじ》, Anki's 漢字[かんじ], HTML's ruby and their like."""

from __future__ import annotations

import html
import re
import unicodedata
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from .kana import KANJI, katakana, sounds, split_moras
from .libraries import analyser
from .nodes import word_of_entry

_KANA = "ぁ-ゖァ-ヺーｦ-ﾟ\u3099\u309a"
_READING = rf"\s*([{_KANA}][{_KANA}・\s]*)"
_BRACKETED = re.compile(
    "|".join(
        re.escape(pair[0]) + _READING + re.escape(pair[1])
        for pair in "（） () （) (） 《》 【】 [] ［］ 〔〕 〈〉 {} ｛｝".split()
    )
)
_BRACED = re.compile(r"[{｛]([^{}｛｝|｜]+)[|｜]([^{}｛｝]+)[}｝]")
_RUBY_ELEMENT = re.compile(r"<ruby\b[^>]*>(.*?)(?:</ruby\s*>|$)", re.IGNORECASE | re.DOTALL)
# What a reading may be of: kanji and digits with any kana before and after, or a Latin word.
_BASE = re.compile(rf"[おご御]?[{KANJI}\d][{KANJI}\dヶ〆ぁ-ゖァ-ヺー]*$|[A-Za-zＡ-Ｚａ-ｚ][A-Za-zＡ-Ｚａ-ｚ\d]*$")
_LAST_RUN = re.compile(rf"[{KANJI}\dヶ〆]+$|[A-Za-zＡ-Ｚａ-ｚ\d]+$")
_LONGEST_BASE, _MOST_MORAS_A_LETTER = 16, 5
# How near the dictionary's reading must come for kana in round brackets to be more than an aside.
_ALIKE = 0.5


class Ruby(NamedTuple):
    """The reading of the characters [start, stop) of a text, in katakana."""

    start: int
    stop: int
    reading: str


def without_furigana(text: str) -> tuple[str, list[Ruby]]:
    text = _RUBY_ELEMENT.sub(_as_bars, text)
    text = _BRACED.sub(lambda found: f"｜{found[1]}《{re.sub('[|｜]', '', found[2])}》", text)
    plain, rubies, done = "", list[Ruby](), 0
    for found in _BRACKETED.finditer(text):
        plain, done, floor = plain + text[done : found.start()], found.end(), rubies[-1].stop if rubies else 0
        kana, bar = "".join(filter(None, found.groups())), max(plain.rfind(sign, floor) for sign in "|｜")
        if bar >= 0 and found[0][0] == "《":
            plain, start = plain[:bar] + plain[bar + 1 :], bar
        else:
            # A space may stand between a word and its bracket.
            before = plain.rstrip(" 　")
            if not (size := _base_size(before[floor:][-_LONGEST_BASE:], kana, is_round=found[0][0] in "(（")):
                plain += found[0]
                continue
            plain, start = before, len(before) - size
            # Anki needs a space to show where the base starts.
            if found[0][0] == "[" and plain[start - 1 : start] == " ":
                plain, start = plain[: start - 1] + plain[start:], start - 1
        if start < len(plain):
            rubies.append(Ruby(start, len(plain), "".join(split_moras(kana))))
    return plain + text[done:], rubies


def _as_bars(element: re.Match[str]) -> str:
    body = re.sub(r"<rp\b[^>]*>[^<]*(</rp\s*>)?|</r(b|tc)\s*>", "", element[1], flags=re.IGNORECASE)

    def barred(found: re.Match[str]) -> str:
        base, reading = found[1].strip(), found[2].strip()
        return f"｜{base}《{reading}》" if re.fullmatch(_READING, reading) else base

    paired = re.sub(r"([^<>]*)<rt\b[^>]*>([^<]*)", barred, body, flags=re.IGNORECASE)
    return html.unescape(re.sub("<[^<>]*>", "", paired))


def _base_size(before: str, kana: str, *, is_round: bool) -> int:
    """How many of the last characters the kana are the reading of; 0 if they are an aside."""
    if not (stretch := _BASE.search(before)) or not (moras := split_moras(kana)):
        return 0
    run, reading = _LAST_RUN.search(before), "".join(moras)
    usual = len(run[0]) if run else 0
    if run and not re.search(f"[{KANJI}\\d]", run[0]):
        return usual
    bases = [
        base
        for base in (stretch[0][start:] for start in range(len(stretch[0])))
        if re.match(f"[おご]?[{KANJI}\\d]", base) and re.fullmatch(spelling_pattern(base), reading)
    ]
    likeness = {len(base): _likeness(base, moras) for base in bases}
    best = max(likeness, key=lambda size: (likeness[size], size == usual), default=0)
    if best and likeness[best] >= _ALIKE:
        return best if likeness[best] > likeness.get(usual, 0) + 0.15 else usual
    # No dictionary has the reading. It is a name's, unless it looks like a remark.
    size = usual or min(likeness, default=0)
    remark = is_round and (not re.search("[ぁ-ゖ]", kana) or _is_remark(kana))
    return 0 if remark or len(moras) > _MOST_MORAS_A_LETTER * size else size


def spelling_pattern(spelling: str) -> str:
    """Matches the readings, in katakana, that have the spelling's own kana in their places."""
    return "".join(
        katakana(c) if re.match("[ぁ-ゖァ-ヴー]", c) else ".+" for c in re.sub("[^ぁ-ゖァ-ヴー]+", "x", spelling)
    )


def _likeness(base: str, moras: Sequence[str]) -> float:
    return max((SequenceMatcher(None, sounds(own), sounds(moras)).ratio() for own in _readings(base)), default=0.0)


def _readings(base: str) -> Iterator[list[str]]:
    for path in analyser().run_mecab_nbest_features(base, 12):
        yield [mora for word in map(word_of_entry, path["features"]) if word for mora in word.moras]


def _is_remark(kana: str) -> bool:
    """One adjective, adverb or exclamation, or a polite sentence."""
    entries = [entry.split(",") for entry in analyser().run_mecab(kana)]
    alone = len(entries) == 1 and entries[0][1] in ("形容詞", "副詞", "感動詞") and entries[0][6] in ("*", "基本形")
    return len(kana) > 2 and (alone or entries[-1][0] in ("です", "ます"))


def moved(rubies: Sequence[Ruby], source: str, target: str) -> list[Ruby]:
    """Their places in a rewriting of the text. One that lost an end in the rewriting is dropped."""
    starts, stops = matching_places(source, target)
    placed = (Ruby(starts.get(start, len(target)), stops.get(stop, 0), reading) for start, stop, reading in rubies)
    return [ruby for ruby in placed if ruby.start < ruby.stop]


def matching_places(source: str, target: str) -> tuple[dict[int, int], dict[int, int]]:
    """Where in the target a stretch starts, and stops, by where it does in the source."""
    first, second = ([unicodedata.normalize("NFKC", char) for char in text] for text in (source, target))
    starts, stops = dict[int, int](), dict[int, int]()
    for kind, a, a_stop, b, b_stop in SequenceMatcher(None, first, second, autojunk=False).get_opcodes():
        if kind == "equal":
            starts |= {a + k: b + k for k in range(a_stop - a)}
            stops |= {a + k + 1: b + k + 1 for k in range(a_stop - a)}
        elif a < a_stop:
            starts[a], stops[a_stop] = b, b_stop
    return starts, stops
