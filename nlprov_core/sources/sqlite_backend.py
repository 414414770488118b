"""Runs statements on a SQLite database."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from dataclasses import dataclass
from tempfile import TemporaryDirectory

from sqlalchemy import Dialect, Engine, Executable

from nlprov_core.sources.backend import BATCH, Batches, RawTable
from nlprov_core.sources.clock import Clock
from nlprov_core.sources.inspection import inspect_tables
from nlprov_core.sources.sqlite import limit_time


@dataclass(frozen=True)
class SqliteBackend:
    engine: Engine
    folder: TemporaryDirectory[str] | None = None  # of a database that was made from other files
    errors = (sqlite3.Error,)

    @property
    def dialect(self) -> Dialect:
        return self.engine.dialect

    def batches(self, statement: Executable, clock: Clock, is_long: bool) -> Batches:
        with (
            self.engine.connect() as connection,
            limit_time(connection, clock),
            closing(connection.execute(statement)) as result,
        ):
            # The driver's cursor, because SQLAlchemy would convert values to the declared types.
            while result.returns_rows and (rows := result.cursor.fetchmany(BATCH)):
                yield list(map(tuple, rows))

    def tables(self, clock: Clock) -> list[RawTable]:
        with self.engine.connect() as connection, limit_time(connection, clock):
            return inspect_tables(connection)

    def close(self) -> None:
        self.engine.dispose()
        if self.folder:
            self.folder.cleanup()
