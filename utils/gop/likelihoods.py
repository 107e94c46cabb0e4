"""Forced alignment and the free phone loop under one acoustic model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..english.aligner import silent_margins
from ..english.lexicon import Entry
from ..english.phones import PHONES, SILENCE, bare
from ..english.speech import Speech
from ..english.transcript import PhoneModel, Transcript, WordPath
from ..hsmm.network import Network, Visit

LOOP_PHONES = (*PHONES, SILENCE)


def phone_loop(model: PhoneModel) -> Network:
    """Any phone may follow any other at no cost, as P(w) = 1 does for the transcript. Node k is LOOP_PHONES[k]."""
    network = Network()
    nodes = [network.add(*model.unit(phone)) for phone in LOOP_PHONES]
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
        """Each phone's term of S1 (equation 2) and of S2 (equation 3), shape (phones, 2)."""
        _, starts, ends, scores = np.array(self.visits).reshape(-1, 4).T
        per_frame = sum(visit.score for visit in self.loop) / self.loop[-1].end
        return np.column_stack(
            [scores / (ends - starts) - per_frame, (scores - loop_share(self.loop, starts, ends)) / (ends - starts)]
        )


class Recogniser:
    def __init__(self, model: PhoneModel) -> None:
        self.model, self.loop = model, phone_loop(model)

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
