"""The shipped acoustic model beside the format 2 network, from samples to posteriors on one core."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from threadpoolctl import threadpool_limits

from ...local import SHIPPED_PHONES
from ...utils.english.acoustic.model import AcousticModel
from ...utils.formats.audio import RATE, read_utterance
from ...utils.formats.utterance import Utterance
from ..api.reading import format2_scorer
from .common import Comparison, timed, utterances


def phones(corpora: str) -> Iterator[Comparison]:
    """A recording over 12 s is heard in pieces that overlap, which costs more, so those are timed apart."""
    sentences = [*utterances(corpora, "common-voice-en", 15), *utterances(corpora, "speechocean762", 15)]
    yield _compared("sentences", sentences)
    yield _compared("LibriSpeech's long passages", utterances(corpora, "librispeech", 15))


def _compared(what: str, chosen: list[Utterance]) -> Comparison:
    speech = [(samples, 0.0, len(samples) / RATE) for samples in map(read_utterance, chosen)]
    model, network = AcousticModel(SHIPPED_PHONES), format2_scorer().network
    with threadpool_limits(1):
        ours, heard = timed(lambda: [model.hear(*own).posteriors for own in speech], 3)
        theirs, peer = timed(lambda: [network.hear(*own).posteriors for own in speech], 3)
    # A phone has two states.
    best = [np.concatenate([own.states.argmax(axis=1) // 2 for own in answers]) for answers in (heard, peer)]
    same, seconds = np.mean(best[0] == best[1]), sum(end for _, _, end in speech)
    return Comparison(
        f"the phones model on {what}, at {seconds / ours:.0f}× real time on one core",
        "format 2's encoder and four networks",
        ours,
        theirs,
        f"same best phone in {same:.0%} of frames",
        bool(same > 0.75),
    )
