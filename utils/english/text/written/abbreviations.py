"""Abbreviations, signs, Roman numerals and the marks of transcribers."""

from __future__ import annotations

import re

from .numbers import Readings, cardinal, joined, numbers, ordinal, roman_value
from .rules import END, Match, after, any_of, before, letters, rule, table

# The reading of a mark for noise, or for speech that the transcriber could not make out.
NOISE = "<noise>"

_ALWAYS = table("""
    mr: mister; mrs: missus; ms: ms, miss, m s; dr: doctor, drive; st: saint, street; mt: mount, mountain; jr: junior
    sr: senior, sister; vs: versus, v s, v; etc: et cetera, and so on; approx: approximately; dept: department
    blvd: boulevard; rd: road; hwy: highway; ltd: limited; govt: government; bros: brothers; sgt: sergeant
    lt: lieutenant; capt: captain; messrs: messieurs; asap: a s a p, as soon as possible, asap
    e.g: for example, e g, for instance; i.e: that is, i e, in other words
    w/: with; w/o: without; n/a: n a, not applicable
    ph.d phd: p h d; a.k.a: a k a, also known as; cf: compare, c f
""")
# These are words or names too, so they need a full stop or a capital, and may be read as they stand.
_WITH_A_STOP = table("""
    prof: professor; gen: general; col: colonel; rev: reverend; gov: governor; sen: senator; rep: representative
    pres: president; hon: honorable; ave: avenue; apt: apartment; co: company; corp: corporation; inc: incorporated
    univ: university; ft: fort, featuring; est: established, estimated; misc: miscellaneous; tel: telephone
    min: minimum, minutes; max: maximum; jan: january; feb: february; mar: march; apr: april; jun: june; jul: july
    aug: august; sep sept: september; oct: october; nov: november; dec: december; mon: monday; tue tues: tuesday
    wed: wednesday; thu thur thurs: thursday; fri: friday; sat: saturday; sun: sunday
""")
_BEFORE_A_NUMBER = table("""
    no: number, no; nos: numbers; p: page, p; pp: pages; pg: page; fig: figure, fig; vol: volume; ch chap: chapter
    sec: section; art: article, art; eq: equation; rm: room; ext: extension; ver: version; ca: circa, about
""")
_SIGNS = table("""
    &: and; %: percent; +: plus, and; @: at; °: degrees; =: equals, is, is equal to; ×: times, by; ÷: divided by
    ±: plus or minus; −: minus; §: section; ²: squared; ³: cubed; ©: copyright, ; ≈: about, is approximately
    ≤: is less than or equal to, at most; ≥: is greater than or equal to, at least; ‰: per mille
""")
_NOISES = (
    r"(?:unk|oov|sil|silence|spn|nsn|eps|noise|(?:spoken|vocali[sz]ed|background)[-_ ]noise|laugh(?:s|ter|ing)?|"
    r"cough(?:s|ing)?|breath(?:s|es|ing)?|sigh(?:s|ing)?|sniffs?|(?:lip[-_ ]?)?smack|clears[-_ ]throat|throat|music|"
    r"applause|inaudible|unintelligible|crosstalk|pause|click|static|beep|cheering|blank_audio)"
)
_ROMAN = r"(?=[IVXLCDM])M{0,3}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})"
_NUMBERED = (
    "War|Part|Chapter|Act|Scene|Book|Volume|Section|Article|Type|Phase|Stage|Class|Grade|Level|Title|Appendix|Table|"
    "Figure|Episode|Bowl|Mark|Apollo|Vatican"
)
_REIGNING = (
    "Henry|Elizabeth|Charles|George|Edward|James|Richard|William|Louis|Mary|Napoleon|Alexander|Peter|Nicholas|Philip|"
    "Frederick|Francis|Paul|Leo|Pius|Wilhelm|Ferdinand|Catherine|Darius|Constantine"
)
_DOMAINS = "com|org|net|edu|gov|io|co|uk|jp|ac|info"


def _always(match: Match) -> Readings:
    key = match[1].lower()
    readings = _ALWAYS[key]
    # "St. John" and "Dr. Lee" have a name after them; "Baker St." has one before.
    if key in ("st", "dr") and before(match, r"(?:[A-Z]\w+|[0-9]\w*) ") and not after(match, " [A-Z]"):
        readings = readings[::-1]
    return readings + ([letters(key)] if match[1].isupper() and not match.string.isupper() else [])


def _with_a_stop(match: Match) -> Readings:
    word, stop = match[1], match[0].endswith(".")
    goes_on = after(match, r",? ?\w")
    if not (word.istitle() or (stop and after(match, " [a-z0-9]"))):
        return []
    full = _WITH_A_STOP[word.lower()]
    return [*full, word.lower()] if stop and goes_on else [word.lower(), *full]


def _roman(match: Match) -> Readings:
    numeral = match[1]
    value, shouted = roman_value(numeral), match.string.isupper()
    numbered, reigning = (before(match, rf"\b(?:{names}) ") for names in (_NUMBERED, _REIGNING))
    if len(numeral) > 1 and not numbered:
        numbered = before(match, rf"(?i:\b(?:{_NUMBERED}) )")
    # Longer numerals in these letters are no words. MIX, CD and I are.
    plain = re.fullmatch("[IVX]{2,}|[IVXLCDM]{5,}", numeral.upper())
    if not (plain or numbered or reigning):
        return []
    counted = numbers(str(value))[:3] if value > 99 else [cardinal(value)]
    ranked = [f"the {ordinal(value)}", ordinal(value)]
    named = not numbered and (reigning or (not shouted and before(match, r"\w [A-Z][a-z]+ ")))
    readings = ranked + counted if named else counted + ranked
    if match[2]:
        readings = [reading + "'s" for reading in readings]
    spelt = [letters(numeral) + (match[2] or "")]
    # "The Mary I knew".
    return spelt + readings if numeral == "I" and not numbered and after(match, " [a-z]") else readings + spelt


def _capitals(match: Match) -> Readings:
    """Among small letters, or alone, "US" and "GPU" may be spelt out."""
    if match.string.isupper() and " " in match.string.strip():
        return []
    return [match[0].lower(), letters(match[1]) + ("'s" if match[2] else "")]


def _bracketed(match: Match) -> Readings:
    """An editor's words may be read or not. Angle brackets are likelier a tag."""
    words = " ".join(re.findall("[a-z]+(?:'[a-z]+)*", match[0].lower()))
    return [NOISE, words] if match[0].startswith("<") else [words, NOISE]


def _address(match: Match) -> Readings:
    signs = {".": "dot", "@": "at", "/": "slash", "-": "dash", "_": "underscore"}
    parts = re.findall(r"[a-z]+|[0-9]{1,9}|[.@/_-]", re.sub("^https?://", "", match[0].lower()))
    spelt = {part: letters(part) for part in ("www", "uk", "jp", "ac", "io")}
    words = [signs.get(part) or spelt.get(part) or (numbers(part)[0] if part.isdigit() else part) for part in parts]
    return [" ".join(words), " ".join(word for word in words if word not in ("dash", "underscore"))]


def _before_a_number(match: Match) -> Readings:
    """Without a stop, "no 5" and "art 2" are likelier plain words."""
    readings = _BEFORE_A_NUMBER[match[1].lower()]
    return readings if "." in match[0] else readings[::-1]


# These come before the rules for numbers.
MARK_RULES = (
    rule(
        rf"[<\[{{(] ?{_NOISES} ?/?[>\]}})]|\+\+\w+\+\+|</?s>|(?<!\S)!sil\b|\*{_NOISES}\*",
        lambda match: [NOISE, match[0][1:-1].lower()] if re.fullmatch(r"\([A-Za-z]+\)", match[0]) else [NOISE],
    ),
    rule(r"</?[A-Za-z_-]{1,30}/?>|\[[A-Za-z_' -]{1,40}\]|\{[A-Za-z_' -]{1,40}\}", _bracketed),
    rule(rf"(?:https?://)?[a-z0-9][a-z0-9.@_-]{{0,60}}\.(?-i:{_DOMAINS})\b(?:/[a-z0-9/_-]{{1,40}})?", _address),
)
RULES = (
    rule(rf"({any_of(_BEFORE_A_NUMBER)})(?:\. ?| )(?=[0-9])", _before_a_number),
    rule(rf"({any_of(_ALWAYS)})(?:(?<=/)(?= )|{END})\.?", _always),
    rule(rf"({any_of(_WITH_A_STOP)}){END}(?!-)\.?", _with_a_stop),
    rule(r"v\.?(?= [A-Z])", lambda match: ["versus", "v"], match_case=True),
    rule(rf"({_ROMAN})('s)?{END}", _roman, match_case=True),
    rule(rf"(i{{2,3}}|iv|vi{{2,3}}|ix|xi{{2,3}}|xi?v|xvi{{1,3}}|xix)('s)?{END}", _roman, match_case=True),
    rule(rf"([A-Z]{{2,5}})('?s)?{END}", _capitals, match_case=True),
    rule(any_of(_SIGNS), lambda match: _SIGNS[match[0]]),
    rule(r"#(?= ?[0-9])", lambda match: ["number", ""]),
    rule(r"#(?=[a-z])", lambda match: ["", "hashtag"]),
    rule(r"(?<=\b[A-G])#", lambda match: ["sharp"], match_case=True),
    rule(r"<(?= ?[$£€]?[0-9])", lambda match: [*joined(["", "is"], "less than"), "under"]),
    rule(r">(?= ?[$£€]?[0-9])", lambda match: [*joined(["", "is"], ["greater than", "more than"]), "over"]),
    rule(r"~(?= ?[$£€]?[0-9])", lambda match: ["about", "approximately", "around", "to"]),
    rule(r"(?<=[0-9])/(?=[a-z])", lambda match: ["per", "a", "an", "slash"]),
    rule(r"(?<=[a-z])/(?=[a-z])", lambda match: ["", "or", "slash", "per", "a"]),
)
