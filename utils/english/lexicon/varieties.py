"""British and Australian pronunciations, from CMUdict's American ones by rule and by a list, in ARPAbet."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import TypeVar

from ..phones import CONSONANTS, VOWELS, Pronunciation, inflection

# The `dialect` label of a speaker of these varieties.
COMMONWEALTH = "commonwealth"

# Words whose difference no rule gives. A noun's plural follows from it.
_LISTED = {
    "advertisement": "AH0 D V ER1 T IH0 S M AH0 N T",
    "aluminium": "AE2 L Y AH0 M IH1 N IY0 AH0 M",
    "analyses": "AE1 N AH0 L AY2 Z IH0 Z",
    "ate": "EH1 T",
    "ballet": "B AE1 L EY0",
    "basil": "B AE1 Z AH0 L",
    "been": "B IY1 N",
    "beta": "B IY1 T AH0",
    "brochure": "B R OW1 SH AH0",
    "buffet": "B UH1 F EY0",
    "buoy": "B OY1",
    "cafe": "K AE1 F EY0",
    "capillary": "K AH0 P IH1 L AH0 R IY0",
    "clerk": "K L AA1 K",
    "cliche": "K L IY1 SH EY0",
    "controversy": "K AH0 N T R AO1 V AH0 S IY0",
    "corollary": "K AH0 R AO1 L AH0 R IY0",
    "data": "D AA1 T AH0",
    "debris": "D EH1 B R IY0",
    "debut": "D EY1 B Y UW0",
    "derby": "D AA1 B IY0",
    "docile": "D OW1 S AY2 L",
    "dynasty": "D IH1 N AH0 S T IY0",
    "era": "IH1 AH0 R AH0",
    "erase": "IH0 R EY1 Z",
    "evolution": "IY2 V AH0 L UW1 SH AH0 N",
    "figure": "F IH1 G AH0",
    "fillet": "F IH1 L IH0 T",
    "from": "F R AO1 M",
    "frustrate": "F R AH0 S T R EY1 T",
    "garage": "G AE1 R AA2 ZH, G AE1 R IH0 JH",
    "glacier": "G L AE1 S IY0 AH0",
    "herb": "HH ER1 B",
    "inquiry": "IH0 N K W AY1 AH0 R IY0",
    "laboratory": "L AH0 B AO1 R AH0 T R IY0, L AH0 B AO1 R AH0 T AH0 R IY0",
    "leisure": "L EH1 ZH AH0",
    "lever": "L IY1 V AH0",
    "lieutenant": "L EH0 F T EH1 N AH0 N T",
    "marvelled": "M AA1 V AH0 L D, M AA1 R V AH0 L D",
    "massage": "M AE1 S AA2 ZH",
    "medicine": "M EH1 D S AH0 N",
    "migraine": "M IY1 G R EY2 N",
    "mobile": "M OW1 B AY2 L",
    "moustache": "M AH0 S T AA1 SH",
    "of": "AO1 V",
    "oregano": "AO2 R IH0 G AA1 N OW0",
    "pasta": "P AE1 S T AH0",
    "patent": "P EY1 T AH0 N T",
    "premier": "P R EH1 M IY0 AH0",
    "privacy": "P R IH1 V AH0 S IY0",
    "process": "P R OW1 S EH2 S",
    "produce": "P R AO1 D Y UW2 S",
    "progress": "P R OW1 G R EH2 S",
    "quarter": "K AO1 T AH0",
    "schedule": "SH EH1 D Y UW0 L, SH EH1 JH UW0 L",
    "semi": "S EH1 M IY0",
    "shone": "SH AO1 N",
    "squirrel": "S K W IH1 R AH0 L",
    "status": "S T EY1 T AH0 S",
    "sure": "SH AO1",
    "tomato": "T AH0 M AA1 T OW2",
    "vase": "V AA1 Z",
    "vitamin": "V IH1 T AH0 M IH0 N",
    "was": "W AO1 Z",
    "water": "W AO1 T AH0",
    "weekend": "W IY2 K EH1 N D",
    "what": "W AO1 T",
    "wrath": "R AO1 TH",
    "yoghurt": "Y AO1 G AH0 T",
    "yogurt": "Y AO1 G AH0 T",
    "z": "Z EH1 D",
    "zebra": "Z EH1 B R AH0",
}
# Words whose sounds are nearly the same everywhere, by a further syllable, from 0, that may have the stress.
_OTHER_STRESSES = {
    0: "adult barrage cabaret chagrin cigarette combatant contribute crochet croissant croquet distribute frontier "
    "gateau harass limousine mirage montage parquet pastel plateau puree research sachet salon saute souffle toupee "
    "translate vaccine valet",
    1: "applicable capsize castrate centenary cervical cremate despicable doctrinal donate fixate frustrate gyrate "
    "harem hospitable hydrate lactate locate mandatory metallurgy migrate migratory miscellany mutate narrate "
    "nomenclature placate primarily princess prostrate pulsate renaissance research respiratory rotate skeletal "
    "spectator stagnate trachea translate truncate vacate vibrate",
    2: "celebratory cigarette circulatory compensatory dehydrate disciplinary gasoline intestinal lemonade magazine "
    "margarine mayonnaise necessarily ordinarily regulatory temporarily",
    3: "anticipatory participatory",
}
# The stems of Wells's BATH set, which have the vowel of "father". Others that are spelt alike, as "gas", do not.
_BATH = re.compile(
    r"^(?:un|re|dis|over|out|sur|broad|fore|tele|photo|para|auto|air|en)?(?:"
    r"advan[ct]|after|answer|ask|aunt|banana|bask|bath(?!e|ing)|behalf|blast|branch|brass(?:es)?$|cal[fv](?![ia]n)|"
    r"can't|cask|cast(?!ig)|chanc|chant|clasp|class(?!i[cf])|command|craft|daft|danc|demand|disast|draft|draught|"
    r"example|fast(?!id)|flask|france|gasp|ghast|giraffe|glanc|glass|grant|graph(?!i)|grasp|grass|hal[fv]|lance|last|"
    r"laugh|mask|mast(?:s|er.*)?$|nast|pass(?!en|i[ov]|ag)|past(?!a|e|r)|path(?:s|way.*)?$|plant|plast(?!ic)|raft|"
    r"ranch|rascal|rather|sampl|shaft|shan't|slant|staff|task|trance|vast)"
)
_VOWEL, _CONSONANT = (f"(?:{'|'.join(sorted(group))})" for group in (VOWELS, CONSONANTS))
# Phones are written here as one string, with a space after each.
_NO_VOWEL_NEXT = f"(?!{_VOWEL}[012])"

_Rule = Callable[[str, str], Iterable[str]]
T = TypeVar("T")


@lru_cache(maxsize=50000)
def other_accents(word: str, american: tuple[Pronunciation, ...]) -> tuple[Pronunciation, ...]:
    """The forms that are right in southern England or Australia, and are not among the American ones."""
    forms = [" ".join(phones) + " " for phones in american]
    rules: tuple[_Rule, ...] = (_rounded_o, _broad_a, _yod, _endings, _before_r, _non_rhotic)
    for rule in rules:
        # Each rule is optional, because speakers mix them and the two countries differ.
        forms = list(dict.fromkeys([*forms, *(changed for form in forms for changed in rule(word, form))]))
    found = [*(tuple(form.split()) for form in forms), *listed_forms(word)]
    return tuple(phones for phones in dict.fromkeys(found) if phones not in american)


def listed_forms(word: str) -> list[Pronunciation]:
    if word in _LISTED:
        return [tuple(form.split()) for form in _LISTED[word].split(",")]
    stems = [re.sub(pattern, ending, word) for pattern, ending in (("'?s$", ""), ("es$", ""), ("ies$", "y"))]
    stem = next((stem for stem in stems if stem in _LISTED and len(stem) > 3), None)
    return [(*phones, *inflection("s", phones[-1]).split()) for phones in listed_forms(stem)] if stem else []


def possible_stems(word: str) -> set[str]:
    return {word, re.sub("'?[sd]$", "", word), re.sub("(?:es|ed|ing)$", "", word), re.sub("ing$", "e", word)}


def listed_under(word: str, lists: Mapping[T, str]) -> tuple[T, ...]:
    """The keys of the lists that have the word or its stem."""
    stems = possible_stems(word)
    return tuple(key for key, words in lists.items() if stems.intersection(words.split()))


def other_stresses(word: str) -> tuple[int, ...]:
    return listed_under(word, _OTHER_STRESSES)


def without_r(phones: Pronunciation) -> Pronunciation:
    """With no R before a consonant or at the end."""
    return tuple(_dropped_r(" ".join(phones) + " ").split())


def _broad_a(word: str, form: str) -> Iterator[str]:
    if _BATH.match(word):
        yield re.sub(r"AE([12])(?!.*AE[12])", r"AA\1", form)


def _rounded_o(word: str, form: str) -> Iterator[str]:
    """ARPAbet has no vowel of British "lot". That of "thought" is the nearest."""
    if re.search(r"o|(?:w|wh|qu)a", word):
        yield re.sub(rf"AA([012]) (?!R {_NO_VOWEL_NEXT})", r"AO\1 ", form)


def _yod(word: str, form: str) -> Iterator[str]:
    if re.search(r"[tdn](?:u|ew|eu)", word):
        glided = re.sub(r"\b([TDN]) (UW|UH)", r"\1 Y \2", form)
        yield glided
        yield re.sub(r"\bD Y U", "JH U", re.sub(r"\bT Y U", "CH U", glided))


def _endings(word: str, form: str) -> Iterator[str]:
    if re.search(r"(?:[aeo]r|mon)(?:y|ies)$", word):
        yield re.sub(r"(1 .*)(?:EH|AO|OW)2 ([RN] IY0 (?:Z )?)$", r"\1AH0 \2", form)
        yield re.sub(r"(1 .*)(?:(?:EH|AO)2 R|ER0) (IY0 (?:Z )?)$", r"\1R \2", form)
    if re.search(r"iles?$", word):
        yield re.sub(r"(?:AH|IH)0 (L (?:Z )?)$", r"AY2 \1", form)
    if re.search(r"i[sz]ation", word):
        yield re.sub(r"(?:AH|IH)0 Z EY1", "AY0 Z EY1", form)


def _before_r(word: str, form: str) -> Iterator[str]:
    """The short vowels of "hurry" and "marry", which America has merged with others."""
    if re.search(r"urr[iyeoa]|orr[iy]|ourag|ourish|orough", word):
        yield re.sub(rf"ER([12]) (?={_VOWEL})", r"AH\1 R ", form)
    if re.search(r"arr[iyeoa]|ar[ia][a-z]{2}", word):
        yield re.sub(rf"EH([12]) R (?={_VOWEL})", r"AE\1 R ", form)


def _non_rhotic(word: str, form: str) -> Iterator[str]:
    dropped = _dropped_r(form)
    yield dropped
    # The vowels of "near" and "square" may glide to a schwa.
    yield _dropped_r(re.sub(rf"\b((?:IH|IY|EH|UH)[012]) R {_NO_VOWEL_NEXT}", r"\1 AH0 ", form))
    if linking := re.search(r"\b(?:R|ER0) $", form):
        # A last R is still said before a word that starts with a vowel.
        yield _dropped_r(form[: linking.start()]) + linking[0]


def _dropped_r(form: str) -> str:
    form = re.sub(rf"\b((?:AY|AW)[012]) R {_NO_VOWEL_NEXT}", r"\1 AH0 ", form)
    form = re.sub(rf"(?<=[012] )R {_NO_VOWEL_NEXT}", "", form)
    return re.sub(rf"ER0 (?={_CONSONANT} |$)", "AH0 ", form)
