"""Puts one file's tables into the store, in place of those it had there."""

from __future__ import annotations

import shutil
import sqlite3
from collections.abc import Iterable, Sequence
from pathlib import Path

from nlprov_core.sources.files.job import Job, shown, size
from nlprov_core.sources.files.model import ImportedTable, Table
from nlprov_core.sources.files.names import stem_and_suffix, table_name, unused
from nlprov_core.sources.files.store import BOOKKEEPING, quoted, rebuilt, stored_files, tables_of

_MOST_PAGES = 2**30
_FULL_DISK_BYTES = 1_000_000


def write_tables(job: Job, tables: Sequence[Table], store: Path) -> tuple[ImportedTable, ...]:
    files = stored_files(store)
    old = tables_of(files, job.name)
    others = [table for owned in files.values() for table in owned if table not in old]
    names = _choose_names(job, tables, others)
    new_names = {table.name.casefold(): name for table, name in zip(tables, names, strict=True)}
    imported = []
    with rebuilt(store, old) as connection:
        page_size = connection.execute("PRAGMA page_size").fetchone()[0]
        pages = min(max(job.limits.storage_bytes // page_size, 1), _MOST_PAGES)
        connection.execute(f"PRAGMA max_page_count = {pages}")
        try:
            for table, name in zip(tables, names, strict=True):
                connection.execute(_definition(job, table, name, new_names))
                connection.execute(f"INSERT INTO {BOOKKEEPING} VALUES (?, ?)", [name, job.name])
                places = ", ".join("?" * len(table.columns))
                insert = f"INSERT INTO {quoted(name)} VALUES ({places})"
                rows = connection.executemany(insert, table.rows).rowcount
                columns = tuple((column.name, column.kind) for column in table.columns)
                replaced = name.casefold() in map(str.casefold, old)
                imported.append(ImportedTable(name, rows, columns, replaced))
        except sqlite3.Error as error:
            _explain(job, error, store)
            raise
    for gone in old:
        if gone.casefold() not in map(str.casefold, names):
            job.note(f"Removed the table {shown(gone)}, which the file no longer has.")
    return tuple(imported)


def _explain(job: Job, error: sqlite3.Error, store: Path) -> None:
    """Raises a refusal if the file is at fault and not the disk."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code == sqlite3.SQLITE_FULL and shutil.disk_usage(store.parent).free > _FULL_DISK_BYTES:
        raise job.refusal(
            f"would take the stored data past the limit of {size(job.limits.storage_bytes)}. "
            "Remove an earlier file, or send a smaller one."
        ) from error
    if code not in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        raise job.refusal(
            f"has a table that cannot be stored ({shown(error)}). Export it as CSV."
        ) from error


def _choose_names(job: Job, tables: Sequence[Table], others: Iterable[str]) -> list[str]:
    taken = {BOOKKEEPING, *map(str.casefold, others)}
    wanted = {table.name.casefold() for table in tables}
    stem = table_name(stem_and_suffix(job.name)[0])
    names = []
    for table in tables:
        name = table.name if table.name.isprintable() and table.name else table_name(table.name)
        if name.casefold() in taken and name.casefold() != stem.casefold():
            name = f"{stem}_{name}"
        if f"{name.lower()}_".startswith("sqlite_"):
            name = f"data_{name}"
        name = unused(name, taken | (wanted - {table.name.casefold()}))
        if name != table.name:
            job.note(f"Stored {shown(table.name)} as {shown(name)}, because its name is not free.")
        taken.add(name.casefold())
        names.append(name)
    return names


def _definition(job: Job, table: Table, name: str, new_names: dict[str, str]) -> str:
    # A type is quoted too, so that one from an uploaded database cannot pass for a constraint.
    parts = [f"{quoted(c.name)} {c.sql_type and quoted(c.sql_type)}" for c in table.columns]
    if table.primary_key:
        parts.append(f"PRIMARY KEY {_bracketed(table.primary_key)}")
    copied = {column.name.casefold() for column in table.columns}
    for key in table.references:
        target = new_names.get(key.table.casefold())
        if target and copied.issuperset(map(str.casefold, key.columns)):
            targets = _bracketed(key.targets) if key.targets else ""
            parts.append(
                f"FOREIGN KEY {_bracketed(key.columns)} REFERENCES {quoted(target)} {targets}"
            )
        else:
            job.note(
                f"Skipped a link from {shown(name)} to {shown(key.table)}: one end is missing."
            )
    return f"CREATE TABLE {quoted(name)} ({', '.join(parts)})"


def _bracketed(names: Iterable[str]) -> str:
    return f"({', '.join(map(quoted, names))})"
