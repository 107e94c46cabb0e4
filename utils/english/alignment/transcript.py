"""The network of a transcript: every pronunciation of each word, with optional pauses between words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ...hsmm.network import Network, Visit
from ..acoustic.sphinx.model import Unit
from ..lexicon.lookup import Entry
from ..phones import SILENCE, Pronunciation, bare

_PAUSE_WEIGHT = -6.0


class PhoneModel(Protocol):
    def unit(self, phone: str, left: str | None = None, right: str | None = None, position: str = "inside") -> Unit: ...

    def scores(self, features: np.ndarray, densities: np.ndarray, /) -> np.ndarray: ...


class WordPath(NamedTuple):
    phones: Pronunciation
    # One per phone; none for a skipped word.
    visits: list[Visit]


class _Edge(NamedTuple):
    """A node at a word's edge: its own phone, and the neighbour that it was modelled with."""

    node: int
    phone: str
    neighbour: str


class Transcript:
    """With `skip_weight`, words may be left out, at that log weight for the word and for each of its phones."""

    def __init__(self, model: PhoneModel, entries: Sequence[Entry], skip_weight: float | None = None) -> None:
        self.network = Network()
        self._model, self.entries = model, entries
        self._owners: dict[int, tuple[int, Pronunciation]] = {}
        pauses = [self.network.add(*model.unit(SILENCE)) for _ in range(len(entries) + 1)]
        self.network.link(None, pauses[0])
        self.network.link(pauses[-1], None)
        previous_tails: list[_Edge] = []
        # The ways into this word that pass over the one before with no pause, and their weight.
        leaps: list[tuple[int, float]] = []
        for index, entry in enumerate(entries):
            heads, tails = self._add_word(index)
            for head in heads:
                if head.neighbour == SILENCE:
                    self.network.link(pauses[index], head.node)
                    for node, weight in leaps:
                        self.network.link(node, head.node, weight)
                    if index == 0:
                        self.network.link(None, head.node)
                for tail in previous_tails:
                    if (tail.phone, tail.neighbour) == (head.neighbour, head.phone):
                        self.network.link(tail.node, head.node)
            last = index == len(entries) - 1
            for tail in (tail for tail in tails if tail.neighbour == SILENCE):
                self.network.link(tail.node, pauses[index + 1], 0.0 if last else _PAUSE_WEIGHT)
                if last:
                    self.network.link(tail.node, None)
            if skip_weight is not None:
                weight = skip_weight * (1 + len(entry.pronunciations[0]))
                self.network.link(pauses[index], pauses[index + 1], weight)
                leaps = [(tail.node, weight) for tail in previous_tails if tail.neighbour == SILENCE]
            previous_tails = tails
        # Looping lets a long pause hold a breath or a click without pulling a word into it.
        for pause in pauses:
            self.network.link(pause, pause, _PAUSE_WEIGHT)

    def word_paths(self, visits: Sequence[Visit]) -> list[WordPath]:
        paths = [WordPath(entry.pronunciations[0], []) for entry in self.entries]
        for visit in visits:
            if visit.node in self._owners:
                index, phones = self._owners[visit.node]
                paths[index] = WordPath(phones, [*paths[index].visits, visit])
        return paths

    def _neighbours(self, index: int, side: int) -> list[str]:
        pronunciations = self.entries[index].pronunciations if 0 <= index < len(self.entries) else ()
        return [SILENCE, *sorted({bare(phones[side]) for phones in pronunciations})]

    def _add_word(self, index: int) -> tuple[list[_Edge], list[_Edge]]:
        heads, tails = [], []
        # Pronunciations that differ in stress alone sound the same to the model.
        distinct = {tuple(map(bare, phones)): phones for phones in reversed(self.entries[index].pronunciations)}
        for plain, phones in reversed(distinct.items()):
            previous: list[int] = []
            for k, phone in enumerate(plain):
                first, last = k == 0, k == len(plain) - 1
                position = "only" if first and last else "first" if first else "last" if last else "inside"
                nodes = []
                for left in self._neighbours(index - 1, -1) if first else [plain[k - 1]]:
                    for right in self._neighbours(index + 1, 0) if last else [plain[k + 1]]:
                        node = self.network.add(*self._model.unit(phone, left, right, position))
                        self._owners[node] = index, phones
                        nodes.append(node)
                        if first:
                            heads.append(_Edge(node, phone, left))
                        if last:
                            tails.append(_Edge(node, phone, right))
                        for source in previous:
                            self.network.link(source, node)
                previous = nodes
        return heads, tails
