"""Which form of each token was said, by one search through all of them."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ...hsmm.network import Network
from ..acoustic.posteriors import PHONE_NUMBERS, SILENT_STATE, Posteriors
from ..phones import Pronunciation, bare
from ..text.tokens import Form, Token
from .insertions import Insertion
from .reading_graph import OTHER_SPEECH, SHORTEST_ADDITION_FRAMES, ReadingWeights, frame_scores

# Log weights, chosen on training speakers: of a form other than the usual one; and of other speech beside a token
# with several forms. Without them, an accented "zero" is readily taken for "oh" and something else.
_UNUSUAL, _BESIDE_A_CHOICE = -6.0, -12.0

# Nodes with their weights. None is an end of the network.
_Ends = list[tuple[int | None, float]]


class Choice(NamedTuple):
    # One for each token.
    forms: list[Form]
    # What was heard where the text marks noise.
    noises: list[Insertion]


def choose_forms(
    tokens: Sequence[Token],
    pronunciations: Callable[[str], Iterable[Pronunciation]],
    posteriors: Posteriors,
    weights: ReadingWeights,
) -> Choice:
    """A token that was not said keeps its usual form, and so is later found to be skipped."""
    lattice = _Lattice(tokens, pronunciations, weights)
    forms, noises = [token.forms[0] for token in tokens], []
    for visit in lattice.network.decode(frame_scores(posteriors, weights)[lattice.network.densities]).visits:
        if visit.node in lattice.owners:
            position, form = lattice.owners[visit.node]
            forms[position] = form
        if visit.node in lattice.noises:
            noises.append(Insertion(0, posteriors.seconds(visit.start), posteriors.seconds(visit.end), []))
    return Choice(forms, noises)


class _Lattice:
    def __init__(
        self, tokens: Sequence[Token], pronunciations: Callable[[str], Iterable[Pronunciation]], weights: ReadingWeights
    ) -> None:
        self.network, self._pronunciations, self._weights = Network(), pronunciations, weights
        self.owners: dict[int, tuple[int, Form]] = {}
        self.noises: set[int] = set()
        open_places = {position for position, token in enumerate(tokens) if len(token.forms) > 1}
        arrivals: _Ends = [(None, 0.0)]
        for position, token in enumerate(tokens):
            arrivals = self._gap(arrivals, dear=not open_places.isdisjoint((position - 1, position)))
            # A reading may stop early or start late.
            self._join(arrivals, [(None, weights.stop)])
            late: _Ends = [(None, weights.stop)] if position else []
            arrivals = self._token(position, token, arrivals + late)
        self._join(self._gap(arrivals, dear=len(tokens) - 1 in open_places), [(None, 0.0)])

    def _gap(self, arrivals: _Ends, *, dear: bool) -> _Ends:
        pause, other = self._add([SILENT_STATE]), self._add([OTHER_SPEECH] * SHORTEST_ADDITION_FRAMES)
        addition = self._weights.addition + _BESIDE_A_CHOICE * dear
        self._join(arrivals, [(pause, self._weights.pause), (other, addition)])
        self.network.link(pause, other, addition)
        self.network.link(other, pause)
        return [*arrivals, (pause, 0.0), (other, 0.0)]

    def _token(self, position: int, token: Token, arrivals: _Ends) -> _Ends:
        exits: _Ends = []
        for number, form in enumerate(token.forms):
            entering = [(node, weight + _UNUSUAL * bool(number)) for node, weight in arrivals]
            own = self._form(form, entering)
            self.owners |= {node: (position, form) for node, _ in own if node is not None}
            exits += own
        if token.noise:
            noise = self._add([OTHER_SPEECH])
            self.noises.add(noise)
            self.owners[noise] = position, ()
            self._join(arrivals, [(noise, self._weights.pause)])
            exits.append((noise, 0.0))
        phones = sum(len(next(iter(self._pronunciations(word.word)))) for word in token.forms[0])
        skipping = self._weights.skip + self._weights.skip_phone * phones
        return exits + self._form((), [(node, weight + skipping) for node, weight in arrivals])

    def _form(self, form: Form, arrivals: _Ends) -> _Ends:
        if not form:
            # Saying nothing takes one frame, of any sound.
            nothing = self.network.add([OTHER_SPEECH], [-1e3], [0.0])
            self._join(arrivals, [(nothing, 0.0)])
            return [(nothing, 0.0)]
        for number, word in enumerate(form):
            if number:
                pause = self._add([SILENT_STATE])
                self._join(arrivals, [(pause, self._weights.pause)])
                arrivals = [*arrivals, (pause, 0.0)]
            distinct = dict.fromkeys(tuple(map(bare, phones)) for phones in self._pronunciations(word.word))
            arrivals = [end for phones in distinct for end in self._phones(phones, arrivals)]
        return arrivals

    def _phones(self, phones: Pronunciation, arrivals: _Ends) -> _Ends:
        for phone in phones:
            first, second = (self._add([2 * PHONE_NUMBERS[phone] + half]) for half in (0, 1))
            self._join(arrivals, [(first, 0.0)])
            self.network.link(first, second)
            arrivals = [(second, 0.0), (first, self._weights.one_frame_phone)]
        return arrivals

    def _add(self, densities: Sequence[int]) -> int:
        return self.network.add(densities, [0.0] * len(densities), [0.0] * len(densities))

    def _join(self, sources: _Ends, targets: _Ends) -> None:
        for (source, leaving), (target, entering) in itertools.product(sources, targets):
            self.network.link(source, target, leaving + entering)
