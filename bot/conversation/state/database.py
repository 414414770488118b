"""Opens the state's database and brings its schema up to date."""

from __future__ import annotations

import sqlite3
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy.dialects import sqlite

from bot.errors import StartupError

MIGRATIONS = Path(__file__).with_name("migrations")
BUSY_SECONDS = 30


class StateDatabase:
    """The only class that knows the state is in SQLite. Safe from several threads."""

    def __init__(self, path: Path | None = None) -> None:
        """With no `path`, the state lasts as long as the process."""
        self._lock = threading.Lock()
        self._engine = sa.create_engine(
            sa.URL.create("sqlite", database=str(path) if path else None),
            poolclass=sa.StaticPool,
            connect_args={"check_same_thread": False, "timeout": BUSY_SECONDS},
            hide_parameters=True,
        )
        sa.event.listen(self._engine, "connect", _prepare)
        sa.event.listen(self._engine, "begin", _begin)
        try:
            if path:
                path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                path.touch(mode=0o600)
            self._migrate()
        except (OSError, sa.exc.DBAPIError) as error:
            self.close()
            cause = error.strerror if isinstance(error, OSError) else error.orig
            raise StartupError(
                f"Cannot keep state in {path}: {cause}. Set NLPROV_STATE_DIR to another folder."
            ) from None
        except CommandError:
            self.close()
            raise StartupError(
                f"The state in {path} was written by a newer release. "
                "Upgrade nlprov-bot, or set NLPROV_STATE_DIR to another folder."
            ) from None

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        with self._lock, self._engine.begin() as connection:
            yield connection

    def read(self, query: sa.Executable) -> list[sa.Row[*tuple[Any, ...]]]:
        with self.transaction() as connection:
            return list(connection.execute(query))

    def write(self, *statements: sa.Executable) -> None:
        with self.transaction() as connection:
            for statement in statements:
                connection.execute(statement)

    def upsert(self, table: sa.Table, row: Mapping[str, object]) -> sa.Executable:
        """A statement that inserts `row`, or updates the row that has its key."""
        insert = sqlite.insert(table).values(dict(row))
        return insert.on_conflict_do_update(index_elements=table.primary_key, set_=dict(row))

    def close(self) -> None:
        self._engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _migrate(self) -> None:
        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        with self.transaction() as connection:
            config.attributes["connection"] = connection
            command.upgrade(config, "head")


def _prepare(connection: sqlite3.Connection, _: object) -> None:
    # The driver's own transactions leave out CREATE TABLE, so a kill could half-apply a revision.
    connection.isolation_level = None
    for pragma in ("journal_mode = WAL", "synchronous = NORMAL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")


def _begin(connection: sa.Connection) -> None:
    connection.exec_driver_sql("BEGIN IMMEDIATE")
