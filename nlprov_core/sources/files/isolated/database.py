"""Yields ("skipped", name, why) and ("table", name, columns, keys) for what a SQLite file holds,
then ("schema",), then each table's ("rows", […]) up to an ("end", mended texts).

Nothing written in the file is run: no view, trigger, virtual table or computed column.
"""

from __future__ import annotations

import re
import sqlite3
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

_BATCH_BYTES = 1_000_000
_COMPUTED_ON_READING = 2
_ORDINARY = re.compile(r"CREATE\s+TABLE\b", re.IGNORECASE)
_INDEX_PART = re.compile(
    r"(.*)_(?:data|idx|content|docsize|config|segments|segdir|stat|node|parent|rowid)", re.DOTALL
)


def read(path: str, most_tables: int) -> Iterator[tuple[object, ...]]:
    mended = 0

    def decode(stored: bytes) -> str:
        nonlocal mended
        try:
            return stored.decode()
        except UnicodeDecodeError:
            mended += 1
            return stored.decode("cp1252", "replace")

    connection = _open(path)
    connection.text_factory = decode
    objects = connection.execute("SELECT type, name, sql FROM sqlite_master").fetchall()
    tables = {name: sql for kind, name, sql in objects if kind == "table"}
    if len(tables) > most_tables:
        yield "refused", f"has more than {most_tables:,} tables. Remove those you do not need."
        return
    virtual = {name for name, sql in tables.items() if not _ORDINARY.match(sql)}
    yield from (("skipped", name, kind) for kind, name, _ in objects if kind in ("view", "trigger"))
    queries = []
    for name in tables:
        is_part = (part := _INDEX_PART.fullmatch(name)) and part[1] in virtual
        if name in virtual:
            yield "skipped", name, "virtual table"
        elif not is_part and not name.lower().startswith("sqlite_"):
            columns = []
            for _, column, declared, _, _, key, hidden in _pragma(connection, "table_xinfo", name):
                if hidden == _COMPUTED_ON_READING:
                    yield "skipped", f"{name}.{column}", "computed column"
                else:
                    columns.append((column, declared, key))
            yield "table", name, columns, _pragma(connection, "foreign_key_list", name)
            selected = ", ".join(_quoted(column) for column, _, _ in columns)
            queries.append(f"SELECT {selected} FROM {_quoted(name)} NOT INDEXED")
    yield ("schema",)
    for query in queries:
        yield from _batches(connection.execute(query))
        yield "end", mended
        mended = 0


def _open(path: str) -> sqlite3.Connection:
    # As immutable, it is read with no journal, lock or other file beside it.
    connection = sqlite3.connect(f"{Path(path).as_uri()}?mode=ro&immutable=1", uri=True)
    connection.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
    connection.execute("PRAGMA trusted_schema = OFF")
    connection.execute("PRAGMA cell_size_check = ON")
    connection.set_authorizer(_authorize)
    return connection


def _authorize(
    action: int, subject: str | None, _: str | None, __: str | None, view: str | None
) -> int:
    if action == sqlite3.SQLITE_PRAGMA:
        allowed = subject in ("table_xinfo", "foreign_key_list")
    else:
        allowed = action in (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ) and view is None
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY


def _pragma(connection: sqlite3.Connection, pragma: str, table: str) -> list[Any]:
    return connection.execute(f"PRAGMA {pragma}({_quoted(table)})").fetchall()


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _batches(rows: sqlite3.Cursor) -> Iterator[tuple[object, ...]]:
    batch, weight = [], 0
    for row in rows:
        batch.append(row)
        weight += sum(map(sys.getsizeof, row))
        if weight > _BATCH_BYTES:
            yield "rows", batch
            batch, weight = [], 0
    yield "rows", batch
