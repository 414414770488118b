"""Runs statements on one database, within a time limit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from threading import Event

from sqlalchemy import Dialect, Executable
from sqlalchemy.exc import SQLAlchemyError

from nlprov_core.errors import QueryCancelled, QueryFailed, QueryTimeout
from nlprov_core.sources.backend import Backend, RawTable, Row
from nlprov_core.sources.clock import Clock

_PATIENT_SECONDS = 600
_LONGEST_REASON = 300


@dataclass(eq=False)
class Source:
    """A read-only database. Any thread may use it: each query has a connection of its own."""

    name: str  # fit to show: it holds no password
    time_limit: float
    _backend: Backend
    place: str = ""  # tells it from every other database, and holds no password either
    # Differs whenever the data does. A server cannot tell, and gives None.
    version: Callable[[], str | None] = lambda: None
    vocabulary: Path | None = None  # the one that a built-in database brings
    is_sample: bool = False  # holds made-up rows
    notes: tuple[str, ...] = ()  # on how its files were read
    _closed: Event = field(default_factory=Event)

    @property
    def dialect(self) -> Dialect:
        return self._backend.dialect

    def limited_to(self, seconds: float) -> Source:
        return replace(self, time_limit=seconds)

    def patient(self) -> Source:
        """For reading whole tables at start-up, which a question's time limit is not meant for."""
        return self.limited_to(max(self.time_limit, _PATIENT_SECONDS))

    def fetch(self, statement: Executable) -> list[Row]:
        return list(self._rows(statement, is_long=False))

    def stream(self, statement: Executable) -> Iterator[Row]:
        """Rows, a batch at a time. Only the database's time counts toward the limit."""
        return self._rows(statement, is_long=True)

    def tables(self) -> list[RawTable]:
        """What the schema declares."""
        clock = Clock(self.patient().time_limit, self._closed)
        with self._explained(clock):
            return self._backend.tables(clock)

    def close(self) -> None:
        """Also stops the queries that are still running."""
        self._closed.set()
        self._backend.close()

    def __enter__(self) -> Source:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _rows(self, statement: Executable, is_long: bool) -> Iterator[Row]:
        clock = Clock(self.time_limit, self._closed)
        batches = self._backend.batches(statement, clock, is_long)
        with self._explained(clock), closing(batches):
            for rows in batches:
                with clock.paused():
                    yield from rows

    def _check_wanted(self, clock: Clock) -> None:
        if self._closed.is_set():
            raise QueryFailed(f"The database {self.name} is closed. Open it again.")
        if clock.is_cancelled:
            raise QueryCancelled("I have stopped that.")

    @contextmanager
    def _explained(self, clock: Clock) -> Iterator[None]:
        self._check_wanted(clock)
        failures: tuple[type[Exception], ...] = (SQLAlchemyError, OverflowError, UnicodeError)
        failures += self._backend.errors
        try:
            yield
        except failures as error:
            self._check_wanted(clock)
            if clock.expired():
                raise QueryTimeout(
                    f"That took more than {clock.seconds:g} s, so I stopped it. "
                    "Try a narrower question."
                ) from error
            if isinstance(error, ConnectionError):
                raise QueryFailed(
                    "I cannot reach the database just now. Ask again soon."
                ) from error
            raise QueryFailed(f"The database refused the query: {reason(error)}") from error


def reason(error: BaseException) -> str:
    """The driver's own words, on one line and without the statement or a list of other names."""
    lines = str(getattr(error, "orig", None) or error).strip().splitlines()
    said = lines[0].partition(" Did you mean")[0] if lines else type(error).__name__
    return said[:_LONGEST_REASON]
