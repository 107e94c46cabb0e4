"""The paper's two decodings of an utterance, under each of the acoustic models that the recipe compares."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...english.acoustic.sphinx.model import sphinx_model
from ...english.alignment import aligner
from ...english.alignment.speech import Speech
from ...english.alignment.transcript import Transcript
from ...english.lexicon.lookup import Entry
from ...english.phones import SILENCE
from .likelihoods import Recogniser
from .normalise import Context
from .phone_hmms import PhoneHmms
from .phone_set import PAPER_PHONES, SharedSchwa, with_schwa


class PhoneTerms(NamedTuple):
    contexts: Sequence[Context]
    # Each phone's term of S1 and of S2.
    terms: np.ndarray


class PaperSystem:
    def __init__(self, names: Sequence[str], hmms: Mapping[str, PhoneHmms], align: aligner.AlignSettings) -> None:
        self._align, self._sphinx = align, SharedSchwa(sphinx_model())
        loop = (*PAPER_PHONES, SILENCE)
        self._recognisers = {name: Recogniser(hmms.get(name) or self._sphinx, loop) for name in names}

    def terms(self, speech: Speech, pitch: float, entries: Sequence[Entry]) -> dict[str, PhoneTerms]:
        """Every phone of the text is forced, as in the paper."""
        aligner.check_length(speech.end - speech.start, entries)
        entries = with_schwa(entries)
        plain, by_pitch = speech.features(), speech.features(aligner.warp_for_pitch(pitch, self._align))
        found = {}
        for name, recogniser in self._recognisers.items():
            features = plain if name in ("own", "pretrained") else by_pitch
            if name == "pretrained_warped":
                first_pass = aligner.decode(self._sphinx, Transcript(self._sphinx, entries), speech, by_pitch)
                features = aligner.fit_voice(speech, first_pass.densities, self._align).features(speech)
            decoding = recogniser.decode(speech, features, entries)
            found[name] = PhoneTerms(decoding.contexts(), decoding.phone_scores())
        return found
