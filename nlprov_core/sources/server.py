"""PostgreSQL, MySQL and MariaDB. The server itself forbids writes and limits the time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import import_module
from typing import Any

from sqlalchemy import (
    URL,
    BindTyping,
    Connection,
    Dialect,
    Engine,
    Executable,
    create_engine,
    event,
)
from sqlalchemy.exc import DBAPIError, NoSuchModuleError, SQLAlchemyError

from nlprov_core.errors import SetupError
from nlprov_core.sources.backend import BATCH, Batches, RawTable, missing_driver, plain_rows
from nlprov_core.sources.clock import Clock
from nlprov_core.sources.inspection import inspect_tables
from nlprov_core.sources.source import reason

# Each extra of this package installs one driver, which a URL need not name.
_EXTRAS = {"postgresql": "postgres", "mysql": "mysql", "mariadb": "mysql"}
_DRIVERS = {
    "postgres": "postgresql+psycopg",
    "postgresql": "postgresql+psycopg",
    "mysql": "mysql+pymysql",
    "mariadb": "mariadb+pymysql",
}
_MYSQL_SESSION = (
    "SET SESSION TRANSACTION READ ONLY",
    "SET SESSION div_precision_increment = 12",
    "SET SESSION collation_connection = utf8mb4_bin",  # or "contains é" would find every e
)
_SESSION = {
    "postgresql": (
        "SET SESSION CHARACTERISTICS AS TRANSACTION READ ONLY",
        "SET DateStyle = 'ISO'",
        "SET cursor_tuple_fraction = 1",
        "SET jit = off",  # compiling a summary's many aggregates takes longer than running them
    ),
    "mysql": _MYSQL_SESSION,
    "mariadb": _MYSQL_SESSION,
}
_TIME_LIMITS = {
    "postgresql": "SET statement_timeout = {milliseconds}",
    "mysql": "SET SESSION max_execution_time = {milliseconds}",
    "mariadb": "SET SESSION max_statement_time = {milliseconds} / 1000",
}
_LONGEST_MILLISECONDS = 2**31 - 1
_CONNECT_SECONDS = 10
_READING_ALLOWANCE = 100  # MySQL counts the time that an export spends between its rows


class ServerBackend:
    def __init__(self, url: URL, name: str) -> None:
        """Connects, or raises SetupError. Nothing that a query does is ever committed."""
        url = url.set(drivername=_DRIVERS.get(url.drivername, url.drivername))
        try:
            self._engine = _create(url)
            event.listen(self._engine, "connect", self._prepare)
            self._engine.connect().close()
        except (SQLAlchemyError, TypeError, ValueError) as error:
            cause = reason(error)
            for secret in filter(None, (url.password, url.query.get("password"))):
                cause = cause.replace(str(secret), "***")
            raise SetupError(
                f"Cannot connect to {name}: {cause}. Check the URL, and that the server is running."
            ) from None

    @property
    def dialect(self) -> Dialect:
        return self._engine.dialect

    @property
    def errors(self) -> tuple[type[Exception], ...]:
        return (self.dialect.loaded_dbapi.Error, ConnectionError)

    def batches(self, statement: Executable, clock: Clock, is_long: bool) -> Batches:
        is_postgres = self.dialect.name == "postgresql"
        allowance = _READING_ALLOWANCE if is_long and not is_postgres else 1
        with self._connection(clock, allowance) as connection:
            if not is_long:
                with closing(connection.execute(statement)) as result:
                    rows = result.cursor.fetchall() if result.returns_rows else ()
                yield plain_rows(rows)
            elif is_postgres:
                yield from _through_a_cursor(connection, statement)
            else:
                yield from _unbuffered(connection, statement)

    def tables(self, clock: Clock) -> list[RawTable]:
        with self._connection(clock) as connection:
            return inspect_tables(connection)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _connection(self, clock: Clock, allowance: int = 1) -> Iterator[Connection]:
        try:
            connection = self._engine.connect()
        except DBAPIError as error:
            raise ConnectionError from error
        name = "mariadb" if getattr(self.dialect, "is_mariadb", False) else self.dialect.name
        milliseconds = math.ceil(min(clock.seconds * allowance * 1000, _LONGEST_MILLISECONDS))
        driver = connection.connection.driver_connection
        with connection, clock.enforced_by(lambda: self._interrupt(driver)):
            try:
                if limit := _TIME_LIMITS.get(name):
                    connection.exec_driver_sql(limit.format(milliseconds=milliseconds))
                yield connection
            except DBAPIError as error:
                if error.connection_invalidated:
                    raise ConnectionError from error
                raise

    def _interrupt(self, driver: Any) -> None:
        if hasattr(driver, "cancel_safe"):
            driver.cancel_safe()
        elif hasattr(driver, "thread_id"):
            with self._engine.connect() as other:
                other.exec_driver_sql(f"KILL QUERY {int(driver.thread_id())}")

    def _prepare(self, driver: Any, _: object) -> None:
        with closing(driver.cursor()) as cursor:
            for statement in _SESSION[self.dialect.name]:
                cursor.execute(statement)
        driver.commit()


def _through_a_cursor(connection: Connection, statement: Executable) -> Batches:
    """Each FETCH has the time limit to itself, so a slow reader is not cut off."""
    connection.execution_options(nlprov_prefix="DECLARE nlprov NO SCROLL CURSOR FOR ")
    connection.execute(statement)
    connection.execution_options(nlprov_prefix="")
    while rows := connection.exec_driver_sql(f"FETCH {5 * BATCH} FROM nlprov").all():
        yield plain_rows(rows)


def _unbuffered(connection: Connection, statement: Executable) -> Batches:
    result = connection.execution_options(stream_results=True).execute(statement)
    try:
        for rows in result.partitions(BATCH) if result.returns_rows else ():
            yield plain_rows(rows)
    except GeneratorExit:
        # Closing the cursor would read all the rest first, and PyMySQL tries even on a dead line.
        if unread := getattr(result.cursor, "_result", None):
            unread.unbuffered_active = False
        connection.invalidate()
        raise


def _create(url: URL) -> Engine:
    if url.get_backend_name() not in _EXTRAS:
        raise SetupError(
            f"Unknown kind of database '{url.drivername}'. "
            "Use sqlite, postgresql, mysql, mariadb, duckdb, or sc for Spark Connect."
        )
    options: dict[str, Any] = {}
    try:
        if url.drivername in _DRIVERS.values() and "connect_timeout" not in url.query:
            options["connect_timeout"] = _CONNECT_SECONDS
        if url.drivername == _DRIVERS["postgresql"]:
            # The server would take a grouped expression and its twin in SELECT for two.
            options["cursor_factory"] = import_module("psycopg").ClientCursor
        engine = create_engine(url, pool_pre_ping=True, max_overflow=-1, connect_args=options)
    except NoSuchModuleError:
        raise SetupError(f"There is no driver '{url.drivername}'. Leave out the + part.") from None
    except ImportError as error:
        if url.drivername in _DRIVERS.values():
            raise missing_driver(url.drivername, _EXTRAS[url.get_backend_name()]) from None
        raise SetupError(f"Install the package that provides '{error.name}'.") from None
    engine.dialect.bind_typing = BindTyping.NONE  # so that text also compares with a date or a UUID

    @event.listens_for(engine, "before_cursor_execute", retval=True, named=True)
    def with_prefix(conn: Connection, statement: str, parameters: object, **_: object) -> object:
        return conn.get_execution_options().get("nlprov_prefix", "") + statement, parameters

    return engine
