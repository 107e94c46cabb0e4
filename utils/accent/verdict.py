"""A verdict on each phrase for a learner: what the text expects, against what the audio alone says."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..japanese.sentence import Sentence
from ..troubles import NOISE, TALKER, is_whisper
from ..verdicts import RIGHT, UNSURE, WRONG
from .acoustic_model import Speech
from .labeller import Labeller, Labelling
from .variants import Homophone, phrase_variants

# The audio must give the accepted types this much for `right`.
_RIGHT_ABOVE = 0.7
# No phrase is wrong unless its reading is this probable, and its accepted types this.
_LEAST_READING, _LEAST_ACCEPTED = 0.6, 0.7
# What is left of the threshold for `wrong` in a recording that has a warning.
_IN_TROUBLE = 0.25
# With these, the pitch that was tracked may be the background's.
_OTHER_PITCH = (NOISE, TALKER)


@dataclass(frozen=True)
class Check:
    # The accepted types, the usual one first.
    expected: list[int]
    heard: int
    # The probability, by the audio alone, that the type said is an accepted one.
    chance: float
    # Whether these morae were heard, with a pitch; and whether the text leaves no doubt of what to expect.
    audible: bool
    settled: bool
    wrong_below: float
    # For a phrase in kana, the words that it may be.
    words: list[Homophone]

    @property
    def verdict(self) -> str:
        if self.audible and self.heard in self.expected and self.chance >= _RIGHT_ABOVE:
            return RIGHT
        differs = self.heard not in self.expected and self.chance < self.wrong_below
        return WRONG if self.audible and self.settled and differs else UNSURE


def check_phrases(labeller: Labeller, sentence: Sentence, speech: Speech) -> tuple[Labelling, list[Check]]:
    # The phrasing must not bend to make a wrong type look right.
    labelling = replace(labeller, fusion=replace(labeller.fusion, agreement_weight=0.0)).label(sentence, speech)
    sentence, edges, checks = labelling.sentence, labelling.edges, []
    voiced = _voiced_moras(speech)
    wrong_below = labeller.alone_wrong_below if len(edges) == 2 else labeller.wrong_below
    if causes := {warning.cause for warning in speech.warnings}:
        wrong_below *= _IN_TROUBLE * causes.isdisjoint(_OTHER_PITCH)
    accepted = phrase_variants(labeller.text, sentence, labelling.pauses, edges)
    for phrase, variants, heard in zip(
        labelling.phrases, accepted, labeller.hear(sentence, edges, speech, as_said=True), strict=True
    ):
        has_pitch = voiced[phrase.start : phrase.stop].mean() >= 0.5 and not is_whisper(speech.warnings)
        checks.append(
            Check(
                variants.types,
                int(heard.posterior.argmax()),
                float(np.exp(heard.posterior)[variants.types].sum()),
                audible=speech.alignment.fits(phrase.start, phrase.stop) and bool(has_pitch),
                settled=phrase.reading_chance >= _LEAST_READING and variants.share >= _LEAST_ACCEPTED,
                wrong_below=wrong_below,
                words=variants.words,
            )
        )
    return labelling, checks


def advice(moras: list[str], expected: int, heard: int) -> str:
    def place(accent: int) -> str:
        return f"after {moras[accent - 1]}" + (f" (mora {accent})" if moras.count(moras[accent - 1]) > 1 else "")

    if not expected:
        return f"keep the pitch up to the end; it fell {place(heard)}"
    return f"let the pitch fall {place(expected)}; " + (f"it fell {place(heard)}" if heard else "it stayed up")


def high_moras(length: int, accent: int) -> list[bool]:
    """Tokyo's pattern: low at first unless the first mora is the nucleus, and high up to the nucleus."""
    return [(k > 1 or accent == 1) and (k <= accent or not accent) for k in range(1, length + 1)]


def _voiced_moras(speech: Speech) -> np.ndarray:
    prosody = speech.prosody
    heard = prosody.times[np.isfinite(prosody.pitch)]
    return np.searchsorted(heard, prosody.spans[:, 2]) > np.searchsorted(heard, prosody.spans[:, 0])
