"""Finds what each column really holds, from its values first and its name and type second."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import Any

from nlprov_core.catalog.dates import ISO, date_format_of, year_range
from nlprov_core.catalog.draft import Draft
from nlprov_core.catalog.find_units import shared_symbol, unit_in, unit_of_symbol
from nlprov_core.catalog.model import Column, Kind
from nlprov_core.catalog.name_things import name_count
from nlprov_core.catalog.split_names import Words, tokens_of
from nlprov_core.catalog.vocabulary import ColumnEntry, VocabularyError
from nlprov_core.catalog.words import hints
from nlprov_core.english.forms import lemmas

_NUMBER = re.compile(
    r"\s*[-+]?(?:(?:0|[1-9]\d{0,14}|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:[eE][-+]\d+)?\s*",
    re.ASCII,
)
_DIGIT = re.compile(r"\d")
_NUMBER_TYPES = ("INT", "REAL", "FLOAT", "DOUBLE", "NUMERIC", "DECIMAL", "MONEY")
_YEARS = (1000, 2200)
_LIKELY_YEARS = (1500, 2100)
_HIGHEST_LEAST_COUNT = 100
_MOST_BLANKS = 5
_VALUES_PER_STRAY_WORD = 10


def read_column(draft: Draft, name: str, is_key: bool) -> Column:
    """`is_key` is whether the column identifies its row or refers to another."""
    profile, declared = draft.profiles[name], draft.declared.columns[name]
    entry = draft.entry.columns.get(name, ColumnEntry())
    words = draft.words(name)
    blanks = _blanks(profile.values)
    values = [v for v in profile.values if v not in blanks] if blanks else profile.values
    is_code = is_key or _is_code(words, profile.unique)
    symbol = "" if is_code else shared_symbol(values)
    numbers = _numbers([value.replace(symbol, "") for value in values] if symbol else values)
    date_format = entry.date_format or date_format_of(values, _says_date(words))
    kind = entry.kind or _kind(words, declared.type, values, numbers, date_format, is_code)
    if entry.kind is None and entry.true_values:
        kind = Kind.FLAG
    identifier = is_code and kind in (Kind.TEXT, Kind.NUMBER)
    column = Column(
        draft.declared.name,
        name,
        kind,
        draft.column_names[name].noun,
        draft.column_names[name].others,
        identifier=identifier if entry.identifier is None else entry.identifier,
        unique=profile.unique and (len(blanks) < 2 or kind is Kind.TEXT),
        has_nulls=profile.has_nulls or (bool(blanks) and kind is not Kind.TEXT),
        distinct_count=profile.distinct_count,
        blanks=() if kind is Kind.TEXT else blanks,
        comment=declared.comment,
    )
    if kind is Kind.FLAG:
        return replace(column, true_values=entry.true_values or _true_values(values, declared.type))
    if kind is Kind.DATE:
        low, high = year_range(values, date_format) if profile.complete else (None, None)
        if entry.date_format and values and profile.complete and low is None:
            place = f"tables.{column.table}.columns.{name}.date_format"
            raise VocabularyError(place, "no value of this column has that form. Correct it.")
        stored_format = None if date_format == ISO else date_format
        return replace(column, low=low, high=high, date_format=stored_format)
    if kind is Kind.TEXT:
        return column
    if kind is Kind.NUMBER and not column.identifier and not entry.noun and _starts_low(numbers):
        said = name_count(draft.column_names[name], name)
        column = replace(column, noun=said.noun, synonyms=said.others)
    known = numbers if numbers and profile.complete else ()
    unit = unit_of_symbol(symbol) or unit_in(words) or unit_in(tokens_of(declared.comment or ""))
    is_quantity = kind is Kind.NUMBER and not column.identifier
    return replace(
        column,
        low=min(known, default=None),
        high=max(known, default=None),
        unit=(unit if is_quantity else None) if entry.unit is None else entry.unit or None,
        stored_as_text=str in set(map(type, profile.values)),
        symbol=symbol,
    )


def _starts_low(numbers: Sequence[float] | None) -> bool:
    """Counts do, and room numbers do not."""
    return not numbers or min(numbers) < _HIGHEST_LEAST_COUNT


def _kind(
    words: Words,
    declared: str,
    values: Sequence[Any],
    numbers: Sequence[float] | None,
    date_format: str | None,
    is_code: bool,
) -> Kind:
    if date_format:
        return Kind.DATE
    if not values:
        return _declared_kind(words, declared)
    if not is_code and _is_flag(words, declared, values):
        return Kind.FLAG
    if numbers is None:
        return Kind.TEXT
    if _are_years(words, declared, numbers):
        return Kind.YEAR
    return Kind.TEXT if is_code and isinstance(values[0], str) else Kind.NUMBER


def _declared_kind(words: Words, declared: str) -> Kind:
    if "BOOL" in declared:
        return Kind.FLAG
    if "DATE" in declared or "TIMESTAMP" in declared:
        return Kind.DATE
    if any(word in declared for word in _NUMBER_TYPES):
        return Kind.YEAR if words[-1] == "year" and "per" not in words else Kind.NUMBER
    return Kind.DATE if "date" in words else Kind.TEXT


def _blanks(values: Sequence[Any]) -> tuple[str, ...]:
    """The usual stand-ins for a missing value, and a stray word among many numbers or dates."""
    wordy = (value for value in values if isinstance(value, str) and not _DIGIT.search(value))
    found = tuple(islice(wordy, _MOST_BLANKS + 1))
    if len(found) <= min(_MOST_BLANKS, len(values) // _VALUES_PER_STRAY_WORD):
        return found
    return tuple(value for value in found if value.strip().lower() in hints.BLANKS)


def _says_date(words: Words) -> bool:
    return words[0] == "date" or words[-1] in hints.DATE_WORDS


def _is_code(words: Words, unique: bool) -> bool:
    words = tuple(word for word in words if not word.isdigit()) or words
    if words[0] in hints.COUNT_WORDS and len(words) > 1:
        return False
    if words[-1] == "number":
        return unique or not hints.CODE_WORDS.isdisjoint(words)
    return words[-1] in hints.CODE_WORDS


def _numbers(values: Sequence[Any]) -> Sequence[float] | None:
    """None unless all are numbers. Text with a leading zero is a code, not a number."""
    if set(map(type, values)) <= {int}:
        return values
    numbers = []
    for value in values:
        if not (
            isinstance(value, int | float | Decimal)
            or (isinstance(value, str) and _NUMBER.fullmatch(value))
        ):
            return None
        if math.isfinite(number := float(str(value).replace(",", ""))):
            numbers.append(number)
    return numbers


def _are_years(words: Words, declared: str, numbers: Sequence[float]) -> bool:
    named = not hints.YEAR_WORDS.isdisjoint(words) or _says_date(words) or "DATE" in declared
    is_event = any(map(_is_past_verb, words))  # "founded", "left office"
    if not (named or is_event) or "per" in words or not hints.COUNT_WORDS.isdisjoint(words):
        return False
    dated = [number for number in numbers if number]  # zero stands for an unknown year
    low, high = _YEARS if named else _LIKELY_YEARS
    return bool(dated) and all(low <= n <= high and n == int(n) for n in dated)


def _is_past_verb(word: str) -> bool:
    return word not in lemmas(word).get("VERB", (word,)) and not word.endswith(("s", "ing"))


def _spelling(value: object) -> str:
    return str(value).strip().lower().removesuffix(".0")


def _is_flag(words: Words, declared: str, values: Sequence[Any]) -> bool:
    if len(values) > len(hints.YES | hints.NO) or isinstance(values[0], date):
        return False
    spellings = set(map(_spelling, values))
    if not spellings <= hints.YES | hints.NO or not hints.SEX_WORDS.isdisjoint(words):
        return False
    if "BOOL" in declared or words[0] in hints.FLAG_OPENERS or words[-1] in hints.FLAG_ENDINGS:
        return True
    has_both = bool(spellings & hints.YES and spellings & hints.NO)
    if not spellings <= {"0", "1"}:
        return has_both or any(len(spelling) > 1 for spelling in spellings)
    # Zeros and ones may also be a small count.
    readings = lemmas(words[-1])
    is_plural = words[-1] not in readings.get("NOUN", (words[-1],))
    if is_plural or not hints.COUNT_WORDS.isdisjoint(words) or words[-1] in hints.NOT_FLAGS:
        return False
    return has_both or "ADJ" in readings or words[-1].endswith("ed")


def _true_values(values: Sequence[Any], declared: str) -> tuple[str | int, ...]:
    found = [value for value in values if _spelling(value) in hints.YES]
    if found:
        return tuple(value if isinstance(value, str | int) else int(value) for value in found)
    # No row says yes yet, so spell it in the manner of the rows that say no.
    no = values[0] if values else False if "BOOL" in declared else 0
    if not isinstance(no, str):
        return (True if isinstance(no, bool) else 1,)
    yes = hints.OPPOSITES.get(_spelling(no), "yes")
    return (yes.upper() if no.isupper() else yes.title() if no.istitle() else yes,)
