"""Opens the state's database and brings its schema up to date."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, Self

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy.dialects import postgresql, sqlite

from bot.conversation.state.connections import (
    Server,
    postgres_engine,
    reserve_schema,
    sqlite_engine,
)
from bot.errors import StartupError
from nlprov_core.sources.source import reason

MIGRATIONS = Path(__file__).with_name("migrations")


class StateDatabase:
    """Hides which kind of database holds the state. Safe from several threads."""

    def __init__(self, place: Path | Server | None = None) -> None:
        """With no `place`, the state lasts as long as the process."""
        self.is_shared = isinstance(place, Server)
        self._lock = nullcontext() if self.is_shared else threading.Lock()
        if isinstance(place, Server):
            self._engine = postgres_engine(place)
            where, fix = "PostgreSQL", "NLPROV_STATE_URL to a database that you can write to"
        else:
            self._engine = sqlite_engine(place)
            where, fix = str(place), "NLPROV_STATE_DIR to another folder"
        try:
            self._migrate(place)
        except (OSError, sa.exc.DBAPIError) as error:
            self.close()
            cause = error.strerror if isinstance(error, OSError) else reason(error)
            raise StartupError(f"Cannot keep state in {where}: {cause}. Set {fix}.") from None
        except CommandError:
            self.close()
            raise StartupError(
                f"The state in {where} was written by a newer release. "
                f"Upgrade nlprov-bot, or set {fix}."
            ) from None

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        with self._lock, self._engine.begin() as connection:
            yield connection

    def read(self, query: sa.Executable) -> list[sa.Row[*tuple[Any, ...]]]:
        with self._lock, self._engine.connect() as connection:
            return list(connection.execution_options(only_reads=True).execute(query))

    def write(self, *statements: sa.Executable) -> None:
        with self.transaction() as connection:
            for statement in statements:
                connection.execute(statement)

    def upsert(self, table: sa.Table, row: Mapping[str, object]) -> sa.Executable:
        """A statement that inserts `row`, or updates the row that has its key."""
        insert = self._insert(table).values(dict(row))
        return insert.on_conflict_do_update(index_elements=table.primary_key, set_=dict(row))

    def put(self, table: sa.Table, rows: Iterable[Mapping[str, object]]) -> None:
        """Upserts whole rows. They go in the order of their keys, or workers could deadlock."""
        key = table.primary_key
        by_key = {tuple(str(row[column.name]) for column in key): dict(row) for row in rows}
        insert = self._insert(table)
        new = {column.name: insert.excluded[column.name] for column in table.c}
        upsert = insert.on_conflict_do_update(index_elements=key, set_=new)
        if by_key:
            with self.transaction() as connection:
                connection.execute(upsert, [by_key[each] for each in sorted(by_key)])

    def add_if_new(self, table: sa.Table, row: Mapping[str, object]) -> bool:
        """True for exactly one of all who add a row with this key."""
        insert = self._insert(table).values(dict(row)).on_conflict_do_nothing()
        with self.transaction() as connection:
            added = connection.execute(insert, execution_options={"preserve_rowcount": True})
            return added.rowcount == 1

    def is_reachable(self) -> bool:
        try:
            return bool(self.read(sa.select(1)))
        except sa.exc.SQLAlchemyError:
            return False

    def close(self) -> None:
        self._engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _insert(self, table: sa.Table) -> postgresql.Insert | sqlite.Insert:
        return postgresql.insert(table) if self.is_shared else sqlite.insert(table)

    def _migrate(self, place: Path | Server | None) -> None:
        if isinstance(place, Path):
            place.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            place.touch(mode=0o600)
        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        with self.transaction() as connection:
            if isinstance(place, Server):
                reserve_schema(connection, place.schema)
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
