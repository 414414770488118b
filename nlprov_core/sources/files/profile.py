"""Gathers what the values of one column could be, in memory that does not grow with them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from nlprov_core.sources.files import words
from nlprov_core.sources.files.dates import MIDNIGHT, Date, date_of_number, read_date
from nlprov_core.sources.files.model import Cell, DateOrder, DecimalMark
from nlprov_core.sources.files.numbers import Number, is_code, read_number

Way = TypeVar("Way", DateOrder, DecimalMark)
MOST_STRAY_WORDS = 5


@dataclass
class Evidence(Generic[Way]):
    """For one of two ways to read a column."""

    count: int = 0
    proofs: dict[Way, str] = field(default_factory=dict)  # a value that reads only in that way
    doubt: str = ""  # a value that means something else in each
    respelled: str = ""  # a value that will not be stored as it is written

    def add(self, text: str, meanings: Mapping[Way, object], count: int) -> None:
        self.count += count
        if len(meanings) == 1:
            self.proofs.setdefault(next(iter(meanings)), text)
        elif not self.doubt and len(set(meanings.values())) > 1:
            self.doubt = text


@dataclass
class Profile:
    numbers: Evidence[DecimalMark] = field(default_factory=Evidence)
    dates: Evidence[DateOrder] = field(default_factory=Evidence)
    missing: Counter[str] = field(default_factory=Counter)
    others: Counter[str] = field(default_factory=Counter)  # the first few of the other texts
    other_count: int = 0
    code: str = ""
    units: set[str] = field(default_factory=set)
    has_bare_numbers: bool = False
    fractional: set[DecimalMark] = field(default_factory=set)  # marks that give a fraction
    has_time: bool = False
    short_year: str = ""
    is_dotted: bool = True
    may_count_days: bool = True

    @property
    def count(self) -> int:
        return self.numbers.count + self.dates.count + self.other_count

    def add(self, cells: Iterable[Cell]) -> None:
        if self._is_settled_as_text():
            return
        for cell, count in Counter(cells).items():
            if not isinstance(cell, str):
                self._add_number("", Number({".": cell, ",": cell}), count)
            elif not cell:
                continue
            elif cell.lower() in words.MISSING:
                self.missing[cell] += count
            elif number := read_number(cell):
                self._add_number(cell, number, count)
            elif date := read_date(cell):
                self._add_date(cell, date, count)
            else:
                self._add_other(cell, count)

    def _is_settled_as_text(self) -> bool:
        return len(self.others) > MOST_STRAY_WORDS * 2

    def _add_number(self, text: str, number: Number, count: int) -> None:
        self.numbers.add(text, number.values, count)
        if not number.is_plain:
            self.numbers.respelled = self.numbers.respelled or text
        if number.unit:
            self.units.add(number.unit)
        elif not self.has_bare_numbers:
            self.has_bare_numbers = any(number.values.values())
        for mark, value in number.values.items():
            if isinstance(value, float):
                self.fractional.add(mark)
        if self.may_count_days:
            self.may_count_days = all(map(date_of_number, number.values.values()))

    def _add_date(self, text: str, date: Date, count: int) -> None:
        self.dates.add(text, date.days, count)
        if not self.dates.respelled and text[:10] not in date.days.values():
            self.dates.respelled = text
        if date.has_short_year:
            self.short_year = self.short_year or text
        if self.is_dotted and len(set(date.days.values())) > 1:
            self.is_dotted = date.is_dotted
        self.has_time |= date.clock not in ("", MIDNIGHT)

    def _add_other(self, text: str, count: int) -> None:
        self.other_count += count
        if not self.code and is_code(text):
            self.code = text
        if text in self.others or len(self.others) <= 2 * MOST_STRAY_WORDS:
            self.others[text] += count
