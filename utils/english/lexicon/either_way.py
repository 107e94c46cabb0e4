"""Words that natives stress on either of two syllables, whichever one CMUdict has."""

from __future__ import annotations

import re

from ..phones import Pronunciation, is_vowel, primary_stresses
from .varieties import possible_stems

# By the two syllables, from 0. The list is model-written.
_LISTED = {
    (0, 1): "baton caffeine chauffeur chinese cocaine concrete decoy detail dictate downhill downstairs downstream "
    "downtown eighteen elsewhere fifteen finance fourteen goodbye gourmet grimace indoor inland inside "
    "mankind midday midway mustache nearby nineteen nonstop northeast northwest offline offshore okay online "
    "onto outdoor outright outside pristine recess resource romance sixteen southeast southwest thirteen "
    "unknown uphill upright upstairs upstate upstream uptown weekend worldwide worthwhile",
    (0, 2): "absolute absolutely afternoon automobile diagnose employee engineer guarantee japanese millionaire "
    "overall overdue overhead overnight overseas portuguese refugee seventeen souvenir submarine trampoline "
    "underground underline undermine underneath underwater undergo undertake underway",
}
# The first parts of compounds that take the stress in a noun or before one, and leave it elsewhere.
_PARTICLE = re.compile(r"(?:under|over|out|up|down|off|mid|non|north|south|half|self)[a-z]{3}")


def either_way(word: str) -> tuple[int, ...]:
    """The syllables on which a listed word is rightly stressed."""
    stems = possible_stems(word)
    return next((syllables for syllables, words in _LISTED.items() if stems.intersection(words.split())), ())


def movable_to(word: str, phones: Pronunciation) -> list[int]:
    """The other syllables to which natives often move the stress. It is not called wrong there, nor right.

    A last syllable's stress goes back to a secondary one, as in "TENnessee Avenue". A particle trades it with its stem.
    """
    vowels, primary = list(filter(is_vowel, phones)), primary_stresses(phones)
    secondary = [k for k, vowel in enumerate(vowels) if vowel.endswith("2")]
    if _PARTICLE.match(word):
        return secondary
    return secondary if primary == [len(vowels) - 1] else []
