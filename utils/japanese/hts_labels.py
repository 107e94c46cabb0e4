"""HTS full-context labels, from phrases and back."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ..errors import InritsuError
from .kana import PAUSES, ends_mora, mora_of, mora_phones
from .libraries import analyser
from .phrases import Phrase, phrase_edges, phrase_moras
from .sentence import Sentence

_CONTEXT = re.compile(r"-([^-+]+)\+.*/A:[^+]+\+(\w+)\+.*/F:(\w+)_(\w+)#(\w+)_")
_NODE = {
    **dict.fromkeys(("pos_group2", "pos_group3", "ctype", "cform", "chain_rule"), "*"),
    **{"pos": "名詞", "pos_group1": "一般", "acc": 0, "chain_flag": 0},
}


def full_context_labels(phrases: Sequence[Phrase], sentence: Sentence | None = None) -> list[str]:
    """What Open JTalk would write for these phrases. `sentence`, with the same morae, adds parts of speech."""
    nodes = analyser().set_unvoiced_vowel(list(_nodes(phrases, sentence)))
    return list(analyser().make_label(nodes))


def phrases_of_labels(labels: Sequence[str]) -> list[Phrase]:
    phrases: list[Phrase] = []
    moras: list[str] = []
    pending: list[str] = []
    for label in labels:
        if not (found := _CONTEXT.search(label)):
            raise InritsuError("bad_label", f"'{label[:40]}' is not a full-context label. Give Open JTalk's format.")
        phone, position, length, accent, question = found.groups()
        if phone in PAUSES:
            if phrases and phone == "pau":
                phrases[-1] = Phrase(phrases[-1].moras, phrases[-1].accent, True, phrases[-1].question)
            continue
        pending.append(phone)
        if ends_mora(phone):
            moras, pending = [*moras, mora_of(pending)], []
            if position == length and accent.isdecimal():
                # Labels write type 0 as the number of morae.
                phrases.append(Phrase(tuple(moras), int(accent) * (int(accent) < len(moras)), question=question == "1"))
                moras = []
    if moras or pending or not phrases:
        raise InritsuError("bad_label", "the labels end inside an accent phrase. Give the whole file.")
    return phrases


def _nodes(phrases: Sequence[Phrase], sentence: Sentence | None) -> Iterator[dict[str, Any]]:
    moras, edges = phrase_moras(phrases), phrase_edges(phrases)
    phones = mora_phones(moras)
    words = dict(zip(sentence.edges, sentence.words, strict=False)) if sentence else {}
    for phrase, first, last in zip(phrases, edges, edges[1:], strict=False):
        starts = [first, *(edge for edge in words if first < edge < last)]
        for start, stop in zip(starts, [*starts[1:], last], strict=True):
            # Open JTalk drops a ー that starts a word, and joins a small kana to whatever precedes it.
            kana = "".join(
                m if m == "ー" and k > start else mora_of(phones[k]) for k, m in enumerate(moras[start:stop], start)
            )
            node = _node(kana, mora_size=stop - start, acc=phrase.accent, chain_flag=int(start > first))
            if word := words.get(start):
                # Labels do not tell the kinds of proper noun apart, and only the general kind needs no further tag.
                subkind = "一般" if word.kind == "固有名詞" else word.subkind
                node |= {"pos": word.pos, "pos_group1": word.kind, "pos_group2": subkind}
                node |= {"ctype": word.conjugation, "cform": word.form}
            yield node
        if phrase.question or phrase.pause_after:
            yield _node("？" if phrase.question else "、", pos="記号", pos_group1="読点", mora_size=0)


def _node(kana: str, **fields: Any) -> dict[str, Any]:
    return {**_NODE, **dict.fromkeys(("string", "orig", "read", "pron"), kana), **fields}
