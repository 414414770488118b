"""All that differs between engines: how to run a statement, and how to list the tables."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeAlias
from uuid import UUID

from sqlalchemy import Dialect, Executable

from nlprov_core.errors import SetupError
from nlprov_core.sources.clock import Clock

Row: TypeAlias = tuple[Any, ...]
Batches: TypeAlias = Generator[Sequence[Row], None, None]
BATCH = 1000
_PLAIN = frozenset({str, int, float, bytes, type(None)})


class RawColumn(NamedTuple):
    name: str
    type: str  # upper case, without a length: "VARCHAR"
    comment: str | None = None


class RawKey(NamedTuple):
    columns: tuple[str, ...]
    target_schema: str | None
    target: str
    target_columns: tuple[str, ...]


@dataclass(frozen=True)
class RawTable:
    schema: str | None  # None for the default one
    name: str
    columns: tuple[RawColumn, ...]  # none if it cannot be read
    is_view: bool = False
    primary_key: tuple[str, ...] = ()
    foreign_keys: tuple[RawKey, ...] = ()
    comment: str | None = None


class Backend(Protocol):
    @property
    def dialect(self) -> Dialect: ...

    @property
    def errors(self) -> tuple[type[Exception], ...]:
        """What its driver raises when a query fails."""

    def batches(self, statement: Executable, clock: Clock, is_long: bool) -> Batches:
        """Stops once the clock has expired. With `is_long`, rows come as they are read."""

    def tables(self, clock: Clock) -> list[RawTable]: ...

    def close(self) -> None: ...


def plain_rows(rows: Sequence[Sequence[Any]]) -> list[Row]:
    """Numbers and text, as SQLite has them, so that all above is the same on every engine.

    >>> plain_rows([(Decimal("2.00"), Decimal("1.99"), date(2024, 5, 1), True)])
    [(2, 1.99, '2024-05-01', 1)]
    """
    if _PLAIN.issuperset(map(type, chain.from_iterable(rows))):
        return list(map(tuple, rows))
    return [tuple(map(_plain, row)) for row in rows]


def version_of(*paths: Path) -> str:
    """Differs whenever one of the files has been written to."""
    found = (path.stat() for path in paths if path.exists())
    return " ".join(f"{stat.st_size}:{stat.st_mtime_ns}" for stat in found if stat.st_size)


def missing_driver(what: str, extra: str) -> SetupError:
    return SetupError(
        f"The driver for {what} is not installed. Run: pip install 'nlprov-bot[{extra}]'"
    )


def _plain(value: Any) -> Any:
    if isinstance(value, Decimal):
        if value.is_finite() and value == value.to_integral_value():
            return int(value)
        return float(value)
    if isinstance(value, bool):
        return int(value)
    if isinstance(value, date | time | timedelta | UUID):
        return str(value)
    return bytes(value) if isinstance(value, memoryview | bytearray) else value
