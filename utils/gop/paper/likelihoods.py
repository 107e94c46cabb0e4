"""Forced alignment and the free phone loop under one acoustic model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...english.alignment.aligner import silent_margins
from ...english.alignment.speech import Speech
from ...english.alignment.transcript import PhoneModel, Transcript, WordPath
from ...english.lexicon.lookup import Entry
from ...english.phones import SILENCE, bare
from ...hsmm.network import Network, Visit


def phone_loop(model: PhoneModel, phones: Sequence[str]) -> Network:
    """Any phone may follow any other at no cost, as P(w) = 1 does for the transcript. Node k is phones[k]."""
    network = Network()
    nodes = [network.add(*model.unit(phone)) for phone in phones]
    for source in (None, *nodes):
        for target in (*nodes, None):
            network.link(source, target)
    return network


def loop_share(loop: Sequence[Visit], starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """R of equation 4: each loop phone gives a span its score in proportion to their overlap.

    That is a difference of the running score drawn straight between the loop's boundaries, which
    holds however the spans overlap.
    """
    edges, running = [0, *(visit.end for visit in loop)], np.cumsum([0.0, *(visit.score for visit in loop)])
    return np.interp(ends, edges, running) - np.interp(starts, edges, running)


def s1_terms(phones: Sequence[Visit], loop: Sequence[Visit]) -> np.ndarray:
    """Equation 2: each phone's log-likelihood per frame, less the loop's over the whole utterance."""
    _, starts, ends, scores = np.array(phones).reshape(-1, 4).T
    return scores / (ends - starts) - sum(visit.score for visit in loop) / loop[-1].end


def s2_terms(phones: Sequence[Visit], loop: Sequence[Visit]) -> np.ndarray:
    """Equation 3: each phone's log-likelihood per frame, less the loop's over the phone's own span."""
    _, starts, ends, scores = np.array(phones).reshape(-1, 4).T
    return (scores - loop_share(loop, starts, ends)) / (ends - starts)


@dataclass(frozen=True)
class Decoding:
    """One utterance under the transcript and under the loop."""

    paths: list[WordPath]
    forced: list[Visit]
    loop: list[Visit]

    @property
    def visits(self) -> list[Visit]:
        return [visit for path in self.paths for visit in path.visits]

    def contexts(self) -> list[tuple[str, str, str]]:
        """Each spoken phone as (before, itself, after). A pause is a neighbour too."""
        spoken = [(visit, bare(p)) for path in self.paths for visit, p in zip(path.visits, path.phones, strict=False)]
        ending, starting = {v.end: phone for v, phone in spoken}, {v.start: phone for v, phone in spoken}
        return [(ending.get(v.start, SILENCE), phone, starting.get(v.end, SILENCE)) for v, phone in spoken]

    def phone_scores(self) -> np.ndarray:
        """Each phone's term of S1 and of S2, shape (phones, 2)."""
        return np.column_stack([s1_terms(self.visits, self.loop), s2_terms(self.visits, self.loop)])


class Recogniser:
    def __init__(self, model: PhoneModel, loop_phones: Sequence[str]) -> None:
        self.model, self.loop = model, phone_loop(model, loop_phones)

    def decode(self, speech: Speech, features: np.ndarray, entries: Sequence[Entry]) -> Decoding:
        transcript = Transcript(self.model, entries)
        return self.search(speech, transcript, *self.score(features, transcript))

    def score(self, features: np.ndarray, transcript: Transcript, *more: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The densities that both searches need, and any more, with their scores."""
        densities = np.unique(np.concatenate([self.loop.densities, transcript.network.densities, *more]))
        return densities, self.model.scores(features, densities)

    def search(self, speech: Speech, transcript: Transcript, densities: np.ndarray, scores: np.ndarray) -> Decoding:
        def best(network: Network) -> list[Visit]:
            own = scores[np.searchsorted(densities, network.densities)]
            return network.decode(silent_margins(self.model, network.densities, own, speech)).visits

        forced = best(transcript.network)
        return Decoding(transcript.word_paths(forced), forced, best(self.loop))
