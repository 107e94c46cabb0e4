"""Words from a user's own phone alignment, in ARPAbet or TIMIT's labels."""

from __future__ import annotations

from collections.abc import Sequence
from difflib import SequenceMatcher

import numpy as np

from ..errors import InritsuError
from ..formats.intervals import Interval, label_phone
from .alignment import AlignedWord
from .lexicon import Entry
from .phones import PHONES, bare, is_vowel, syllable_count

_PAUSES = frozenset(("", "SIL", "SP", "PAU", "H#", "EPI", "<SIL>", "Q"))
# TIMIT's finer labels. Its syllabic consonants are a vowel and a consonant in CMUdict.
_FOLDED = {"AX": "AH", "AX-H": "AH", "IX": "IH", "AXR": "ER", "UX": "UW", "HV": "HH", "H": "HH", "DX": "D", "NX": "N",
           "EL": "AH L", "EM": "AH M", "EN": "AH N", "ENG": "IH NG"}  # fmt: skip
_LEAST_AGREEMENT = 0.5


def given_words(intervals: Sequence[Interval], entries: Sequence[Entry], source: str) -> list[AlignedWord]:
    """The phones are shared out among the words by matching them to the lexicon's."""
    phones = _phones(intervals, source)
    expected = [bare(phone) for entry in entries for phone in entry.pronunciations[0]]
    matcher = SequenceMatcher(None, expected, [bare(phone.label) for phone in phones], autojunk=False)
    anchors = [(0, 0), *((a + k, b + k) for a, b, size in matcher.get_matching_blocks() for k in (0, size))]
    inner = np.cumsum([len(entry.pronunciations[0]) for entry in entries])[:-1]
    edges = [0, *np.interp(inner, *np.array(anchors).T).round().astype(int).tolist(), len(phones)]
    groups = [phones[start:stop] for start, stop in zip(edges, edges[1:], strict=False)]
    if matcher.ratio() < _LEAST_AGREEMENT or not all(groups):
        raise InritsuError("text_mismatch", f"{source}: its phones are not those of the text. Correct one of the two.")
    words = []
    for entry, group in zip(entries, groups, strict=True):
        said = tuple(phone.label for phone in group)
        times = (*(phone.start for phone in group), group[-1].end)
        words.append(AlignedWord(entry.word, said, times, tuple(entry.expected(syllable_count(said))), entry.guessed))
    return words


def _phones(intervals: Sequence[Interval], source: str) -> list[Interval]:
    phones: list[Interval] = []
    closed = False
    for start, end, label in intervals:
        name = label.upper() if label.upper() in _FOLDED else label_phone(label).upper().split("_")[0]
        if name in _PAUSES or end <= start:
            continue
        # A TIMIT stop is a closure and, unless it is unreleased, a burst.
        if closed and name in ("B", "D", "G", "P", "T", "K", "CH", "JH"):
            start = phones.pop().start
        closed = len(name) == 3 and name.endswith("CL")
        parts = [name[0]] if closed else _FOLDED.get(name, name).split()
        if bare(parts[0]) not in PHONES:
            raise InritsuError("bad_label", f"{source}: '{label[:20]}' at {start:g} s is not a phone. Use ARPAbet.")
        edges = np.linspace(start, end, len(parts) + 1).round(4).tolist()
        phones += [
            Interval(a, b, part if is_vowel(part) else bare(part))
            for a, b, part in zip(edges, edges[1:], parts, strict=False)
        ]
    return phones
