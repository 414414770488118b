"""Finds stretches of time in text: dates, months, quarters, decades and "last week"."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from dateutil.relativedelta import relativedelta

from nlprov_core.english.number_words import DAYS_FROM_TODAY, DECADES, MONTHS, PERIODS_FROM_NOW
from nlprov_core.english.quantities import Quantity, any_of


@dataclass(frozen=True)
class Period:
    """The time from `first` up to but not including `after`, named at `text[start:end]`.

    Both are ISO text: "2018-03-17", or "2018-03-17 07:13:53" if a time of day was given.
    """

    start: int
    end: int
    first: str
    after: str


_LENGTHS = {
    "day": relativedelta(days=1),
    "week": relativedelta(weeks=1),
    "month": relativedelta(months=1),
    "quarter": relativedelta(months=3),
    "half": relativedelta(months=6),
    "year": relativedelta(years=1),
    "decade": relativedelta(years=10),
    "century": relativedelta(years=100),
}
_UNIT = r"(?P<unit>day|week|month|quarter|year|decade)"
_YEAR = r"(?P<year>[12][0-9]{3})"
_MONTH = r"(?P<month>[0-9]{1,2})"
_MONTH_NAME = rf"(?P<month>{any_of(MONTHS)})\.?"
_DAY = r"(?P<day>[0-9]{1,2})"
_OF = r"(?:,? | of |,)"


def _phrase(pattern: str) -> re.Pattern[str]:
    """Matches whole words only, and no part of a longer run of numbers such as 1-2-3-2004."""
    return re.compile(rf"(?<!\w)(?<![0-9][-/.]){pattern}(?![-/.][0-9])(?:(?!\w)|(?=t[0-9]))")


_DAYS = [
    _phrase(rf"{_YEAR}(?P<mark>[-/.]){_MONTH}(?P=mark){_DAY}"),
    _phrase(rf"{_MONTH}(?P<mark>[-/.]){_DAY}(?P=mark){_YEAR}"),
    _phrase(rf"{_DAY}(?P<mark>[-/.]){_MONTH}(?P=mark){_YEAR}"),
    _phrase(rf"{_MONTH}/{_DAY}/(?P<year>[0-9]{{2}})"),
    _phrase(rf"{_DAY}/{_MONTH}/(?P<year>[0-9]{{2}})"),
    _phrase(rf"{_DAY}[-/]{_MONTH_NAME}[-/](?P<year>(?:[12][0-9])?[0-9]{{2}})"),
]
_MONTHS = [
    _phrase(rf"{_MONTH_NAME}(?:{_OF}|-){_YEAR}"),
    _phrase(rf"{_YEAR}[-/](?P<month>[0-9]{{2}})"),
    _phrase(rf"{_MONTH}/{_YEAR}"),
]
_QUARTERS = [
    _phrase(rf"q(?P<nth>[1-4])(?:{_OF}|-){_YEAR}"),
    _phrase(rf"{_YEAR}[ -]?q(?P<nth>[1-4])"),
]
_DECADE = _phrase(rf"(?:'?(?P<year>(?:1[0-9]|20)?[0-9]0)'?s|(?P<name>{any_of(DECADES)}))")
_NEAR_DAY = _phrase(f"(?:{any_of(DAYS_FROM_TODAY)})")
_NEAR_PERIOD = _phrase(rf"(?P<which>past|{any_of(PERIODS_FROM_NOW)}) {_UNIT}")
_TIME = re.compile(
    r"(?:t|,? (?:at )?)(?P<hour>[0-9]{1,2})(?=:| ?[ap]m)"
    r"(?::(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:\.0+)?)?)?(?: ?(?P<half>[ap])m)?(?![\w:])"
)

# What stands around a number, which may be in words.
_MONTH_AFTER = re.compile(rf"(?: of)? {_MONTH_NAME}{_OF}{_YEAR}\b")
_MONTH_BEFORE = re.compile(rf"\b{_MONTH_NAME} (?:the )?$")
_YEAR_AFTER = re.compile(rf"{_OF}{_YEAR}\b")
_PART_AFTER = re.compile(rf" (?P<unit>quarter|half)(?:{_OF}| in ){_YEAR}\b")
_CENTURY_AFTER = re.compile(r"[ -]century\b")
_UNIT_AFTER = re.compile(rf" {_UNIT}s?\b")
_DIRECTION_BEFORE = re.compile(r"\b(?:last|past|previous|(?P<ahead>next|coming)) $")
_THE_BEFORE = re.compile(r"\bthe $")
_LOOK_BACK = 16  # characters: enough for "september the "

_Found = tuple[int, int, date, date]


def find_periods(text: str, today: date, numbers: Sequence[Quantity]) -> list[Period]:
    """Every reading of every period in lower-case text, given the numbers found in it.

    >>> find_periods("in march 2023", date(2024, 1, 1), [])
    [Period(start=3, end=13, first='2023-03-01', after='2023-04-01')]
    """
    found = [*_absolute(text, today), *_relative(text, today)]
    for number in numbers:
        if isinstance(number.value, int) and number.value > 0:
            with suppress(ValueError, OverflowError):  # no such date
                found.extend(_around(text, today, number, number.value))
    periods = []
    for start, end, first, after in found:
        periods.append(Period(start, end, str(first), str(after)))
        if _after_the(text, start):
            periods.append(Period(start - len("the "), end, str(first), str(after)))
    return list(dict.fromkeys(periods))


def _absolute(text: str, today: date) -> Iterator[_Found]:
    for match in _matches(_DAYS, text):
        with suppress(ValueError):
            day = date(_year(match["year"], today), _month(match["month"]), int(match["day"]))
            yield _day(text, match.start(), match.end(), day)
    for match in _matches(_MONTHS, text):
        with suppress(ValueError):
            first = date(int(match["year"]), _month(match["month"]), 1)
            yield *match.span(), *_whole("month", first)
    for match in _matches(_QUARTERS, text):
        yield (
            *match.span(),
            *_whole("quarter", date(int(match["year"]), 1, 1), int(match["nth"]) - 1),
        )
    for match in _DECADE.finditer(text):
        digits = match["year"] or str(DECADES[match["name"]])
        # Without "the", "30s" is seconds and "their thirties" an age.
        if len(digits) == 4 or match[0].startswith("'") or _after_the(text, match.start()):
            yield *match.span(), *_whole("decade", date(_year(digits, today), 1, 1))


def _relative(text: str, today: date) -> Iterator[_Found]:
    for match in _NEAR_DAY.finditer(text):
        yield _day(text, *match.span(), today + timedelta(DAYS_FROM_TODAY[match[0]]))
    for match in _NEAR_PERIOD.finditer(text):
        which, unit = match["which"], match["unit"]
        # "Last year" is a calendar year; "the last year" runs up to today.
        if which == "past" or (which == "last" and _after_the(text, match.start())):
            yield *match.span(), *_window(today, unit, -1)
        else:
            yield *match.span(), *_whole(unit, today, PERIODS_FROM_NOW[which])


def _around(text: str, today: date, number: Quantity, count: int) -> Iterator[_Found]:
    """Periods built on a number: "3rd of March 2023", "first half of 2021", "two days ago"."""
    start, end = number.start, number.end
    before = max(0, start - _LOOK_BACK)
    if number.unit:
        if number.unit in _LENGTHS and text.startswith(" ago", end):
            yield start, end + len(" ago"), *_whole(number.unit, today, -count)
        return
    if match := _MONTH_AFTER.match(text, end):
        yield _day(
            text, start, match.end(), date(int(match["year"]), MONTHS[match["month"]], count)
        )
    if (year := _YEAR_AFTER.match(text, end)) and (
        month := _MONTH_BEFORE.search(text, before, start)
    ):
        day = date(int(year["year"]), MONTHS[month["month"]], count)
        yield _day(text, month.start(), year.end(), day)
    if not number.ordinal:
        if (match := _UNIT_AFTER.match(text, end)) and (
            direction := _DIRECTION_BEFORE.search(text, before, start)
        ):
            reach = count if direction["ahead"] else -count
            yield direction.start(), match.end(), *_window(today, match["unit"], reach)
    elif match := _PART_AFTER.match(text, end):
        first, after = _whole(match["unit"], date(int(match["year"]), 1, 1), count - 1)
        if first.year == int(match["year"]):
            yield start, match.end(), first, after
    elif match := _CENTURY_AFTER.match(text, end):
        yield start, match.end(), *_whole("century", date((count - 1) * 100, 1, 1))


def _day(text: str, start: int, end: int, day: date) -> _Found:
    """A whole day, or the hour, minute or second of it that is written next."""
    if clock := _TIME.match(text, end):
        hour = int(clock["hour"])
        if clock["half"] and hour <= 12:
            hour = hour % 12 + (12 if clock["half"] == "p" else 0)
        seconds = 1 if clock["second"] else 60 if clock["minute"] else 3600
        with suppress(ValueError):
            at = time(hour, int(clock["minute"] or 0), int(clock["second"] or 0))
            first = datetime.combine(day, at)
            return start, clock.end(), first, first + timedelta(seconds=seconds)
    return start, end, *_whole("day", day)


def _whole(unit: str, day: date, shift: int = 0) -> tuple[date, date]:
    """The calendar unit that holds a day, or the one `shift` later. Weeks start on Monday."""
    length = _LENGTHS[unit]
    if length.years:
        first = date(day.year - day.year % length.years, 1, 1)
    elif length.months:
        first = date(day.year, day.month - (day.month - 1) % length.months, 1)
    else:
        first = day - timedelta(day.weekday() % length.days)
    return first + length * shift, first + length * (shift + 1)


def _window(today: date, unit: str, reach: int) -> tuple[date, date]:
    """From today to `reach` units away, with the days at both ends."""
    first, last = sorted((today, today + _LENGTHS[unit] * reach))
    return first, last + timedelta(1)


def _year(digits: str, today: date) -> int:
    """Two digits mean the latest such year that has begun."""
    return int(digits) if len(digits) > 2 else today.year - (today.year - int(digits)) % 100


def _month(written: str) -> int:
    return MONTHS.get(written) or int(written)


def _after_the(text: str, start: int) -> bool:
    return bool(_THE_BEFORE.search(text, max(0, start - len("the ")), start))


def _matches(patterns: Sequence[re.Pattern[str]], text: str) -> Iterator[re.Match[str]]:
    return (match for pattern in patterns for match in pattern.finditer(text))
