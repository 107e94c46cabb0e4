"""HTS full-context labels, from phrases and back."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..errors import InritsuError
from ..formats.intervals import Interval, label_phone
from .kana import PAUSES, ends_mora, mora_of, mora_phones
from .libraries import analyser
from .phrases import Phrase, phrase_edges, phrase_moras
from .sentence import Sentence
from .timing import Timing

_CONTEXT = re.compile(r"-([^-+]+)\+.*/A:[^+]+\+(\w+)\+.*/F:(\w+)_(\w+)#(\w+)_")

if TYPE_CHECKING:
    from pyopenjtalk.types import NJDFeature


def full_context_labels(phrases: Sequence[Phrase], sentence: Sentence | None = None) -> list[str]:
    """What Open JTalk would write for these phrases. `sentence`, with the same morae, adds its words and devoicing."""
    nodes, known = zip(*_nodes(phrases, sentence), strict=True)
    # Its rules devoice only the words whose reading did not come from it.
    ruled = analyser().set_unvoiced_vowel(list(nodes))
    chosen = [own if kept else by_rule for own, by_rule, kept in zip(nodes, ruled, known, strict=True)]
    return list(analyser().make_label(chosen))


def timed_labels(labels: Sequence[str], timing: Timing, seconds: float) -> list[Interval]:
    """The labels of a recording that is so long, from end to end. Its pauses must be theirs."""
    starts, moras, pending = [], iter(timing.mora_phones), 0
    end = 0.0
    for phone in map(label_phone, labels):
        if phone in PAUSES:
            starts.append(end)
            continue
        pending += 1
        if ends_mora(phone):
            heard = next(moras)
            end = heard[-1].end
            # Open JTalk spells a few rare morae with other phones than the aligner's.
            evenly = np.linspace(heard[0].start, end, pending, endpoint=False).tolist()
            starts += [phone.start for phone in heard] if len(heard) == pending else evenly
            pending = 0
    return [Interval(*span) for span in zip(starts, [*starts[1:], max(seconds, end)], labels, strict=True)]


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


def _nodes(phrases: Sequence[Phrase], sentence: Sentence | None) -> Iterator[tuple[NJDFeature, bool]]:
    """Each node, and whether its devoicing is known."""
    moras, edges = phrase_moras(phrases), phrase_edges(phrases)
    phones = mora_phones(moras)
    sentence = sentence and sentence.split_at(edges)
    words = dict(zip(sentence.edges, sentence.words, strict=False)) if sentence else {}
    for phrase, first, last in zip(phrases, edges, edges[1:], strict=False):
        starts = [first, *(edge for edge in words if first < edge < last)]
        for start, stop in zip(starts, [*starts[1:], last], strict=True):
            word = words.get(start)
            # Open JTalk drops a ー that starts a word, and joins a small kana to whatever precedes it.
            kana = [
                m if m == "ー" and k > start else mora_of(phones[k]) for k, m in enumerate(moras[start:stop], start)
            ]
            node = _node("".join(kana), "名詞", "一般", stop - start)
            node["acc"], node["chain_flag"] = phrase.accent, int(start > first)
            if word:
                # Labels do not tell the kinds of proper noun apart, and only the general kind needs no further tag.
                subkind = "一般" if word.kind == "固有名詞" else word.subkind
                node |= {"pos": word.pos, "pos_group1": word.kind, "pos_group2": subkind}
                node |= {"ctype": word.conjugation, "cform": word.form}
                node["pron"] = "".join(
                    mora + ("’" if k in (word.devoiced or ()) else "") for k, mora in enumerate(kana)
                )
            yield node, bool(word and word.devoiced is not None)
        if phrase.question or phrase.pause_after:
            yield _node("？" if phrase.question else "、", "記号", "読点", 0), True


def _node(kana: str, pos: str, kind: str, moras: int) -> NJDFeature:
    return {
        "string": kana, "orig": kana, "read": kana, "pron": kana, "mora_size": moras, "acc": 0, "chain_flag": 0,
        "pos": pos, "pos_group1": kind, "pos_group2": "*", "pos_group3": "*",
        "ctype": "*", "cform": "*", "chain_rule": "*", "is_reading_protected": False, "is_reading_rewritten": False,
    }  # fmt: skip
