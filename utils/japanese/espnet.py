"""The phoneme symbols of ESPnet's `pyopenjtalk_prosody`."""

from __future__ import annotations

from collections.abc import Sequence

from ..formats.intervals import label_phone
from .hts_labels import full_context_labels
from .kana import PAUSES, ends_mora, plain_phone
from .phrases import Phrase


def espnet_symbols(phrases: Sequence[Phrase]) -> list[str]:
    """Unlike our own symbols, these have no [ on a phrase of one mora, and ? only at the end, in place of $."""
    phones = (plain_phone(phone) for phone in map(label_phone, full_context_labels(phrases)) if phone not in PAUSES)
    symbols = ["^"]
    for phrase in phrases:
        for position in range(1, len(phrase.moras) + 1):
            symbols.append(next(phones))
            while not ends_mora(symbols[-1]):
                symbols.append(next(phones))
            if position == len(phrase.moras):
                symbols.append("_" if phrase.pause_after or phrase.question else "#")
            elif position == phrase.accent:
                symbols.append("]")
            elif position == 1:
                symbols.append("[")
    return [*symbols[:-1], "?" if phrases[-1].question else "$"]
