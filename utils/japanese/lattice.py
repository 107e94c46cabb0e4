"""MeCab's search over its own words and costs, with what it cannot be told: spaces, furigana and further words."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .furigana import Ruby
from .kana import KANJI, katakana, sounds, split_moras
from .libraries import openjtalk
from .nodes import word_of_entry

if TYPE_CHECKING:
    from pyopenjtalk.types import MeCabMorph

SPACE = "　"
LONGEST_WORD = 12

# In MeCab's costs, where a word costs about 6000.
_AGAINST_FURIGANA, _STRANDED, _UNKNOWN, _FILLER, _CONTENT_WORD = 20000, 9000, 6000, 6000, 2000


class Node(NamedTuple):
    start: int
    stop: int
    # MeCab's line for the word, its classes towards the words before and after, and its own cost.
    entry: str
    left: int
    right: int
    cost: int

    @property
    def tags(self) -> list[str]:
        return self.entry.split(",")[1:3]


def dictionary_nodes(text: str, analyser: Any) -> list[Node]:
    """`text` is as MeCab normalises it."""
    nodes = [
        Node(
            m["char_span"][0],
            m["char_span"][1],
            ",".join(m["features"]),
            m["left_id"],
            m["right_id"],
            m["word_cost"] + _UNKNOWN * _is_guess(m),
        )
        for m in analyser.run_mecab_detailed(text)[1]
    ]
    for run in re.finditer(r"\w+", text):
        for start in range(*run.span()):
            for stop in range(start + 1, min(start + LONGEST_WORD, run.end()) + 1):
                nodes += [Node(start, stop, *word) for word in _words_spelt(text[start:stop], analyser)]
    return nodes


@lru_cache(maxsize=1 << 16)
def _words_spelt(spelling: str, analyser: Any) -> list[tuple[str, int, int, int]]:
    """MeCab lists a stretch's words only where its own path has ends, so each stretch is asked for alone."""
    found = analyser.analyze_mecab_candidates(spelling, [(0, len(spelling))])["nodes"]
    return [(n["feature"], n["left_id"], n["right_id"], n["word_cost"]) for n in found if not n["is_unknown"]]


def _is_guess(node: MeCabMorph) -> bool:
    """MeCab would sooner take a run of hiragana for one unknown word than for several known ones."""
    return node["is_unknown"] and bool(re.search("[ぁ-ゖ]", node["surface"]))


def cheapest_entries(text: str, nodes: Iterable[Node], penalty: Callable[[Node], float]) -> list[str]:
    """The words on the two sides of a space meet as if it were not there."""
    costs, starting = _connection_costs(), [list[Node]() for _ in text]
    for node in nodes:
        if text[node.start : node.stop].strip(SPACE):
            starting[node.start].append(node)
    # By place and by the last word's class: the cheapest way there.
    paths: list[dict[int, tuple[float, tuple[str, ...]]]] = [{0: (0.0, ())}, *({} for _ in text)]
    for place, own in enumerate(starting):
        if not own:
            paths[place + 1] = paths[place] | paths[place + 1]
        for node in own if paths[place] else ():
            cost, entries = min((so_far + int(costs[node.left, last]), e) for last, (so_far, e) in paths[place].items())
            path = cost + node.cost + penalty(node), (*entries, node.entry)
            paths[node.stop][node.right] = min(path, paths[node.stop].get(node.right, path))
    return list(min((cost + int(costs[0, last]), entries) for last, (cost, entries) in paths[-1].items())[1])


@cache
def _connection_costs() -> np.ndarray:
    """By the left class of a word, and the right class of the word before."""
    numbers = np.fromfile(Path(os.fsdecode(openjtalk().OPEN_JTALK_DICT_DIR), "matrix.bin"), "<i2")
    return numbers[2:].reshape(numbers[1], numbers[0])


def kana_penalty(text: str, node: Node) -> float:
    """MeCab's costs are of text with kanji, where kana are seldom a content word and often a string of short ones."""
    pos, kind = node.tags
    if not (pos in ("助詞", "助動詞") or kind == "接尾"):
        unspaced = SPACE in text and text[: node.start][-1:].isalpha() and kind != "非自立"
        whole = not node.start and not any(map(str.isalpha, text[node.stop :]))
        return _CONTENT_WORD * (1 + unspaced - 2 * whole) + _FILLER * (
            pos in ("フィラー", "その他") or (pos == "感動詞" and node.stop - node.start < 4)
        )
    if text[: node.start][-1:] not in ("", *SPACE, *"、。！？「"):
        return 0.0
    # A particle follows its word. Some writers set it off by spaces, but then it stands alone.
    set_off = text[: node.start].endswith(SPACE) and (pos == "助動詞" or not text[node.stop : node.stop + 1].isalpha())
    return 0.0 if set_off else _STRANDED


def furigana_penalty(text: str, rubies: Sequence[Ruby], node: Node) -> float:
    if not (own := [ruby for ruby in rubies if ruby.start < node.stop and node.start < ruby.stop]):
        return 0.0
    word = word_of_entry(node.entry)
    if not word:
        return _AGAINST_FURIGANA * bool(re.search(f"[{KANJI}]", text[node.start : node.stop]))
    first, last = own[0], own[-1]
    if first.start >= node.start and last.stop <= node.stop:
        return _AGAINST_FURIGANA * (not agrees(word.moras, text, node.start, node.stop, own))
    # The word has only a part of the reading.
    said, given = spoken(word.moras), spoken(split_moras(first.reading))
    part = (
        given.startswith(said)
        if first.start == node.start
        else given.endswith(said)
        if last.stop == node.stop
        else said in given
    )
    return _AGAINST_FURIGANA * (not part)


def given_parts(text: str, start: int, stop: int, rubies: Sequence[Ruby]) -> list[tuple[str, str | None]]:
    """A stretch that holds these rubies whole, as pieces with their kana, or with None where nothing tells."""
    parts: list[tuple[str, str | None]] = []
    for ruby in [*rubies, Ruby(stop, stop, "")]:
        for kana, other in re.findall("([ぁ-ゖァ-ヴー]+)|([^ぁ-ゖァ-ヴー]+)", text[start : ruby.start]):
            parts.append((kana, katakana(kana)) if kana else (other, None))
        parts.append((text[ruby.start : ruby.stop], ruby.reading))
        start = ruby.stop
    return parts[:-1]


def agrees(moras: Sequence[str], text: str, start: int, stop: int, rubies: Sequence[Ruby]) -> bool:
    given = "".join(kana or "*" for _, kana in given_parts(text, start, stop, rubies))
    return bool(re.fullmatch(".+".join(spoken(split_moras(part)) for part in given.split("*")), spoken(moras)))


def spoken(moras: Sequence[str]) -> str:
    """Equal for the ways to write one reading. は and へ may be particles, and いう is said ユー."""
    said = " ".join(sounds([{"ハ": "ワ", "ヘ": "エ"}.get(mora, mora) for mora in moras]))
    return re.sub(r"\byu u\b", "i u", said).replace(" ", "")
