"""Reads a date as people write it."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from nlprov_core.sources.files import words
from nlprov_core.sources.files.model import DateOrder

FIRST_SHORT_YEAR = 1950
MIDNIGHT = " 00:00:00"
_LONGEST = 60
_SERIAL_ZERO = datetime(1899, 12, 30)
_SERIALS = (10_000, 73_051)  # 1927 to 2099
_CLOCK = re.compile(
    r"(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)?(?: ?([ap])\.?m\.?)?"
    r" ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/年]|\. ?)(\d\d?)(?:[-/月]|\. ?)(\d\d?)[日.]?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)")
_WORD_OR_NUMBER = re.compile(r"(\d+)(?:st|nd|rd|th)?|([^\W\d_]+)")
_TWO_NUMBERS = re.compile(r"\d\D+\d")


class Date(NamedTuple):
    days: dict[DateOrder, str]  # in ISO form, under each order in which it can be read
    clock: str  # "" or " 10:30:00", with any offset
    has_short_year: bool = False
    is_dotted: bool = False


def read_date(text: str) -> Date | None:
    """
    >>> read_date("1/2/2024").days
    {'day-first': '2024-02-01', 'month-first': '2024-01-02'}
    >>> read_date("1/31/24 2:05 PM")[:2]
    ({'month-first': '2024-01-31'}, ' 14:05:00')
    """
    if len(text) > _LONGEST or not _TWO_NUMBERS.search(text):
        return None
    return _read_date(text)


@lru_cache(maxsize=1 << 14)  # the same days come again and again
def _read_date(text: str) -> Date | None:
    text = " ".join(text.split())
    clock: str | None = ""
    if ":" in text and (found := _CLOCK.search(text)):
        text, clock = text[: found.start()], _clock(found)
    if clock is None:
        return None
    is_dotted = False
    if found := _YEAR_FIRST.fullmatch(text):
        year = found[1]
        day_first = month_first = _iso(year, int(found[2]), int(found[3]))
    elif found := _YEAR_LAST.fullmatch(text):
        first, mark, second, year = found.groups()
        is_dotted = mark[0] == "."
        if is_dotted and len(text) < len("01.02.24") and len(year) == 2:
            return None  # 1.2.10 is a version
        day_first = _iso(year, int(second), int(first))
        month_first = _iso(year, int(first), int(second))
    elif named := _with_month_name(text):
        year, month, day = named
        day_first = month_first = _iso(year, month, day)
    else:
        return None
    both: dict[DateOrder, str] = {"day-first": day_first, "month-first": month_first}
    days = {order: iso for order, iso in both.items() if iso}
    return Date(days, clock, len(year) == 2, is_dotted) if days else None


def date_of_number(number: float) -> str | None:
    """A spreadsheet's count of days, or eight digits.

    >>> date_of_number(45306.5), date_of_number(20240115)
    ('2024-01-15 12:00:00', '2024-01-15 00:00:00')
    """
    if _SERIALS[0] <= number < _SERIALS[1]:
        return (_SERIAL_ZERO + timedelta(seconds=round(number * 86400))).isoformat(" ")
    if isinstance(number, int) and 1800_00_00 < number < 2200_00_00:
        day = _iso(str(number // 10_000), number // 100 % 100, number % 100)
        return day + MIDNIGHT if day else None
    return None


def _with_month_name(text: str) -> tuple[str, int, int] | None:
    parts = _WORD_OR_NUMBER.findall(text.lower())
    numbers = [number for number, _ in parts if number]
    names = [w for _, w in parts if w and w not in words.WEEKDAYS and w not in ("of", "de")]
    if len(numbers) != 2 or len(names) != 1 or names[0] not in words.MONTHS:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    is_range = len(year) == 2 and re.search(r"\d ?[-–] ?\d", text)  # May 10-12
    if is_range or len(year) not in (2, 4) or len(day) > 2:
        return None
    return year, words.MONTHS[names[0]], int(day)


def _iso(year: str, month: int, day: int) -> str:
    full = FIRST_SHORT_YEAR + (int(year) - FIRST_SHORT_YEAR) % 100 if len(year) == 2 else int(year)
    try:
        return date(full, month, day).isoformat()
    except ValueError:
        return ""


def _clock(found: re.Match[str]) -> str | None:
    hours, minutes, seconds, fraction, half, zone = found.groups("")
    hour = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours)
    try:
        moment = time(hour, int(minutes), int(seconds or 0))
    except ValueError:
        return None
    if zone.isalpha():
        zone = "+00:00"
    elif zone:
        zone = f"{zone[:3]}:{zone[3:].lstrip(':') or '00'}"
    return f" {moment}{fraction.replace(',', '.').rstrip('0').rstrip('.')}{zone}"
