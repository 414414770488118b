"""SQLite connections that cannot write, and whose queries can be cancelled."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import cast

from sqlalchemy import Connection, Engine, QueuePool, create_engine, event
from sqlalchemy.exc import OperationalError

from nlprov_core.errors import SetupError
from nlprov_core.sources import stray_bytes
from nlprov_core.sources.clock import Clock

_STEPS_BETWEEN_CHECKS = 20_000  # well under a millisecond of work
_CACHE_KIBIBYTES = 16 * 1024  # at most, for each connection; the default is 2 MB
_READING_ACTIONS = frozenset(
    {sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE}
)
_SCHEMA_PRAGMAS = frozenset(
    {"table_info", "table_xinfo", "foreign_key_list", "index_list", "index_info", "index_xinfo"}
)
_READABLE_SETTINGS = frozenset({"read_uncommitted", "data_version"})


def file_engine(path: Path) -> Engine:
    """Opens a database file, or raises SetupError."""
    uri = f"{path.resolve().as_uri()}?mode=ro"

    def connect() -> sqlite3.Connection:
        return sqlite3.connect(uri, uri=True, check_same_thread=False)

    try:
        with closing(connect()) as connection:
            connection.execute("SELECT count(*) FROM sqlite_master")
    except sqlite3.Error as error:
        raise SetupError(
            f"Cannot read {path} as a SQLite database: {error}. "
            "Give a readable SQLite file or a database URL."
        ) from error
    return _engine(connect)


def script_engine(script: str) -> Engine:
    """A database in memory. Each connection builds its own copy, so none waits for another."""

    def connect() -> sqlite3.Connection:
        connection = sqlite3.connect(":memory:", check_same_thread=False)
        connection.executescript(script)
        return connection

    return _engine(connect)


@contextmanager
def limit_time(connection: Connection, clock: Clock) -> Iterator[None]:
    driver = cast(sqlite3.Connection, connection.connection.driver_connection)
    # Every use of a connection sets its own handler, so this one need not be removed.
    driver.set_progress_handler(clock.expired, _STEPS_BETWEEN_CHECKS)
    try:
        yield
    except (OperationalError, sqlite3.OperationalError) as error:
        code = getattr(getattr(error, "orig", error), "sqlite_errorcode", None)
        if code == sqlite3.SQLITE_INTERRUPT and not clock.expired():
            # Ctrl-C was raised inside the handler, where the driver swallows it.
            raise KeyboardInterrupt from None
        raise


def _engine(connect: Callable[[], sqlite3.Connection]) -> Engine:
    def connect_read_only() -> sqlite3.Connection:
        connection = connect()
        connection.text_factory = stray_bytes.decode
        connection.execute("PRAGMA query_only = ON")
        connection.execute(f"PRAGMA cache_size = -{_CACHE_KIBIBYTES}")
        connection.set_authorizer(_authorize)
        return connection

    engine = create_engine(
        "sqlite://", creator=connect_read_only, poolclass=QueuePool, max_overflow=-1
    )

    @event.listens_for(engine, "before_cursor_execute", retval=True, named=True)
    def restore_bytes(statement: str, parameters: Sequence[object], **_: object) -> object:
        return stray_bytes.restore(statement, parameters)

    return engine


def _authorize(action: int, subject: str | None, argument: str | None, *_: str | None) -> int:
    """Read-only mode alone would still let ATTACH and VACUUM INTO create files."""
    if action == sqlite3.SQLITE_PRAGMA:
        allowed = subject in _SCHEMA_PRAGMAS or (subject in _READABLE_SETTINGS and not argument)
    elif action == sqlite3.SQLITE_UPDATE:
        allowed = subject == "sqlite_master"  # asked, but never done, on opening a virtual table
    else:
        allowed = action in _READING_ACTIONS
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY
