"""The one-phone errors that learners of many first languages make."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..phones import PHONES, Pronunciation, bare
from .lookup import Entry

_USUAL_PAIRS = (
    "R L,TH S,TH T,TH F,DH D,DH Z,V B,V W,V F,F P,F HH,S SH,S Z,Z JH,SH CH,CH JH,ZH JH,N NG,N M,N L,P B,T D,K G,T CH,"
    "IY IH,IH EH,EH AE,EH EY,AE AH,AE AA,AH AA,UW UH,AO OW,ER AA,ER AO,ER AH,AY EY,AW AO,AW OW,EY IY,AH UH"
)
USUAL_SWAPS = {pair for a, b in map(str.split, _USUAL_PAIRS.split(",")) for pair in ((a, b), (b, a))}
USUAL_RIVALS = {phone: sorted(b for a, b in USUAL_SWAPS if a == phone) for phone in PHONES}


class Swap(NamedTuple):
    place: int
    # With the stress digit of the phone that it replaces.
    rival: str

    def applied_to(self, phones: Pronunciation) -> Pronunciation:
        return (*phones[: self.place], self.rival, *phones[self.place + 1 :])


def usual_swaps(phones: Pronunciation, entry: Entry) -> Iterator[Swap]:
    """Those that are errors: not of an unstressed vowel, which natives vary, and not to another form of the word."""
    accepted = {tuple(map(bare, form)) for form in entry.forms}
    for place, phone in enumerate(phones):
        for rival in () if phone.endswith("0") else USUAL_RIVALS[bare(phone)]:
            swap = Swap(place, rival + phone[len(bare(phone)) :])
            if tuple(map(bare, swap.applied_to(phones))) not in accepted:
                yield swap
