"""The two places for state: a SQLite file for one process, or PostgreSQL for several."""

from __future__ import annotations

import sqlite3
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from bot.errors import StartupError

BUSY_SECONDS = 30
CONNECT_SECONDS = 10
MIGRATION_LOCK = 0x6E6C70726F76  # any number that other programs are unlikely to lock


@dataclass(frozen=True, slots=True)
class Server:
    url: str
    schema: str  # one for each bot, as their users and message ids are their own


def sqlite_engine(path: Path | None) -> sa.Engine:
    engine = sa.create_engine(
        sa.URL.create("sqlite", database=str(path) if path else None),
        poolclass=sa.StaticPool,
        connect_args={"check_same_thread": False, "timeout": BUSY_SECONDS},
        hide_parameters=True,
    )

    @sa.event.listens_for(engine, "connect")
    def prepare(driver: sqlite3.Connection, _: object) -> None:
        # The driver's transactions leave out CREATE TABLE, so a kill could half-apply a revision.
        driver.isolation_level = None
        for pragma in ("journal_mode = WAL", "synchronous = NORMAL", "foreign_keys = ON"):
            driver.execute(f"PRAGMA {pragma}")

    @sa.event.listens_for(engine, "begin")
    def begin(connection: sa.Connection) -> None:
        if not connection.get_execution_options().get("only_reads"):
            connection.exec_driver_sql("BEGIN IMMEDIATE")

    return engine


def postgres_engine(server: Server) -> sa.Engine:
    try:
        url = sa.make_url(server.url).set(drivername="postgresql+psycopg")
        url = url.set(query={"connect_timeout": str(CONNECT_SECONDS), **url.query})
        engine = sa.create_engine(url, pool_pre_ping=True, hide_parameters=True)
    except ImportError:
        raise StartupError(
            "NLPROV_STATE_URL needs a driver: pip install 'nlprov-bot[postgres]'."
        ) from None
    except (ValueError, sa.exc.ArgumentError):
        raise StartupError(
            "NLPROV_STATE_URL should look like postgresql://user:password@host:5432/database."
        ) from None

    @sa.event.listens_for(engine, "connect", insert=True)
    def prepare(driver: Any, _: object) -> None:
        driver.execute("SELECT set_config('search_path', %s, false)", [server.schema])
        driver.execute(f"SET statement_timeout = '{BUSY_SECONDS}s'")
        driver.commit()

    return engine


def reserve_schema(connection: sa.Connection, schema: str) -> None:
    """Other workers that start now wait here until this transaction ends."""
    connection.exec_driver_sql("SET LOCAL statement_timeout = 0")
    connection.execute(sa.select(sa.func.pg_advisory_xact_lock(MIGRATION_LOCK)))
    if not sa.inspect(connection).has_schema(schema):  # IF NOT EXISTS needs the right to create
        connection.execute(sa.schema.CreateSchema(schema))
    connection.dialect.default_schema_name = schema  # it may not have existed on connecting
