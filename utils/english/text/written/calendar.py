"""Times and dates."""

from __future__ import annotations

from .numbers import Readings, cardinal, fractions, joined, ordinal, two_digits, years
from .rules import END, Match, after, before, rule

MONTHS = "january february march april may june july august september october november december".split()

_MONTH = "|".join([*MONTHS, "sept", *(month[:3] for month in MONTHS)])
_DAY = r"(?P<day>3[01]|[12][0-9]|0?[1-9])(?P<ending>st|nd|rd|th)?(?![0-9A-Za-z]|[.,:/][0-9])"
_HALF_DAY = rf"(?: ?(?P<half>[ap])(?:\.m\.?|m){END})"


def _time(match: Match) -> Readings:
    hour, minute, half = int(match["hour"]), int(match["minute"] or 0), (match["half"] or "").lower()
    if half:
        period = "in the morning" if half == "a" else "in the afternoon" if hour % 12 < 6 else "in the evening"
        endings = [f"{half} m", period, *["at night"] * (hour % 12 > 7 if half == "p" else hour % 12 < 4)]
    else:
        endings = ["", "p m"] if 12 < hour < 24 else [""]
    on_the_clock = cardinal((hour - 1) % 12 + 1)
    hours = [cardinal(hour), on_the_clock] + [f"oh {cardinal(hour)}"] * match["hour"].startswith("0")
    if not minute:
        said = [on_the_clock, f"{on_the_clock} o'clock"] if half else [f"{on_the_clock} o'clock", on_the_clock]
        if after(match, r" o'?clock"):
            return hours
        noon = ["midnight" if half == "a" or hour != 12 else "noon", "midday", "midnight"] if hour % 12 == 0 else []
        return joined(said, endings) + noon + ([] if half else joined(hours, ["", "hundred", "o'clock"]))
    return joined(joined(hours, two_digits(minute)) + _past_or_to(hour, minute), endings)


def _past_or_to(hour: int, minute: int) -> Readings:
    this, following = (cardinal((number - 1) % 12 + 1) for number in (hour, hour + 1))
    if minute == 30:
        return [f"half past {this}"]
    left = min(minute, 60 - minute)
    spans = ["quarter", "a quarter"] if left == 15 else [cardinal(left)]
    spans += [f"{cardinal(left)} minute{'s' * (left > 1)}"]
    return joined(spans, ["past", "after"], this) if minute < 30 else joined(spans, ["to", "of", "till"], following)


def _duration(match: Match) -> Readings:
    hours, minutes, seconds = map(int, match.groups())
    parts = zip((hours, minutes, seconds), ("hour", "minute", "second"), strict=True)
    named = [f"{cardinal(count)} {unit}{'s' * (count != 1)}" for count, unit in parts if count] or ["zero"]
    clock = joined(cardinal(hours), *(two_digits(count) if count else ["oh oh"] for count in (minutes, seconds)))
    return [*clock, " ".join(named), " ".join([*named[:-1], "and", named[-1]]).removeprefix("and ")]


def _month_name(written: str) -> str:
    return next(month for month in MONTHS if month.startswith(written[:3].lower()))


def _month_first(month: str, day: int) -> Readings:
    return joined(month, [ordinal(day), f"the {ordinal(day)}"])


def _day_first(month: str, day: int) -> Readings:
    return joined(["the", ""], ordinal(day), "of", month) + joined(["", "the"], ordinal(day), month)


def _named_date(match: Match) -> Readings:
    month, day = _month_name(match["month"]), int(match["day"])
    month_first = match.start("month") < match.start("day")
    as_written = joined(month, cardinal(day)) if month_first else joined(cardinal(day), month)
    if month_first:
        readings = _month_first(month, day) + _day_first(month, day)
    else:
        readings = _day_first(month, day) + _month_first(month, day)
    if before(match, r"(?i:\bthe )"):
        readings = [reading for reading in readings if not reading.startswith("the ")]
    if match["ending"]:
        return readings
    # In "5 may come" and "they march 5 miles" there is no date.
    return as_written + readings if match["month"] in ("may", "march") else readings + as_written


def _numeric_date(match: Match) -> Readings:
    """Americans write the month first, and others the day."""
    first, second, year = int(match["first"]), int(match["second"]), int(match["year"])
    orders = [(first, second)] if match.start("year") == match.start() else [(first, second), (second, first)]
    dates = [reading for month, day in orders for reading in _date(month, day)]
    return joined([*dates, f"{cardinal(first)} {cardinal(second)}"], years(year)[:3]) if dates else []


def _date(month: int, day: int) -> Readings:
    if not (1 <= month <= 12 and 1 <= day <= 31):
        return []
    return _month_first(MONTHS[month - 1], day) + _day_first(MONTHS[month - 1], day)[:2]


def _short_date(match: Match) -> Readings:
    """After "on" and the like, 1/2 is likelier a date than a half."""
    first, second = int(match[1]), int(match[2])
    dates = _date(first, second) + _date(second, first)
    if not dates or not before(match, r"(?i:\b(?:on|until|till|since|due|dated|[a-z]+day,?) )"):
        return []
    return [*dates, f"{cardinal(first)} {cardinal(second)}", *fractions(first, second)]


def _month(match: Match) -> Readings:
    """A short month is told from a name or a word by the year after it."""
    return [_month_name(match[1])]


_HOUR = r"(?P<hour>2[0-4]|[01]?[0-9])"
RULES = (
    rule(r"(?P<year>[12][0-9]{3})([-/.])(?P<first>[0-9]{1,2})\2(?P<second>[0-9]{1,2})(?![0-9])", _numeric_date),
    rule(
        r"(?P<first>[0-9]{1,2})([-/.])(?P<second>[0-9]{1,2})\2(?P<year>[12][0-9]{3}|(?<=/)[0-9]{2})(?![0-9])",
        _numeric_date,
    ),
    rule(r"([0-9]{1,2})/([0-9]{1,2})(?![0-9/])", _short_date),
    rule(r"([0-9]{1,2}):([0-5][0-9]):([0-5][0-9])(?![0-9])", _duration),
    rule(rf"{_HOUR}(?:[:.](?P<minute>[0-5][0-9]))?{_HALF_DAY}", _time),
    rule(rf"{_HOUR}:(?P<minute>[0-5][0-9])(?![0-9])(?P<half>)", _time),
    rule(rf"(?P<month>{_MONTH})\.? {_DAY}", _named_date),
    rule(rf"{_DAY}[ -](?P<month>{_MONTH}){END}", _named_date),
    rule(rf"({_MONTH})\.?(?=,? '?[0-9])", _month),
)
