"""Words from a user's own phone alignment, in ARPAbet, TIMIT's labels or Montreal Forced Aligner's IPA."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from ...errors import InritsuError
from ...formats.alignments import GivenAlignment
from ...formats.intervals import Interval
from ..lexicon.lookup import Entry, Lexicon
from ..lexicon.phone_labels import arpabet, is_closure, is_noise, is_pause
from ..phones import Pronunciation, bare, is_vowel, syllable_count
from ..text.tokens import Form, Token, words_in
from .words import AlignedWord

_NOISE = "spn"
_LEAST_AGREEMENT = 0.5
# Costs, where a wrong, missing or added phone has 1: a vowel for a consonant; a word's edge where the tier of words
# has none; each phone of a word that is labelled as noise; and a form other than the usual one.
_OTHER_CLASS, _OFF_THE_TIER, _AS_NOISE, _UNUSUAL = 1.5, 20.0, 0.4, 0.01


class GivenWords(NamedTuple):
    # One for each token.
    forms: list[Form]
    words: list[AlignedWord]
    # The places of the words that are labelled as noise, and whose phones are only spread over its time.
    unlabelled: list[int]


class _Path(NamedTuple):
    """The cheapest way through the text so far, with its last step."""

    cost: float
    before: _Path | None = None
    # A word, as the phones that it should have and the labels that it takes; or else the end of a token.
    expected: Pronunciation = ()
    labels: range = range(0)
    form: Form | None = None


_NO_PATH = _Path(math.inf)


def given_words(given: GivenAlignment, tokens: Sequence[Token], lexicon: Lexicon, source: str) -> GivenWords:
    """The phones are shared out among the words as a tier of words has it, and else as the lexicon suggests."""
    phones = _phones(given.phones, source)
    steps = _Matcher(phones, given.words, lexicon).match(tokens)
    forms, spans = [step.form for step in steps if step.form is not None], [step for step in steps if step.labels]
    unlabelled = [place for place, step in enumerate(spans) if all(phones[k].label == _NOISE for k in step.labels)]
    expected = [bare(phone) for place, step in enumerate(spans) if place not in unlabelled for phone in step.expected]
    heard = [bare(phone.label) for phone in phones if phone.label != _NOISE]
    if not spans or SequenceMatcher(None, expected, heard, autojunk=False).ratio() < _LEAST_AGREEMENT:
        raise InritsuError("text_mismatch", f"{source}: its phones are not those of the text. Correct one of the two.")
    groups = [[phones[k] for k in step.labels if phones[k].label != _NOISE] for step in spans]
    for labels, places in itertools.groupby(unlabelled, lambda place: spans[place].labels):
        start, end = phones[labels[0]].start, phones[labels[-1]].end
        _spread(groups, {place: spans[place].expected for place in places}, start, end)
    return GivenWords(forms, list(map(_word, lexicon.entries_of(words_in(forms)), groups)), unlabelled)


def _word(entry: Entry, phones: Sequence[Interval]) -> AlignedWord:
    said, times = tuple(phone.label for phone in phones), (*(phone.start for phone in phones), phones[-1].end)
    return AlignedWord(entry.word, said, times, tuple(entry.expected(syllable_count(said))), entry.guessed)


def _spread(groups: list[list[Interval]], words: dict[int, Pronunciation], start: float, end: float) -> None:
    spread = iter(_evenly([phone for phones in words.values() for phone in phones], start, end))
    for place, phones in words.items():
        groups[place] = list(itertools.islice(spread, len(phones)))


def _evenly(labels: Sequence[str], start: float, end: float) -> list[Interval]:
    edges = np.linspace(start, end, len(labels) + 1).round(4).tolist()
    return list(map(Interval, edges, edges[1:], labels))


class _Matcher:
    """Edit distance between the labels and every reading of the text. A row holds a path for each number of labels."""

    def __init__(self, phones: Sequence[Interval], words: Sequence[Interval], lexicon: Lexicon) -> None:
        self._labels, self._lexicon = [bare(phone.label) for phone in phones], lexicon
        self._vowels = list(map(is_vowel, self._labels))
        middles = [(phone.start + phone.end) / 2 for phone in phones]
        edges = set(np.searchsorted(middles, [edge for word in words for edge in word[:2]]).tolist())
        self._edge_costs = [_OFF_THE_TIER * bool(edges and k not in edges) for k in range(len(phones) + 1)]

    def match(self, tokens: Sequence[Token]) -> list[_Path]:
        row = self._over_noise([_Path(0.0), *[_NO_PATH] * len(self._labels)])
        for token in tokens:
            rows = [self._form(row, form, _UNUSUAL * number) for number, form in enumerate(token.forms)]
            row = self._over_noise(_cheapest([*rows, self._as_noise(row, token.forms[0])]))
        steps, step = [], row[-1]
        while step.before and step.cost < math.inf:
            steps.append(step)
            step = step.before
        return steps[::-1]

    def _over_noise(self, row: list[_Path]) -> list[_Path]:
        for k, label in enumerate(self._labels):
            if label == _NOISE and row[k].cost < row[k + 1].cost:
                row[k + 1] = row[k]
        return row

    def _form(self, row: list[_Path], form: Form, cost: float) -> list[_Path]:
        for word in form:
            forms = dict.fromkeys(self._lexicon.entry(word.word).pronunciations)
            row = _cheapest([self._word(row, phones) for phones in forms])
        return [_Path(path.cost + cost, path, form=form) for path in row]

    def _as_noise(self, row: list[_Path], form: Form) -> list[_Path]:
        """An aligner gives one label of noise to a token that its dictionary lacks."""
        after = [_NO_PATH] * len(row)
        for k in (k for k, label in enumerate(self._labels) if label == _NOISE and form):
            path = row[k]
            for word in form:
                phones = self._lexicon.entry(word.word).pronunciations[0]
                path = _Path(path.cost + _AS_NOISE * len(phones), path, phones, range(k, k + 1))
            after[k + 1] = _Path(path.cost, path, form=form)
        return after

    def _word(self, row: list[_Path], phones: Pronunciation) -> list[_Path]:
        # Costs with the label that the word starts at: of taking no label so far, and of taking some.
        fresh = [(path.cost, k) for k, path in enumerate(row)]
        taken = self._with_added(fresh, [(math.inf, 0)] * len(row))
        for phone in map(bare, phones):
            vowel, following = is_vowel(phone), [(cost + 1, start) for cost, start in taken]
            for k, label in enumerate(self._labels):
                cost, start = min(fresh[k], taken[k])
                cost += 0 if label == phone else 1 if self._vowels[k] == vowel else _OTHER_CLASS
                following[k + 1] = min(following[k + 1], (cost, start))
            fresh = [(cost + 1, start) for cost, start in fresh]
            taken = self._with_added(fresh, following)
        return [
            _Path(cost + self._edge_costs[k], row[start], phones, range(start, k))
            for k, (cost, start) in enumerate(taken)
        ]

    @staticmethod
    def _with_added(fresh: list[tuple[float, int]], taken: list[tuple[float, int]]) -> list[tuple[float, int]]:
        for k in range(1, len(taken)):
            cost, start = min(fresh[k - 1], taken[k - 1])
            taken[k] = min(taken[k], (cost + 1, start))
        return taken


def _cheapest(rows: Sequence[list[_Path]]) -> list[_Path]:
    return [min(paths, key=lambda path: path.cost) for paths in zip(*rows, strict=True)]


def _phones(intervals: Sequence[Interval], source: str) -> list[Interval]:
    spoken = [interval for interval in intervals if interval.end > interval.start]
    ipa = not all(interval.label.isascii() for interval in spoken)
    phones: list[Interval] = []
    closed = False
    for start, end, label in spoken:
        if is_noise(label):
            phones.append(Interval(start, end, _NOISE))
        elif parts := arpabet(label, ipa=ipa):
            # A TIMIT stop is a closure and, unless it is unreleased, a burst.
            if closed and parts[0] in ("B", "D", "G", "P", "T", "K", "CH", "JH") and not is_closure(label):
                start = phones.pop().start
            phones += _evenly(parts, start, end)
        elif not is_pause(label):
            raise InritsuError("bad_label", f"{source}: '{label[:20]}' at {start:g} s is not a phone. Use ARPAbet.")
        closed = is_closure(label)
    return phones
