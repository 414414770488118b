"""Runs statements on one database. What differs between engines lies behind `Limiter`."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import Any, TypeAlias

from sqlalchemy import Connection, Dialect, Engine, Executable, Inspector, inspect
from sqlalchemy.exc import SQLAlchemyError

from nlprov_core.errors import QueryFailed, QueryTimeout

Row: TypeAlias = tuple[Any, ...]
_BATCH = 1000
_SCHEMA_SECONDS = 300


class Clock:
    """One query's time limit. It stands still while the caller holds a batch of rows."""

    def __init__(self, seconds: float, closed: Event) -> None:
        self._closed = closed
        self.seconds = seconds
        self._deadline = time.monotonic() + seconds

    def expired(self) -> bool:
        return time.monotonic() >= self._deadline or self._closed.is_set()

    @contextmanager
    def paused(self) -> Iterator[None]:
        start = time.monotonic()
        yield
        self._deadline += time.monotonic() - start


# While it is entered, what runs on the connection is cancelled once the clock has expired.
Limiter: TypeAlias = Callable[[Connection, Clock], AbstractContextManager[None]]


@dataclass(eq=False)
class Source:
    """A read-only database. Any thread may use it: each query has a connection of its own."""

    name: str  # fit to show: it holds no password
    time_limit: float
    _engine: Engine
    _limiter: Limiter
    vocabulary: Path | None = None  # the one that a built-in database brings
    is_sample: bool = False  # holds made-up rows
    _closed: Event = field(default_factory=Event, init=False)

    @property
    def dialect(self) -> Dialect:
        return self._engine.dialect

    def fetch(self, statement: Executable) -> list[Row]:
        """Every row, as stored."""
        return list(self.stream(statement))

    def stream(self, statement: Executable) -> Iterator[Row]:
        """Rows as stored, a batch at a time. Only the database's time counts toward the limit."""
        clock = Clock(self.time_limit, self._closed)
        with self._connect(clock) as connection, closing(connection.execute(statement)) as result:
            # The driver's cursor, because SQLAlchemy would convert values to the declared types.
            while result.returns_rows and (rows := result.cursor.fetchmany(_BATCH)):
                with clock.paused():
                    yield from map(tuple, rows)

    @contextmanager
    def inspector(self) -> Iterator[Inspector]:
        """Reads the schema."""
        with self._connect(
            Clock(max(self.time_limit, _SCHEMA_SECONDS), self._closed)
        ) as connection:
            yield inspect(connection)

    def close(self) -> None:
        """Also stops SQLite queries that are still running."""
        self._closed.set()
        self._engine.dispose()

    def __enter__(self) -> Source:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _check_open(self) -> None:
        if self._closed.is_set():
            raise QueryFailed(f"The database {self.name} is closed. Open it again.")

    @contextmanager
    def _connect(self, clock: Clock) -> Iterator[Connection]:
        self._check_open()
        driver_error: type[Exception] = self.dialect.loaded_dbapi.Error
        try:
            with self._engine.connect() as connection, self._limiter(connection, clock):
                yield connection
        except (SQLAlchemyError, driver_error, OverflowError, UnicodeError) as error:
            self._check_open()
            if clock.expired():
                raise QueryTimeout(
                    f"That took more than {clock.seconds:g} s, so I stopped it. "
                    "Try a narrower question."
                ) from error
            raise QueryFailed(f"The database refused the query: {reason(error)}") from error


def reason(error: BaseException) -> str:
    """The driver's own words, on one line and without the statement."""
    lines = str(getattr(error, "orig", None) or error).strip().splitlines()
    return lines[0] if lines else type(error).__name__
