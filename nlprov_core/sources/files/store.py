"""The SQLite file that holds what was imported. It is only ever replaced whole."""

from __future__ import annotations

import os
import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from nlprov_core.errors import SetupError
from nlprov_core.sources.files.names import file_name

BOOKKEEPING = "nlprov_files"
_FORMAT = 1
_SECONDS_WAITED = 120


class _Damaged(SetupError):
    pass


def stored_files(store: Path) -> dict[str, tuple[str, ...]]:
    """The tables of each file, in the order of import."""
    if not os.path.exists(store):  # noqa: PTH110
        return {}
    files: dict[str, tuple[str, ...]] = {}
    try:
        with closing(sqlite3.connect(f"{store.resolve().as_uri()}?mode=ro", uri=True)) as reader:
            if reader.execute("PRAGMA user_version").fetchone()[0] > _FORMAT:
                raise SetupError(
                    f"The store {store.name} was written by a newer NLProv. Upgrade NLProv."
                )
            for file, table in reader.execute(
                f"SELECT file, name FROM {BOOKKEEPING} ORDER BY rowid"
            ):
                files[file] = (*files.get(file, ()), table)
    except sqlite3.Error as error:
        if error.sqlite_errorcode in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise _Damaged(
                "The imported data is damaged. Forget all of it, and import the files again."
            ) from error
        raise SetupError(
            f"Cannot read {store.name} as a store of imported files: {error}. Move it away."
        ) from error
    return files


def forget(store: Path, name: str | None = None) -> tuple[str, ...]:
    """Removes a file's tables, one table, or everything. Gives the tables removed."""
    if not store.parent.is_dir():
        return ()
    with locked(store):
        try:
            files = stored_files(store)
        except _Damaged:
            if name is not None:
                raise
            files = {}
        everything = tuple(table for tables in files.values() for table in tables)
        if name is None:
            removed = everything
        else:
            named = tuple(
                t for t in everything if file_name(t).casefold() == file_name(name).casefold()
            )
            removed = tables_of(files, file_name(name)) or named
        if removed == everything:
            store.unlink(missing_ok=True)
        elif removed:
            with rebuilt(store, removed):
                pass
    return removed


def tables_of(files: dict[str, tuple[str, ...]], name: str) -> tuple[str, ...]:
    return next(
        (tables for file, tables in files.items() if file.casefold() == name.casefold()), ()
    )


@contextmanager
def locked(store: Path) -> Iterator[None]:
    """Lets in one writer at a time, and clears what a killed one left."""
    from filelock import FileLock, Timeout

    try:
        store.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(_beside(store, "lock"), timeout=_SECONDS_WAITED):
            _beside(store, "new").unlink(missing_ok=True)
            yield
    except Timeout:
        raise SetupError("Another import is still running. Try again when it is done.") from None
    except (OSError, sqlite3.OperationalError) as error:
        reason = getattr(error, "strerror", None) or error
        raise SetupError(
            f"Cannot write the imported data: {reason}. "
            "Free some disk space, or check that the folder can be written."
        ) from error


@contextmanager
def rebuilt(store: Path, without: Sequence[str]) -> Iterator[sqlite3.Connection]:
    """A copy that lacks some tables. It takes the store's place if the block ends well."""
    draft = _beside(store, "new")
    try:
        draft.touch(mode=0o600)
        if store.exists():
            shutil.copyfile(store, draft)
        with closing(sqlite3.connect(draft, isolation_level=None)) as connection:
            # A draft that fails is thrown away, so it needs no journal.
            connection.executescript(f"""
                PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA secure_delete = ON;
                PRAGMA user_version = {_FORMAT};
                CREATE TABLE IF NOT EXISTS {BOOKKEEPING} (name TEXT PRIMARY KEY, file TEXT);
                BEGIN;
            """)
            for table in without:
                connection.execute(f"DROP TABLE IF EXISTS {quoted(table)}")
                connection.execute(f"DELETE FROM {BOOKKEEPING} WHERE name = ?", [table])
            connection.execute("COMMIT")
            if without:
                connection.execute("VACUUM")  # leaves no trace of what was dropped
            connection.execute("BEGIN")
            yield connection
            connection.execute("COMMIT")
        _flush(draft, os.O_RDWR)
        draft.replace(store)
        with suppress(OSError):  # not every system can flush a folder
            _flush(store.parent, os.O_RDONLY)
    finally:
        draft.unlink(missing_ok=True)


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _beside(store: Path, purpose: str) -> Path:
    return store.with_name(f".{store.name}.{purpose}")


def _flush(path: Path, mode: int) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
