"""The steps of an import, in order."""

from __future__ import annotations

import stat
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

from nlprov_core.sources.files import isolated
from nlprov_core.sources.files.choose_types import Typist
from nlprov_core.sources.files.decode import open_text
from nlprov_core.sources.files.job import MOST_TABLES, Job, size
from nlprov_core.sources.files.model import Hints, Limits, Report, Table
from nlprov_core.sources.files.names import file_name, stem_and_suffix, table_name
from nlprov_core.sources.files.read_database import SQLITE_HEADER, read_database
from nlprov_core.sources.files.read_text import read_text
from nlprov_core.sources.files.read_workbook import XLS_HEADER, ZIP_HEADER, read_workbook
from nlprov_core.sources.files.sheet import Sheet
from nlprov_core.sources.files.store import locked, stored_files
from nlprov_core.sources.files.write_tables import write_tables

_TEXT_SUFFIXES = frozenset({".csv", ".tsv", ".txt"})
SUFFIXES: frozenset[str] = _TEXT_SUFFIXES | {".xlsx", ".ods", ".xls"}


def import_file(
    path: Path,
    name: str,
    store: Path,
    limits: Limits = Limits(),  # noqa: B008 (both are frozen)
    hints: Hints = Hints(),  # noqa: B008
) -> Report:
    """Stores the tables of the file at `path`, which its sender calls `name`.

    All are stored or none. Raises Unclear to ask how to read it, and SetupError to refuse it.
    """
    with locked(store), ExitStack() as stack:
        stored_files(store)  # refuses an unusable store before any work is done
        job = Job(path, file_name(name), store.parent, limits, hints)
        tables = _read(job, stack)
        if not tables:
            raise job.refusal("has no rows of data. Send a table with a header and at least a row.")
        imported = write_tables(job, tables, store)
    return Report(imported, tuple(dict.fromkeys(job.notes)))


def _read(job: Job, stack: ExitStack) -> list[Table]:
    header = _header(job)
    if header == SQLITE_HEADER:
        messages = isolated.messages(job, "database", most_tables=MOST_TABLES)
        return read_database(job, stack.enter_context(closing(messages)))
    stem, suffix = stem_and_suffix(job.name)
    if suffix not in SUFFIXES:
        raise job.refusal("is not a file I can read. Send CSV, TSV, XLSX, XLS, ODS or SQLite.")
    spool = stack.enter_context(tempfile.TemporaryFile(dir=job.scratch))  # noqa: SIM115
    separator = ""
    if header.startswith((ZIP_HEADER, XLS_HEADER)):
        sheets = read_workbook(job, spool, header.startswith(ZIP_HEADER))
    elif suffix in (".xlsx", ".ods"):
        raise job.refusal("is damaged or is not a workbook. Save it again as XLSX or CSV.")
    else:  # many programs export text under the name .xls
        separator, lines = read_text(job, stack.enter_context(open_text(job)))
        sheets = [Sheet(job, table_name(stem), spool)]
        sheets[0].scan(lines)
    columns = [column for sheet in sheets for column in sheet.columns.values()]
    typist = Typist(job, columns, has_commas=separator == ",")
    return [sheet.table(typist) for sheet in sheets if sheet.row_count]


def _header(job: Job) -> bytes:
    try:
        status = job.path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise job.refusal("is not an ordinary file. Give a CSV, workbook or SQLite file.")
        if status.st_size > job.limits.file_bytes:
            raise job.refusal(
                f"is larger than the limit of {size(job.limits.file_bytes)}. "
                "Remove rows or columns, or split it."
            )
        with job.path.open("rb") as file:
            header = file.read(len(SQLITE_HEADER))
    except OSError as error:
        raise job.refusal(f"cannot be opened: {error.strerror}. Check the file.") from error
    if not header:
        raise job.refusal("is empty. Export it again.")
    return header
