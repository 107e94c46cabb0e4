"""Words such as "read" and "wind", whose sounds depend on their grammar."""

from __future__ import annotations

from collections.abc import Sequence

from ..phones import Pronunciation, bare, inflection, is_vowel
from ..text.grammar import ADJECTIVE, BASE, NOUN, PAST, VERB, part_of_speech, verb_form
from ..text.tokens import WrittenWord

# The verb's forms, and then those of the noun or adjective. A form on both sides is never ruled out.
_VERB_AND_OTHER = {
    "abuse": ("AH0 B Y UW1 Z", "AH0 B Y UW1 S"),
    "close": ("K L OW1 Z", "K L OW1 S, K L OW1 Z"),
    "dove": ("D OW1 V", "D AH1 V"),
    "excuse": ("IH0 K S K Y UW1 Z", "IH0 K S K Y UW1 S"),
    "house": ("HH AW1 Z", "HH AW1 S"),
    "lead": ("L IY1 D", "L IY1 D, L EH1 D"),
    "live": ("L IH1 V", "L AY1 V"),
    "misuse": ("M IH0 S Y UW1 Z", "M IH0 S Y UW1 S"),
    "mouth": ("M AW1 DH", "M AW1 TH"),
    "sow": ("S OW1", "S AW1"),
    "tear": ("T EH1 R, T IH1 R", "T IH1 R, T EH1 R"),
    "use": ("Y UW1 Z", "Y UW1 S"),
    "wind": ("W AY1 N D", "W IH1 N D"),
    "wound": ("W UW1 N D, W AW1 N D", "W UW1 N D"),
}
# The verb ends as "late" does, and the noun or adjective as "senate".
_IN_ATE = frozenset(
    "advocate alternate appropriate approximate articulate associate coordinate delegate deliberate duplicate "
    "elaborate estimate graduate intimate moderate separate subordinate syndicate".split()
)
# Many natives give these nouns the verb's ending.
_FREE_NOUNS = frozenset("advocate associate coordinate delegate duplicate estimate".split())
# Eyes "tear up", and anything else tears as in "tear the page".
_OBJECT_STARTS = frozenset("the a an my your his her its our their it them this that off down apart open".split())


def fitting_forms(
    text: Sequence[WrittenWord], position: int, listed: tuple[Pronunciation, ...]
) -> tuple[Pronunciation, ...]:
    """The forms that the sentence allows: both kinds, where it settles nothing. Any other word keeps those `listed`."""
    word = text[position].word
    if word in ("read", "reread", "misread", "proofread"):
        return _with_vowel(listed, {BASE: ["IY"], PAST: ["EH"]}.get(verb_form(text, position), ["EH", "IY"]))
    stem = word if word in _VERB_AND_OTHER or word in _IN_ATE else word.removesuffix("s")
    # "lives" and "houses" are plurals of their own.
    if (stem not in _VERB_AND_OTHER and stem not in _IN_ATE) or word in ("lives", "houses", "mouths", "doves"):
        return listed
    found = part_of_speech(text, position, plain=stem == word)
    if stem in _IN_ATE:
        endings = ["EY"] if found == VERB else ["AH", "IH"] if found and stem not in _FREE_NOUNS else ["AH", "EY", "IH"]
        return _with_vowel(listed, endings)
    verb, other = ([tuple(form.split()) for form in side.split(",")] for side in _VERB_AND_OTHER[stem])
    following = text[position + 1].word if position + 1 < len(text) else ""
    if stem == "tear" and following in _OBJECT_STARTS:
        verb = verb[:1]
    if stem == "wound" and found == ADJECTIVE:
        found = ""
    if stem == "close" and found == ADJECTIVE:
        other = other[:1]
    # "All you do is use it" has a verb after "is".
    if found == ADJECTIVE and stem not in ("close", "live"):
        found = ""
    forms = verb if found == VERB else other if found in (NOUN, ADJECTIVE) else verb + other
    if stem != word:
        forms = [(*form, *inflection("s", form[-1]).split()) for form in forms]
    # The dictionary's order stands, since its first form is the usual one.
    return tuple(dict.fromkeys([*(form for form in listed if form in forms), *forms]))


def _with_vowel(listed: tuple[Pronunciation, ...], vowels: Sequence[str]) -> tuple[Pronunciation, ...]:
    """The forms whose last vowel is one of these. Where the dictionary has none, they are made."""

    def last(form: Pronunciation) -> int:
        return max(k for k, phone in enumerate(form) if is_vowel(phone))

    forms = [form for form in listed if bare(form[last(form)]) in vowels]
    first, place = listed[0], last(listed[0])
    for vowel in vowels:
        if all(bare(form[last(form)]) != vowel for form in forms):
            digit = {"EY": "2", "AH": "0", "IH": "0"}.get(vowel, first[place][-1])
            forms.append((*first[:place], vowel + digit, *first[place + 1 :]))
    return tuple(forms)
