"""The paper's 40 phones: CMUdict's, with schwa apart from the vowel of "cup"."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...english.acoustic.sphinx.model import Unit
from ...english.alignment.transcript import PhoneModel
from ...english.lexicon.lookup import Entry
from ...english.phones import PHONES, VOWELS

SCHWA = "AX"
PAPER_PHONES = (*PHONES, SCHWA)
PAPER_VOWELS = VOWELS | {SCHWA}


def with_schwa(entries: Sequence[Entry]) -> list[Entry]:
    def marked(entry: Entry) -> Entry:
        forms = (tuple(SCHWA if phone == "AH0" else phone for phone in phones) for phones in entry.pronunciations)
        return replace(entry, pronunciations=tuple(forms))

    return [marked(entry) for entry in entries]


@dataclass(frozen=True)
class SharedSchwa:
    """A model with one set of states for both vowels. The natives' statistics still keep them apart."""

    model: PhoneModel

    def unit(self, phone: str, left: str | None = None, right: str | None = None, position: str = "inside") -> Unit:
        return self.model.unit(_merged(phone), left and _merged(left), right and _merged(right), position)

    def scores(self, features: np.ndarray, densities: np.ndarray, /) -> np.ndarray:
        return self.model.scores(features, densities)


def _merged(phone: str) -> str:
    return "AH" if phone == SCHWA else phone
