"""The search through a text in which words may be left out and other speech put in."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ...hsmm.network import Network
from ..acoustic.posteriors import PHONE_NUMBERS, SILENT_STATE, Posteriors
from ..lexicon.lookup import Entry
from ..phones import PHONES, VOWELS, Pronunciation, bare
from .reading import Addition, Reading, SaidWord

# The density of speech that is not in the text comes after those of the network's states.
OTHER_SPEECH = SILENT_STATE + 1
SHORTEST_ADDITION_FRAMES = 5
# So many words in a row can be left out with no pause in their place.
_LONGEST_LEAP = 3
_VOWEL_STATES = np.repeat([phone in VOWELS for phone in PHONES], 2)


@dataclass(frozen=True)
class ReadingWeights:
    """Log weights of the search, chosen on training and development speakers whom the network had not heard."""

    # Leaving a word out, and each of its phones; and starting late or stopping early, by any number of words.
    skip: float = -5.0
    skip_phone: float = -0.5
    stop: float = -13.0
    # Starting other speech, and each frame of it.
    addition: float = -4.0
    addition_frame: float = -2.2
    # Taking a word from before other speech, where the same word ends it.
    early_take: float = -4.0
    # A frame of a wrong phone: of the right class, vowel or consonant; of the other; and silent.
    same_class: float = -4.5
    other_class: float = -8.0
    silent: float = -11.0
    # A frame of speech in a pause.
    speech_in_pause: float = -9.0
    pause: float = -1.0
    one_frame_phone: float = -3.0
    other_accent: float = -2.0


def frame_scores(posteriors: Posteriors, weights: ReadingWeights) -> np.ndarray:
    """Shape (densities, frames). No frame costs a phone more than a bound, so a wrong phone keeps its frames."""
    shares = np.exp(posteriors.states.T)
    phones, silence = shares[:SILENT_STATE], shares[SILENT_STATE]
    vowel, consonant = phones[_VOWEL_STATES].sum(axis=0), phones[~_VOWEL_STATES].sum(axis=0)
    speech = vowel + consonant
    same_class = np.where(_VOWEL_STATES[:, None], vowel, consonant)
    wrong = np.exp(weights.same_class) * same_class + np.exp(weights.other_class) * (speech - same_class)
    pause = silence + np.exp(weights.speech_in_pause) * speech
    # Other speech holds its own pauses, but at a cost, so that it does not spread over those around it.
    other = np.exp(weights.addition_frame) * speech + 0.8 * silence
    return np.log(np.vstack([phones + wrong + np.exp(weights.silent) * silence, pause, other]))


def forced_words(posteriors: Posteriors, entries: Sequence[Entry], weights: ReadingWeights) -> list[SaidWord]:
    """Every word in its best form, with pauses and nothing else between."""
    graph = ReadingGraph(entries, weights, required=range(len(entries)), closed=range(len(entries) + 1))
    return graph.search(frame_scores(posteriors, weights)).words


class ReadingGraph:
    """The text's words, with a pause and other speech allowed in each gap. Gap k comes before word k.

    `required` words cannot be left out. Other speech cannot start in `closed` gaps, and costs more in `dear` ones.
    """

    def __init__(
        self,
        entries: Sequence[Entry],
        weights: ReadingWeights,
        required: Collection[int] = (),
        closed: Collection[int] = (),
        dear: Collection[int] = (),
    ) -> None:
        self._network, self._weights, self._entries, self._required = Network(), weights, entries, required
        # For a phone's node: its word, the word's phones, and whether the node starts the phone.
        self._owners: dict[int, tuple[int, Pronunciation, bool]] = {}
        self._others: set[int] = set()
        # For each gap, the nodes that lead into it and out of it, with their weights. None is an end of the graph.
        self._arrivals: list[list[tuple[int | None, float]]] = [[(None, 0.0)]]
        self._departures: list[list[tuple[int | None, float]]] = []
        for position, entry in enumerate(entries):
            self._add_word(position, entry)
        self._departures.append([(None, 0.0)])
        self._fillers = [self._add_fillers(gap, gap in closed, gap in dear) for gap in range(len(entries) + 1)]
        for gap in range(len(entries) + 1):
            self._link_onwards(gap)

    def search(self, scores: np.ndarray) -> Reading:
        starts: dict[int, list[int]] = {}
        words: dict[int, SaidWord] = {}
        # By the number of words said before them, so that a run of other speech and pauses is one addition.
        spans: dict[int, tuple[int, int]] = {}
        for visit in self._network.decode(scores[self._network.densities]).visits:
            if visit.node in self._owners:
                position, phones, starts_phone = self._owners[visit.node]
                starts.setdefault(position, []).extend([visit.start] if starts_phone else [])
                words[position] = SaidWord(position, phones, (*starts[position], visit.end))
            elif visit.node in self._others:
                spans[len(words)] = spans.get(len(words), (visit.start, visit.end))[0], visit.end
        following = [*words, len(self._entries)]
        additions = [Addition(following[said], *span) for said, span in spans.items()]
        return Reading(list(words.values()), additions, len(self._entries))

    def _add_word(self, position: int, entry: Entry) -> None:
        heads: list[tuple[int | None, float]] = []
        tails: list[tuple[int | None, float]] = []
        # Pronunciations that differ in stress alone sound the same to the network.
        distinct: dict[Pronunciation, Pronunciation] = {}
        for phones in entry.forms:
            distinct.setdefault(tuple(map(bare, phones)), phones)
        for plain, phones in distinct.items():
            exits: list[tuple[int, float]] = []
            for phone in plain:
                first, second = (self._add_states([2 * PHONE_NUMBERS[phone] + half]) for half in (0, 1))
                self._owners |= {first: (position, phones, True), second: (position, phones, False)}
                self._network.link(first, second)
                for node, weight in exits:
                    self._network.link(node, first, weight)
                if not exits:
                    heads.append((first, 0.0 if phones in entry.pronunciations else self._weights.other_accent))
                exits = [(second, 0.0), (first, self._weights.one_frame_phone)]
            tails += exits
        self._departures.append(heads)
        self._arrivals.append(tails)

    def _add_states(self, densities: Sequence[int]) -> int:
        return self._network.add(densities, [0.0] * len(densities), [0.0] * len(densities))

    def _add_fillers(self, gap: int, closed: bool, dear: bool) -> list[tuple[int, float]]:
        """A gap's pause and its other speech, with the weights of entering them."""
        pause = self._add_states([SILENT_STATE])
        fillers = [(pause, self._weights.pause if 0 < gap < len(self._entries) else 0.0)]
        if not closed:
            other = self._add_states([OTHER_SPEECH] * SHORTEST_ADDITION_FRAMES)
            self._others.add(other)
            weight = self._weights.addition + self._weights.early_take * dear
            self._network.link(pause, other, weight)
            self._network.link(other, pause)
            fillers.append((other, weight))
        return fillers

    def _link_onwards(self, gap: int) -> None:
        """From a gap to the next word, and to the later gaps and words that leaving some out would reach."""
        last, arrivals = len(self._entries), self._arrivals[gap]
        inside: list[tuple[int | None, float]] = [(node, 0.0) for node, _ in self._fillers[gap]]
        self._join(arrivals, [*self._fillers[gap], *self._departures[gap]], 0.0)
        self._join(inside, self._departures[gap], 0.0)
        weight = 0.0
        for later in range(gap + 1, last + 1):
            if later - 1 in self._required:
                break
            weight += self._weights.skip + self._weights.skip_phone * len(self._entries[later - 1].pronunciations[0])
            at_an_end = gap == 0 or later == last
            if at_an_end or later - gap <= _LONGEST_LEAP:
                onwards = [*self._fillers[later], *self._departures[later]]
                self._join([*arrivals, *inside], onwards, max(weight, self._weights.stop) if at_an_end else weight)

    def _join(
        self, sources: Sequence[tuple[int | None, float]], targets: Sequence[tuple[int | None, float]], weight: float
    ) -> None:
        for (source, leaving), (target, entering) in itertools.product(sources, targets):
            self._network.link(source, target, leaving + weight + entering)
