"""Recognizes the ways in which dates are stored."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import Any

ISO = "iso"
UNIX_SECONDS = "%s"
UNIX_MILLISECONDS = "%Q"

_ISO = re.compile(r"\d{4}-[01]\d-[0-3]\d(?:[ T]\d\d?:\d\d.*)?")
_HAS_DATE_SHAPE = re.compile(r"\w{1,9}[-/. ]\w{1,9}[-/., ]+\d{1,4}\b|[A-Za-z]+ \d{4}$")
# Where a column fits several, as 01/02/2003 alone does, the first is taken.
_DAYS = (
    *("%m/%d/%Y", "%d/%m/%Y", "%Y/%m/%d", "%d.%m.%Y", "%d-%m-%Y", "%m-%d-%Y", "%Y-%m-%d"),
    *("%d-%b-%Y", "%d-%b-%y", "%d %B %Y", "%d %b %Y", "%B %d, %Y", "%b %d, %Y", "%B %d %Y"),
    *("%m/%d/%y", "%d/%m/%y", "%B %Y", "%b %Y"),
)
_TIMES = ("", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p")
_PER_SECOND = {UNIX_SECONDS: 1, UNIX_MILLISECONDS: 1000}
_UNIX_RANGE = (300_000_000, 4_000_000_000)  # 1979 to 2096
_MOST_PARSED = 1000


def date_format_of(values: Sequence[Any], named_as_date: bool) -> str | None:
    """ISO or a strptime format if all values are dates. Plain numbers need a name that says so.

    >>> date_format_of(["3/4/2021", "25/4/2021"], False), date_format_of([20210304], True)
    ('%d/%m/%Y', '%Y%m%d')
    """
    if not values:
        return None
    if all(isinstance(v, date) or (isinstance(v, str) and _ISO.fullmatch(v)) for v in values):
        return ISO
    sample = _spread(values)
    if named_as_date and all(isinstance(v, int) or str(v).isdecimal() for v in sample):
        if all(len(str(value)) == len("yyyymmdd") and _year(value, "%Y%m%d") for value in sample):
            return "%Y%m%d"
        return next((form for form in _PER_SECOND if all(_is_unix(v, form) for v in sample)), None)
    if named_as_date and all(_year(value, "%Y-%m") for value in sample):
        return "%Y-%m"
    if not all(isinstance(value, str) and _HAS_DATE_SHAPE.match(value) for value in sample):
        return None
    times = _TIMES if ":" in sample[0] else _TIMES[:1]
    formats = (day + time for day in _DAYS for time in times)
    return next((form for form in formats if all(_year(value, form) for value in sample)), None)


def year_range(values: Sequence[Any], form: str | None) -> tuple[int | None, int | None]:
    if form == ISO:
        return min(int(str(v)[:4]) for v in values), max(int(str(v)[:4]) for v in values)
    years = [year for value in _spread(values) if form and (year := _year(value, form))]
    return min(years, default=None), max(years, default=None)


def _is_unix(value: object, form: str) -> bool:
    return isinstance(value, int) and _UNIX_RANGE[0] < value // _PER_SECOND[form] < _UNIX_RANGE[1]


def _spread(values: Sequence[Any]) -> list[Any]:
    return [*values[:: len(values) // _MOST_PARSED + 1], *values[-1:]]


def _year(value: Any, form: str) -> int | None:
    try:
        if form in _PER_SECOND:
            return datetime.fromtimestamp(int(value) // _PER_SECOND[form], UTC).year
        return datetime.strptime(str(value), form).year
    except (ValueError, OverflowError, OSError, re.error):
        return None
