"""Opens a file or a folder, by what it holds: SQLite, DuckDB, Parquet or spreadsheets."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from nlprov_core.errors import SetupError
from nlprov_core.sources import files, sqlite
from nlprov_core.sources.backend import version_of
from nlprov_core.sources.duck import DuckBackend
from nlprov_core.sources.source import Source
from nlprov_core.sources.sqlite_backend import SqliteBackend

_GIGABYTE = 10**9
# The owner's own files, so the limits only stop a mistake.
_OWN_FILES = files.Limits(20 * _GIGABYTE, 50 * _GIGABYTE, 2000, 200 * _GIGABYTE, 86_400)
_SQLITE_SUFFIXES = frozenset({".sqlite", ".sqlite3", ".db"})
_MOST_NAMED = 5


def open_path(path: Path, time_limit: float, hints: files.Hints) -> Source:
    place = str(path.resolve())
    if path.is_dir():
        return _open_folder(path, time_limit, hints)
    with path.open("rb") as file:
        head = file.read(16)
    if head[8:12] == b"DUCK" or head[:4] == b"PAR1":
        parquet = {path.stem: [path]} if head[:4] == b"PAR1" else None
        version = partial(version_of, path)
        return Source(path.name, time_limit, DuckBackend(path, parquet), place, version)
    if path.suffix.lower() in files.SUFFIXES and not head.startswith(b"SQLite format 3"):
        return _imported(path, [path], time_limit, hints)
    version = partial(version_of, path, path.with_name(f"{path.name}-wal"))
    return Source(path.name, time_limit, SqliteBackend(sqlite.file_engine(path)), place, version)


def _open_folder(folder: Path, time_limit: float, hints: files.Hints) -> Source:
    entries = sorted(p for p in folder.iterdir() if not p.name.startswith((".", "~$", "_")))
    readable = (files.SUFFIXES | _SQLITE_SUFFIXES) - {".txt"}
    tables = [p for p in entries if p.suffix.lower() in readable and p.is_file()]
    parquet = {p: sorted(p.rglob("*.parquet")) if p.is_dir() else [p] for p in entries}
    parquet = {p: parts for p, parts in parquet.items() if parts and parts[0].suffix == ".parquet"}
    if tables:
        source = _imported(folder, tables, time_limit, hints)
    elif parquet:
        backend = DuckBackend(folder, {p.stem: parts for p, parts in parquet.items()})
        version = partial(version_of, *(part for parts in parquet.values() for part in parts))
        source = Source(folder.resolve().name, time_limit, backend, str(folder.resolve()), version)
    else:
        raise SetupError(
            f"The folder {folder} has no CSV, TSV, XLSX, ODS, SQLite or Parquet files. "
            "Name one that has, or a file."
        )
    if unread := [p.name for p in entries if p not in (tables or parquet)]:
        more = f" and {len(unread) - _MOST_NAMED} more" if unread[_MOST_NAMED:] else ""
        source.notes += (f"Not read from {source.name}: {', '.join(unread[:_MOST_NAMED])}{more}.",)
    return source


def _imported(path: Path, parts: Sequence[Path], time_limit: float, hints: files.Hints) -> Source:
    """A copy in SQLite, which lasts as long as the Source."""
    folder = TemporaryDirectory(prefix="nlprov-", ignore_cleanup_errors=True)
    store, version = Path(folder.name) / "tables.sqlite", f"{version_of(*parts)} {hints}"
    try:
        reports = [files.import_file(p, p.name, store, _OWN_FILES, hints) for p in parts]
    except BaseException:
        folder.cleanup()
        raise
    notes = tuple(note for report in reports for note in report.notes)
    backend, whole = SqliteBackend(sqlite.file_engine(store), folder), path.resolve()
    return Source(whole.name, time_limit, backend, str(whole), lambda: version, notes=notes)
