"""The phones of a word whose stress has moved, for a synthetic voice to say."""

from __future__ import annotations

import numpy as np

from ..english.lexicon.guess import letter_sounds
from ..english.phones import Pronunciation, bare, is_vowel
from ..learn.splits import one_of

# What a reader makes of a weak vowel's letter, once it has the stress.
_FULL_VOWELS = {"a": ("AE", "AA", "EY"), "e": ("EH", "IY"), "i": ("IH", "IY"), "o": ("AA", "OW"), "u": ("AH", "UW")}
# A learner may move the stress and leave the vowels, so neither change is certain.
_FILLED_SHARE, _REDUCED_SHARE = 0.8, 0.3


def with_stress_moved(word: str, phones: Pronunciation, syllable: int, rng: np.random.Generator) -> Pronunciation:
    """`syllable` counts from 0. No other keeps any stress."""
    sounds = letter_sounds(word, phones)
    letters = [letter for letter, own in zip(word, sounds, strict=True) for _ in own] if sounds else [""] * len(phones)
    vowels = [place for place, phone in enumerate(phones) if is_vowel(phone)]
    moved = list(phones)
    for number, place in enumerate(vowels):
        vowel = bare(phones[place])
        if number == syllable and phones[place] in ("AH0", "IH0") and rng.random() < _FILLED_SHARE:
            vowel = one_of(_FULL_VOWELS.get(letters[place], (vowel,)), rng)
        elif number != syllable and phones[place].endswith("1") and vowel != "ER" and rng.random() < _REDUCED_SHARE:
            vowel = "IH" if vowel in ("IH", "IY") else "AH"
        moved[place] = vowel + ("1" if number == syllable else "0")
    return tuple(moved)
