"""Reads what each column holds."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import FromClause, func, select

from nlprov_core.catalog.reflect import DeclaredTable
from nlprov_core.catalog.relation import relation
from nlprov_core.errors import QueryFailed, QueryTimeout
from nlprov_core.sources import Source

SAMPLE_ROWS = 2000  # a table no larger than this is read in one query
_MOST_VALUES = 100_000
_MOST_CHARACTERS = 15_000_000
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


def sample_of(source: Source, declared: DeclaredTable, skipped: Collection[str] = ()) -> Contents:
    """Of the first rows, which in a small table are all. Raises QueryFailed or QueryTimeout."""
    names = [name for name in declared.columns if name not in skipped]
    binary = [name for name in names if _holds_files(source, declared, name)]
    profiles = dict.fromkeys(binary, Profile(complete=False, binary=True))
    rows = relation(declared.origin, (name for name in names if name not in binary))
    sample = source.fetch(select(rows).limit(SAMPLE_ROWS + 1)) if len(rows.c) else []
    row_count = len(sample) if len(sample) <= SAMPLE_ROWS else _count_rows(source, rows)
    for position, name in enumerate(rows.c.keys()):
        profiles[name] = _of_values([row[position] for row in sample])
    return Contents(row_count, {name: profiles[name] for name in names})


def whole_of(source: Source, declared: DeclaredTable, sample: Contents) -> Contents:
    """Of all the rows of a large table. A column of too many values keeps only its sample."""
    rows = relation(declared.origin, sample.columns)
    profiles = {
        name: _of_column(source, rows, name, sample.row_count, sampled)
        for name, sampled in sample.columns.items()
    }
    return Contents(sample.row_count, profiles)


def shortened(found: Profile) -> Profile:
    if len(found.values) <= SAMPLE_ROWS:
        return found
    return replace(found, values=found.values[:: len(found.values) // SAMPLE_ROWS], complete=False)


def _holds_files(source: Source, declared: DeclaredTable, name: str) -> bool:
    """Peeks at a column declared binary, so that pictures are never read in bulk."""
    if not any(word in declared.columns[name].type for word in _BINARY_TYPES):
        return False
    stored = relation(declared.origin, [name]).c[name]
    rows = source.fetch(select(stored).where(stored.is_not(None)).limit(_BINARY_PEEK))
    if not rows:
        return declared.columns[name].type != "NULLTYPE"
    return _is_binary([value for (value,) in rows])


def _is_binary(values: Sequence[Any]) -> bool:
    return 2 * sum(isinstance(value, bytes | memoryview) for value in values) > len(values)


def _count_rows(source: Source, rows: FromClause) -> int:
    try:
        return int(source.fetch(select(func.count()).select_from(rows))[0][0])
    except QueryTimeout:
        return SAMPLE_ROWS + 1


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
    source: Source, rows: FromClause, name: str, row_count: int, sampled: Profile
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
    found_all = Profile(values, present < row_count, distinct_count, unique, complete)
    return found_all if complete else shortened(found_all)
