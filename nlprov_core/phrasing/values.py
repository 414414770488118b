"""Stored values and computed numbers, as people write them."""

from __future__ import annotations

import math
import re
from datetime import date, timedelta
from decimal import Decimal

from nlprov_core.catalog.model import Column, Kind
from nlprov_core.english.forms import plural
from nlprov_core.phrasing.word_lists import MONEY, MONTHS

LONGEST_VALUE = 200
LONGEST_NAME = 60
_WORDS_IN_A_NAME = 6
_LIKE_A_LIST = re.compile(r", (?!\w+\.?$)|; | (?:and|or|but|with) ")
# A few words with nothing to tidy or to quote, as most names are.
_ORDINARY = re.compile(
    rf"[^\s,;:]++(?: (?!and |or |but |with )[^\s,;:]++){{0,{_WORDS_IN_A_NAME - 1}}}+"
)
_MIDNIGHT = re.compile(r"(?<=^\d{4}-\d\d-\d\d)[ T]00:00(:00(\.0+)?)?$")


def number(value: float | Decimal, rounded: bool = False) -> str:
    """
    >>> number(1234), number(5286953), number(0.1 + 0.2)
    ('1234', '5,286,953', '0.3')
    >>> number(28.8663, rounded=True), number(0.00123, rounded=True)
    ('28.87', '0.00123')
    """
    if isinstance(value, int):
        return f"{value:,}" if abs(value) >= 10_000 else str(value)
    value = float(value)
    if not math.isfinite(value) or abs(value) >= 1e15 or 0 < abs(value) < 1e-6:
        return f"{value:.6g}"
    if rounded:
        value = round(value, 2) if abs(value) >= 1 else float(f"{value:.3g}")
    exact = Decimal(f"{value:.13g}")
    return f"{exact:,f}" if abs(value) >= 10_000 else f"{exact:f}"


def stored(value: object, column: Column | None = None, quoted: bool = False) -> str:
    """A value on one line. Text goes in quotes where it would run into the sentence.

    >>> stored("2009-01-01 00:00:00"), stored(""), stored("a\\nb"), stored(b"abc")
    ('2009-01-01', "''", 'a b', '3 bytes of data')
    """
    if isinstance(value, str):
        return text_of(value, quoted)
    if value is None:
        return "missing"
    if isinstance(value, bool) or (column and column.kind is Kind.FLAG and value in (0, 1)):
        return "yes" if value else "no"
    if isinstance(value, bytes | memoryview):
        return f"{len(value)} bytes of data"
    if not isinstance(value, int | float | Decimal):
        return text_of(str(value), quoted)
    is_quantity = column is None or (column.kind is Kind.NUMBER and not column.identifier)
    return number(value) if is_quantity else number(value).replace(",", "")


def yes_or_no(value: object, flag: Column) -> str:
    is_set = value is True or str(value).lower() in {str(v).lower() for v in flag.true_values}
    return "yes" if is_set else "no"


def with_unit(text: str, column: Column | None, noun: str) -> str:
    """A number with its column's unit, unless the `noun` beside it says it. Money has cents."""
    if column is None or column.kind is not Kind.NUMBER or column.identifier:
        return text
    if text[-2:-1] == "." and not MONEY.isdisjoint(column.noun.removeprefix("total ").split()):
        text += "0"
    unit = column.unit
    if unit is None or unit in noun or plural(unit) in noun:
        return text
    return f"{text} {unit if text == '1' or unit == 'percent' else plural(unit)}"


def shortened(text: str) -> str:
    """Short enough to name a button."""
    return text if len(text) <= LONGEST_NAME else text[: LONGEST_NAME - 1].rstrip() + "…"


def count_of(count: int, noun: str) -> str:
    """
    >>> count_of(1, "paper"), count_of(80174, "paper")
    ('1 paper', '80,174 papers')
    """
    return f"{number(count)} {noun if count == 1 else plural(noun)}"


def ordinal(rank: int) -> str:
    """
    >>> ordinal(2), ordinal(11), ordinal(23)
    ('2nd', '11th', '23rd')
    """
    ending = "th" if rank % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10)
    return f"{rank}{ending or 'th'}"


def period(start: str, end: str) -> str:
    """The time from `start` up to but without `end`.

    >>> period("2023-03-01", "2023-04-01"), period("2023-01-01", "2023-01-08")
    ('in March 2023', 'from 2023-01-01 to 2023-01-07')
    """
    try:
        first, last = date.fromisoformat(start), date.fromisoformat(end) - timedelta(days=1)
    except (ValueError, OverflowError):
        return f"from {start} until {end}"
    if first == last:
        return f"on {first}"
    if first.day == 1 and end.endswith("-01"):
        if (first.month, last.month) == (1, 12):
            return f"in {first.year}" + f"–{last.year}" * (last.year != first.year)
        if (first.year, first.month) == (last.year, last.month):
            return f"in {MONTHS[first.month - 1]} {first.year}"
    return f"from {first} to {last}"


def text_of(value: str, quoted: bool) -> str:
    """`stored`, for text."""
    if len(value) <= LONGEST_VALUE and _ORDINARY.fullmatch(value):
        return f"'{value}'" if quoted else value
    words = value[: 4 * LONGEST_VALUE].split()
    text = " ".join(words)
    if len(text) > LONGEST_VALUE or len(value) > 4 * LONGEST_VALUE:
        text = text[: LONGEST_VALUE - 1] + "…"
    if quoted or not text or len(words) > _WORDS_IN_A_NAME or _LIKE_A_LIST.search(text):
        return f"'{text}'"
    return _MIDNIGHT.sub("", text) if text[-1] == "0" else text
