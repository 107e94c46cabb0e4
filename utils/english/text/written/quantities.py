"""Money, units, fractions, ranges and plain numbers."""

from __future__ import annotations

import re

from .numbers import (
    NUMBER,
    Readings,
    amounts,
    cardinal,
    cardinals,
    digit_by_digit,
    fractions,
    in_pairs,
    joined,
    numbers,
    ordinals,
    plural,
    years,
)
from .rules import END, Match, after, any_of, before, letters, rule, table

# The unit, and its hundredth part.
_CURRENCIES = table("$: dollar, cent; £: pound, penny; €: euro, cent; ¥: yen; ₹: rupee; ₩: won")
_SCALES = table("k thousand: thousand; m mn mil million: million; b bn billion: billion; tn trillion: trillion")
_UNITS = table("""
    km kms: kilometer, k; m: meter, million, mile, minute; cm: centimeter; mm: millimeter; nm: nanometer; μm: micrometer
    mi: mile; yd yds: yard; ft: foot; kg kgs: kilogram, kilo; g: gram; mg: milligram; μg mcg: microgram
    lb lbs: pound; oz: ounce; t: ton; l: liter; ml: milliliter; gal: gallon; qt: quart; pt pts: pint, point
    tsp: teaspoon; tbsp: tablespoon; cal: calorie; kcal: kilocalorie, calorie; ha: hectare
    h hr hrs: hour; min mins: minute; s sec secs: second; ms: millisecond; yr yrs: year; wk wks: week; mo mos: month
    mph: mile per hour, mile an hour; kph kmh: kilometer per hour, kilometer an hour; rpm: revolution per minute
    bpm: beat per minute; mpg: mile per gallon; fps: frame per second; hz: hertz; khz: kilohertz; mhz: megahertz
    ghz: gigahertz; db: decibel; w: watt; kw: kilowatt; mw: megawatt; kwh: kilowatt hour; v: volt; kv: kilovolt
    kb: kilobyte; mb: megabyte, meg; gb: gigabyte, gig; tb: terabyte; kbps: kilobit per second
    mbps: megabit per second; px: pixel; k: thousand, grand, kelvin; bn: billion; p: penny; ¢: cent
    usd: dollar, u s dollar; eur: euro; gbp: pound; jpy: yen; $: dollar; £: pound; €: euro; ¥: yen
    °: degree; °c: degree celsius, degree, degree centigrade, degree c, celsius
    °f: degree fahrenheit, degree, degree f, fahrenheit; c: degree celsius, degree, cent, cup
    f: degree fahrenheit, degree
""")
_PLURALS = {"foot": "feet", "inch": "inches", "penny": "pence"}
_UNCOUNTED = re.compile(r"[a-z]|.*hertz|yen|won|thousand|[mb]illion|grand|kelvin|celsius|fahrenheit")
_POWERS = {"²": "square", "2": "square", "³": "cubic", "3": "cubic"}
# After "5 km" these show that it qualifies no noun, as it does in "a 5 km run".
_NO_NOUN = (
    r"(?i:a|an|the|and|or|but|to|of|from|in|on|at|by|for|with|per|each|away|long|high|wide|deep|tall|thick|ago|"
    r"north|south|east|west|is|was|are|were|now|today|yesterday|last|every|more|less|later)\b"
)
_LONGEST_ORDINAL = 15


def _counted(names: Readings, *, many: bool) -> Readings:
    """In "mile per hour" the first word takes the plural, and in "kilowatt hour" the last."""
    readings = []
    for name in names:
        words = name.split()
        place = 0 if {"per", "an", "degree"} & set(words) else -1
        if many and not _UNCOUNTED.fullmatch(words[place]):
            words[place] = _PLURALS.get(words[place], words[place] + "s")
        readings.append(" ".join(words))
    return readings


def _with_article(name: str) -> str:
    return f"an {name}" if name.startswith(("inch", "ounce", "hour")) else f"a {name}"


def _agreeing(names: Readings, match: Match, number: str) -> Readings:
    """In the singular after one, and also where a noun may follow."""
    one, many = _counted(names, many=False), _counted(names, many=True)
    if number == "1":
        return one
    if "/" in number:
        return many + one + joined(["of", ""], map(_with_article, one))
    return many + one if after(match, rf"[ -](?!{_NO_NOUN})[A-Za-z]") else many


def _money(match: Match) -> Readings:
    unit, *small = _CURRENCIES[match["sign"]]
    number, scale = match["number"], _SCALES.get((match["scale"] or "").lower(), [""])[0]
    names = [unit, *([f"{letters(match['country'])} {unit}"] if match["country"] else [])]
    units = _agreeing(names, match, "many" if scale or match["upto"] else number)
    if match["upto"]:
        return joined(amounts(number)[:2], ["to", f"{units[0]} to", "and"], amounts(match["upto"])[:2], scale, units)
    whole, _, decimals = number.replace(",", "").partition(".")
    if scale or len(decimals) != 2 or not small or len(whole) > _LONGEST_ORDINAL:
        counts = amounts(number) + (["a"] if number == "1" else [])
        short = joined(counts, ["k", "grand"]) if scale == "thousand" else []
        pairs = in_pairs(int(number)) if number.isdigit() and 3 <= len(number) <= 4 and int(number) > 99 else []
        return joined(counts, scale, units) + short + joined(pairs, scale, [units[0], ""])
    return _with_cents(int(whole or 0), int(decimals), names, small[0]) + joined(amounts(number)[:1], units[0])


def _with_cents(whole: int, cents: int, names: Readings, small: str) -> Readings:
    large = joined(cardinals(whole), _counted(names, many=whole != 1)) + joined(["a"] if whole == 1 else [], names)
    smalls = _counted([small], many=cents != 1) + (["p"] if small == "penny" else [])
    if not cents:
        return large
    if not whole:
        return joined(cardinal(cents), smalls)
    bare = [cardinal(cents)] if cents > 9 else [f"oh {cardinal(cents)}"]
    return (
        joined(large, ["and", ""], cardinal(cents), smalls)
        + joined(large, cardinal(cents))
        + joined(cardinals(whole), bare)
    )


def _unit(match: Match) -> Readings:
    counted = before(match, r"(?<![0-9])([0-9][0-9,./]*)([ -]?)")
    if not counted:
        return []
    key = match["unit"].lower().replace(" ", "")
    names = _UNITS[key]
    if power := _POWERS.get(match["power"]) or {"sq": "square", "cu": "cubic"}.get((match["kind"] or "").lower()):
        names = joined(power, names[:1])
    readings = _agreeing(names, match, counted[1])
    if power and match["power"]:
        readings += joined(_agreeing(_UNITS[key][:1], match, counted[1]), "squared" if power == "square" else "cubed")
    if match["per"]:
        each = _UNITS[match["per"].lower()][0]
        return joined(readings, [f"per {each}", _with_article(each)])
    if not key.isalpha() or not key.isascii() or power:
        return readings
    # "3 C" is as likely a seat as a temperature, and "5G" is no weight.
    spelt_first = len(key) == 1 and (key in "cfkpt" or (match["unit"].isupper() and key in "ghs"))
    return [letters(key), *readings] if spelt_first else [*readings, letters(key)]


def _inches(match: Match) -> Readings:
    counted = before(match, r"(?<![0-9])([0-9][0-9,./]*) ?")
    if not counted:
        return []
    inches = _agreeing(["inch"], match, counted[1])
    # "1 in 5" and a closing quotation mark come first.
    if match[0].lower().startswith("in"):
        return ["in", *inches] if counted[0].endswith(" ") and not match[0].endswith(".") else [*inches, "in"]
    return ["", *inches] if match.string.count('"', 0, match.start()) % 2 else [*inches, ""]


def _height(match: Match) -> Readings:
    feet, inches = cardinal(int(match[1])), cardinal(int(match[2]))
    return joined(feet, ["foot", "feet", ""], inches, ["", "inch" if match[2] == "1" else "inches"])


def _fraction(match: Match) -> Readings:
    above, below = int(match["above"]), int(match["below"])
    named = fractions(above, below) if above < below else []
    if match["whole"]:
        return joined(cardinal(int(match["whole"])), "and", named) if named else []
    ratio = joined(cardinal(above), ["", "over", "out of", "slash", "divided by"], cardinal(below))
    return named + ratio if below <= 10 or above == 1 or below in (16, 32, 100) else ratio + named


def _code(match: Match) -> Readings:
    """A telephone number or the like, in which each digit is said."""
    groups = re.findall("[0-9]+", match[0])
    by_groups = " ".join(years(int(group))[0] if int(group) > 999 else numbers(group)[0] for group in groups)
    plus = ["plus", ""] if match[0].startswith("+") else ""
    return joined(plus, [*digit_by_digit("".join(groups)), by_groups])


def _between_numbers(match: Match) -> Readings:
    if not before(match, r"[0-9%°](?i:st|nd|rd|th|s|[ap]m)? ?"):
        return []
    if match[0] in "-–":
        return ["to", "", "through", "minus", "and", "dash"]
    return {":": ["to", ""], ".": ["point", "dot", ""], "/": ["slash", "", "over"]}.get(match[0], ["times", "by", "x"])


def _negative(match: Match) -> Readings:
    return [] if before(match, r"[\w%°)\]-]") else ["minus", "negative"]


def _decade(match: Match) -> Readings:
    value = int(match[1])
    readings = years(value)[:1] if len(match[1]) == 4 and value > 999 else [cardinal(value)]
    readings += [cardinal(value % 100)] if len(match[1]) == 4 and value % 100 > 10 else []
    seconds = [] if "'" in match[0] or value > 999 else joined(cardinal(value), _counted(["second"], many=value != 1))
    plurals = [plural(reading) for reading in readings]
    return plurals + seconds if value % 10 == 0 else seconds + plurals


def _number(match: Match) -> Readings:
    if match[0] == "0" and before(match, "[0-9] ?[-–] ?"):
        return [*numbers("0"), "nil", "nothing", "love"]
    # "1 km" and "100 people" may be "a kilometer" and "a hundred people".
    return numbers(match[0]) + (
        ["a", "an"] if match[0] == "1" and after(match, rf" ?(?i:{any_of(_UNITS)}){END}") else []
    )


_SIGNS = "".join(_CURRENCIES)
RULES = (
    rule(
        rf"(?P<country>US|AU?|CA?|NZ|HK)?(?P<sign>[{_SIGNS}]) ?(?P<number>{NUMBER})"
        rf"(?:[-–][{_SIGNS}]?(?P<upto>{NUMBER}))?(?: ?(?P<scale>{any_of(_SCALES)}){END})?",
        _money,
    ),
    rule(r"([0-9])' ?([0-9]{1,2})(?:\"|''|(?![0-9s]))", _height),
    rule(r"(?:\+[0-9]{1,3}[ -])?(?:(?:[0-9]-)?\(?[0-9]{2,4}\)?[ .-][0-9]{3,4}[.-]|[0-9]{3}-)[0-9]{4}(?![0-9])", _code),
    rule(r"(?P<whole>[0-9]{1,4})[ -](?P<above>[0-9]{1,2})/(?P<below>[0-9]{1,2})(?![0-9/])", _fraction),
    rule(r"(?P<whole>)(?P<above>[0-9]{1,4})/(?P<below>[0-9]{1,4})(?![0-9/])(?:(?:rd|th)s?\b)?", _fraction),
    rule(
        rf"([0-9][0-9,]{{0,{_LONGEST_ORDINAL}}})(?:st|nd|rd|th){END}",
        lambda match: ordinals(int(match[1].replace(",", ""))),
    ),
    rule(rf"([0-9]{{1,4}})'?s{END}", _decade),
    rule(NUMBER, _number),
    rule(rf"[-–:/](?= ?[{_SIGNS}]?[0-9])(?<![0-9]:(?= ))|\.(?=[0-9])|[x×*](?= ?[0-9])", _between_numbers),
    rule(rf"[-−–](?=[{_SIGNS}]?\.?[0-9])", _negative),
    rule(
        rf"(?:(?P<kind>sq|cu)\.? ?)?(?P<unit>° ?[cf]{END}|{any_of(_UNITS)})(?P<power>[²³]|(?<=[mt])[23](?![0-9]))?"
        rf"(?:/(?P<per>{any_of(_UNITS)}))?{END}",
        _unit,
    ),
    rule(rf"in\.(?= [a-z])|in{END}(?! ?(?:[0-9]|{_NO_NOUN}))|\"", _inches),
)
