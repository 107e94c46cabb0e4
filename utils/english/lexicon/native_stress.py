"""Where natives do not stress a word as CMUdict has it: on either of two syllables, or always on another."""

from __future__ import annotations

import re

from ..phones import Pronunciation, is_vowel, primary_stresses
from .varieties import listed_under

# By the two syllables, from 0. Both lists are model-written.
_LISTED = {
    (0, 1): "acumen affluent agape aggrandize ally amen angina aristocrat assay avant backyard barefoot basalt baton "
    "bitumen caffeine cashmere chauffeur chinese clandestine cocaine communal comparable composite concrete "
    "consummate contemplative contractor conversely covert covertly decoy defense demonstrable detail detox "
    "dictate dilute dislocate diverse downhill downstairs downstream downtown eighteen elongate elsewhere "
    "enquiry esquire exchequer exquisite exquisitely extant farewell fifteen fifteenth finance fourteen "
    "freelance goodbye goodnight gourmet grimace harassment headquarters hegemony hello hereby hometown "
    "illustrative imam indoor infiltrate inland inquiry inside insightful integral inverse jihad lamentable "
    "longtime mama mankind meantime meanwhile midday midway mishap mismatch moreover mundane mustache narrator "
    "nearby newborn nineteen nonstop northeast northwest occult offense offline offshore okay ongoing online "
    "onstage onto outdoor outright outside papa precedence preferable pretense pristine programmable promulgate "
    "protester quadruple recess recourse redo researcher resource revamp revocable robust romance rupee saline "
    "sixteen sometime sonorous southeast southwest subsidence substantive thanksgiving therefore thirteen "
    "transferable traverse trimester unknown uphill upright upstairs upstate upstream uptown vagary vaginal "
    "weekend worldwide worthwhile",
    (0, 2): "absolute absolutely accolade afternoon arbitrarily artisan automobile barricade carousel commandant "
    "confidant convoluted diagnose employee engineer escapade figurine furthermore guarantee intercept "
    "interchange japanese justifiable kerosene lingerie mezzanine millionaire nonchalant overall overcrowd "
    "overdue overhaul overhead overlap overload overnight overprice override overrule overrun overseas oversize "
    "overthrow partisan portuguese premature promenade quarantine recognizable refugee ricochet secondhand "
    "seventeen silhouette souvenir subdivision submarine tangerine trampoline underage undercut undergo "
    "underground underline undermine underneath underscore undertake underwater underway verifiable",
    (1, 2): "electoral fiancee inexplicable inextricable irrefutable irreparable irrevocable portmanteau relocate",
    (1, 3): "identifiable unnecessarily",
}
# Entries of CMUdict that have the stress on a syllable where natives do not, or on none. By the right syllable.
_MISPRINTED = {
    0: "animating barrios caricatures cyclone email figuratively gerrymandering infrastructure innovating marketers "
    "qualitatively rehab steroid supervisors supplemented tonsil verbally",
    1: "accredit administratively augmenting duress endurance ensuing hormonal interpreting misogyny repackaged retort "
    "superbly unite",
    2: "algorithmic asymptotic circulation counteract inconsistencies insecure picturesque reapply renovations "
    "superficially",
    3: "accountability alliteration bibliographic counterproductive environmentalists incineration interpolation "
    "overreaction",
    4: "deterioration hypersensitivity",
}
# The first parts of compounds that take the stress in a noun or before one, and leave it elsewhere.
_PARTICLE = re.compile(r"(?:under|over|out|up|down|off|mid|non|north|south|half|self)[a-z]{3}")
_UN = re.compile(r"un(?!der|i[^mn]|anim)[a-z]{3}")


def either_way(word: str) -> tuple[int, ...]:
    """The syllables on which a listed word is rightly stressed."""
    return next(iter(listed_under(word, _LISTED)), ())


def corrected_stress(word: str) -> tuple[int, ...]:
    """The syllable that takes the place of CMUdict's, if any does."""
    return listed_under(word, _MISPRINTED)


def movable_to(word: str, phones: Pronunciation) -> list[int]:
    """The other syllables to which natives often move the stress. It is not called wrong there, nor right.

    A last syllable's stress goes back to a secondary one, as in "TENnessee Avenue". A particle trades it with its stem.
    "Un-" takes it for contrast, or before another stress.
    """
    vowels, primary = list(filter(is_vowel, phones)), primary_stresses(phones)
    secondary = [k for k, vowel in enumerate(vowels) if vowel.endswith("2")]
    if _PARTICLE.match(word):
        return secondary
    if _UN.match(word):
        return [0]
    return secondary if primary == [len(vowels) - 1] else []
