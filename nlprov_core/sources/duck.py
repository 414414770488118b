"""DuckDB files, and Parquet files read through DuckDB."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa

from nlprov_core.errors import SetupError
from nlprov_core.sources.backend import (
    BATCH,
    Batches,
    RawColumn,
    RawKey,
    RawTable,
    Row,
    missing_driver,
    plain_rows,
)
from nlprov_core.sources.clock import Clock
from nlprov_core.sources.inline import DuckDialect, inline
from nlprov_core.sources.source import reason

_OWN = "database_name = current_database()"
_COLUMNS = f"""SELECT schema_name, table_name, column_name, data_type, comment
    FROM duckdb_columns() WHERE {_OWN} AND NOT internal ORDER BY 1, 2, column_index"""
_TABLES = f"SELECT schema_name, table_name, comment FROM duckdb_tables() WHERE {_OWN}"
_KEYS = f"""SELECT schema_name, table_name, constraint_column_names, referenced_table,
    referenced_column_names FROM duckdb_constraints()
    WHERE {_OWN} AND constraint_type IN ('PRIMARY KEY', 'FOREIGN KEY') ORDER BY constraint_index"""
_SETTINGS = {
    "autoinstall_known_extensions": "false",
    "default_null_order": "nulls_first_on_asc_last_on_desc",  # as on the other engines
}


class DuckBackend:
    def __init__(self, path: Path, parquet: Mapping[str, Sequence[Path]] | None = None) -> None:
        """Opens the database at `path`, or else makes a table of each list of Parquet files."""
        try:
            import duckdb
        except ImportError:
            raise missing_driver("DuckDB and Parquet files", "duckdb") from None
        self.dialect = DuckDialect()
        self.errors = (duckdb.Error,)
        self._is_parquet = parquet is not None
        try:
            where = ":memory:" if parquet else str(path)
            self._database = duckdb.connect(where, read_only=not parquet, config={**_SETTINGS})
            for name, files in (parquet or {}).items():
                names = [str(file.resolve()) for file in files]
                self._database.read_parquet(names, union_by_name=True).create_view(name)
            allowed = [str(file.resolve()) for files in (parquet or {}).values() for file in files]
            if allowed:
                self._database.execute("SET allowed_paths = ?", [allowed])
            self._database.execute("SET enable_external_access = false")
        except duckdb.Error as error:
            raise SetupError(
                f"Cannot read {path}: {reason(error)}. Check it, and that nothing writes to it."
            ) from None

    def batches(self, statement: sa.Executable, clock: Clock, is_long: bool) -> Batches:
        with closing(self._database.cursor()) as cursor, clock.enforced_by(cursor.interrupt):
            cursor.execute("BEGIN TRANSACTION READ ONLY")
            cursor.execute(inline(statement, self.dialect))
            while rows := cursor.fetchmany(BATCH):
                yield plain_rows(rows)

    def tables(self, clock: Clock) -> list[RawTable]:
        def read(sql: str) -> list[Row]:
            return [row for rows in self.batches(sa.text(sql), clock, False) for row in rows]

        columns: dict[tuple[str, str], list[RawColumn]] = defaultdict(list)
        for schema, table, name, declared, comment in read(_COLUMNS):
            columns[schema, table].append(RawColumn(name, _type_name(declared), comment))
        comments = {(schema, table): comment for schema, table, comment in read(_TABLES)}
        primary_keys: dict[tuple[str, str], tuple[str, ...]] = {}
        foreign_keys: dict[tuple[str, str], list[RawKey]] = defaultdict(list)
        for schema, table, own, target, theirs in read(_KEYS):
            if target:
                key = RawKey(tuple(own), _named(schema), target, tuple(theirs))
                foreign_keys[schema, table].append(key)
            else:
                primary_keys[schema, table] = tuple(own)
        return [
            RawTable(
                _named(place[0]),
                place[1],
                tuple(own),
                is_view=place not in comments and not self._is_parquet,
                primary_key=primary_keys.get(place, ()),
                foreign_keys=tuple(foreign_keys[place]),
                comment=comments.get(place),
            )
            for place, own in columns.items()
        ]

    def close(self) -> None:
        self._database.close()


def _named(schema: str) -> str | None:
    return None if schema == "main" else schema


def _type_name(declared: str) -> str:
    """
    >>> [_type_name(t) for t in ("DECIMAL(10,2)", "INTEGER[]", "TIMESTAMP WITH TIME ZONE", "FLOAT")]
    ['DECIMAL', 'ARRAY', 'TIMESTAMPTZ', 'REAL']
    """
    name = "ARRAY" if declared.endswith("]") else re.split(r"[(_]", declared)[0]
    return {"FLOAT": "REAL"}.get(name, name.replace(" WITH TIME ZONE", "TZ"))
