"""Databases other than SQLite, through their SQLAlchemy drivers."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import NoSuchModuleError, SQLAlchemyError

from nlprov_core.errors import SetupError
from nlprov_core.sources.source import Clock, reason

# Each extra of this package installs one driver, which a URL need not name.
_EXTRAS = {"postgresql": "postgres", "mysql": "mysql", "mariadb": "mysql"}
_DRIVERS = {
    "postgres": "postgresql+psycopg",
    "postgresql": "postgresql+psycopg",
    "mysql": "mysql+pymysql",
    "mariadb": "mariadb+pymysql",
}
_READ_ONLY = {
    "postgresql": "SET SESSION CHARACTERISTICS AS TRANSACTION READ ONLY",
    "mysql": "SET SESSION TRANSACTION READ ONLY",
    "mariadb": "SET SESSION TRANSACTION READ ONLY",
}
_TIME_LIMITS = {
    "postgresql": "SET statement_timeout = {milliseconds}",
    "mysql": "SET SESSION max_execution_time = {milliseconds}",
    "mariadb": "SET SESSION max_statement_time = {milliseconds} / 1000",
}
_LONGEST_MILLISECONDS = 2**31 - 1


def display_name(url: URL) -> str:
    """The URL without its password or its query, where a password may also stand."""
    return url.set(query={}).render_as_string(hide_password=True)


def server_engine(url: URL) -> Engine:
    """Connects, or raises SetupError. Nothing that a query does is ever committed."""
    engine = _create(url.set(drivername=_DRIVERS.get(url.drivername, url.drivername)))
    if statement := _READ_ONLY.get(engine.dialect.name):

        @event.listens_for(engine, "connect")
        def forbid_writes(driver: Any, _: object) -> None:
            with closing(driver.cursor()) as cursor:
                cursor.execute(statement)
            driver.commit()

    try:
        engine.connect().close()
    except (SQLAlchemyError, TypeError, ValueError) as error:
        cause = reason(error).replace(url.password, "***") if url.password else reason(error)
        raise SetupError(
            f"Cannot connect to {display_name(url)}: {cause}. "
            "Check the URL, and that the server is running."
        ) from None
    return engine


@contextmanager
def limit_time(connection: Connection, clock: Clock) -> Iterator[None]:
    dialect = connection.dialect
    name = "mariadb" if getattr(dialect, "is_mariadb", False) else dialect.name
    if statement := _TIME_LIMITS.get(name):
        milliseconds = math.ceil(min(clock.seconds * 1000, _LONGEST_MILLISECONDS))
        connection.exec_driver_sql(statement.format(milliseconds=milliseconds))
    yield


def _create(url: URL) -> Engine:
    try:
        return create_engine(url, pool_pre_ping=True)
    except NoSuchModuleError:
        raise SetupError(
            f"Unknown kind of database '{url.drivername}'. Use sqlite, postgresql or mysql, "
            "or install the SQLAlchemy dialect for it."
        ) from None
    except ImportError as error:
        extra = _EXTRAS.get(url.get_backend_name())
        fix = (
            f"Run: pip install 'nlprov-bot[{extra}]'"
            if extra and url.drivername in _DRIVERS.values()
            else f"Install the package that provides '{error.name}'."
        )
        raise SetupError(f"The driver for {url.drivername} is not installed. {fix}") from None
    except (SQLAlchemyError, TypeError, ValueError) as error:
        raise SetupError(f"Cannot use {display_name(url)}: {reason(error)}") from None
