"""Reads what each column holds."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import TableClause, column, func, select, table

from nlprov_core.catalog.reflect import DeclaredTable
from nlprov_core.errors import QueryFailed, QueryTimeout
from nlprov_core.sources import Row, Source

_SAMPLE_ROWS = 2000  # a table no larger than this is read in one query
_MOST_VALUES = 500_000
_MOST_CHARACTERS = 40_000_000
_BINARY_TYPES = ("BLOB", "BINARY", "BYTEA", "IMAGE", "NULLTYPE")
_BINARY_PEEK = 5


@dataclass(frozen=True)
class Profile:
    values: Sequence[Any] = ()  # each different value once, without NULL
    has_nulls: bool = False
    distinct_count: int = 0
    unique: bool = False  # no value stands in two rows
    complete: bool = True  # False if there are more values than `values` holds
    binary: bool = False


@dataclass(frozen=True)
class Contents:
    row_count: int
    columns: dict[str, Profile]


def clause(name: str, columns: Iterable[str]) -> TableClause:
    return table(name, *map(column, columns))


def profile(source: Source, declared: DeclaredTable, skipped: Collection[str] = ()) -> Contents:
    """Raises QueryFailed or QueryTimeout if not even the first rows can be read."""
    names = [name for name in declared.columns if name not in skipped]
    binary = [name for name in names if _holds_files(source, declared, name)]
    profiles = dict.fromkeys(binary, Profile(complete=False, binary=True))
    rows = clause(declared.name, (name for name in names if name not in binary))
    sample = source.fetch(select(rows).limit(_SAMPLE_ROWS + 1)) if len(rows.c) else []
    is_whole = len(sample) <= _SAMPLE_ROWS
    row_count = len(sample) if is_whole else _count_rows(source, rows)
    for position, name in enumerate(rows.c.keys()):
        found = _of_values([row[position] for row in sample])
        profiles[name] = found if is_whole else _of_column(source, rows, name, row_count, found)
    return Contents(row_count, {name: profiles[name] for name in names})


def distinct_rows(source: Source, name: str, columns: Sequence[str]) -> list[Row]:
    """The combinations of some columns' values; none if that takes too long."""
    try:
        return source.fetch(select(clause(name, columns)).distinct().limit(_MOST_VALUES))
    except (QueryFailed, QueryTimeout):
        return []


def _holds_files(source: Source, declared: DeclaredTable, name: str) -> bool:
    """Peeks at a column declared binary, so that pictures are never read in bulk."""
    if not any(word in declared.columns[name].type for word in _BINARY_TYPES):
        return False
    stored = clause(declared.name, [name]).c[name]
    rows = source.fetch(select(stored).where(stored.is_not(None)).limit(_BINARY_PEEK))
    if not rows:
        return declared.columns[name].type != "NULLTYPE"
    return _is_binary([value for (value,) in rows])


def _is_binary(values: Sequence[Any]) -> bool:
    return 2 * sum(isinstance(value, bytes | memoryview) for value in values) > len(values)


def _count_rows(source: Source, rows: TableClause) -> int:
    try:
        return int(source.fetch(select(func.count()).select_from(rows))[0][0])
    except QueryTimeout:
        return _SAMPLE_ROWS + 1


def _of_values(stored: list[Any]) -> Profile:
    present = [value for value in stored if value is not None]
    try:
        values = list(dict.fromkeys(present))
    except TypeError:  # arrays and JSON documents, as some drivers give them
        return Profile(complete=False, binary=True)
    return Profile(
        values,
        has_nulls=len(present) < len(stored),
        distinct_count=len(values),
        unique=len(values) == len(present) > 0,
        binary=_is_binary(values),
    )


def _of_column(
    source: Source, rows: TableClause, name: str, row_count: int, sampled: Profile
) -> Profile:
    unsure = replace(sampled, has_nulls=True, unique=False, complete=False)
    if sampled.binary:
        return unsure
    stored = rows.c[name]
    width = sum(len(value) for value in sampled.values if isinstance(value, str))
    most = min(_MOST_VALUES, _MOST_CHARACTERS * (len(sampled.values) + 1) // (width + 1))
    try:
        found = source.fetch(select(stored).distinct().limit(most))
        values = [value for (value,) in found if value is not None]
        complete = len(found) < most
        counted = func.count(stored.distinct())
        distinct_count = len(values) if complete else source.fetch(select(counted))[0][0]
        if complete and len(values) == len(found):
            present = row_count
        else:
            present = source.fetch(select(func.count(stored)))[0][0]
    except (QueryFailed, QueryTimeout):
        return unsure
    unique = distinct_count == present > 0
    return Profile(values, present < row_count, distinct_count, unique, complete)
