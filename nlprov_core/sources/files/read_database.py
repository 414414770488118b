"""Copies the ordinary tables of a SQLite file, with their keys."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from nlprov_core.sources.files.job import Job, listed, shown
from nlprov_core.sources.files.model import Column, Reference, Table
from nlprov_core.text import counted

SQLITE_HEADER = b"SQLite format 3\x00"
_SAFE_TYPE = re.compile(r"[A-Za-z][A-Za-z0-9_ ]{0,40}(\(\d+(, ?\d+)?\))?")
# In the order in which SQLite finds a column's affinity.
_AFFINITIES = (
    ("INT", "INT"),
    ("CHAR|CLOB|TEXT", "TEXT"),
    ("BLOB|^$", ""),
    ("REAL|FLOA|DOUB", "REAL"),
)
_KINDS = (
    ("BOOL", "yes/no"),
    ("DATE|TIMESTAMP", "date"),
    ("INT|REAL|FLOA|DOUB|NUM|DEC|MONEY", "number"),
)


def read_database(job: Job, messages: Iterator[tuple[Any, ...]]) -> list[Table]:
    tables = []
    skipped = defaultdict(list)
    for kind, *content in messages:
        if kind == "schema":
            break
        if kind == "skipped":
            skipped[content[1]].append(content[0])
            continue
        name, columns, keys = content
        job.check_columns(len(columns))
        key = sorted((place, column) for column, _, place in columns if place)
        tables.append(
            Table(
                name,
                [_column(column, declared) for column, declared, _ in columns],
                _rows(job, name, messages),
                tuple(column for _, column in key),
                _references(keys),
            )
        )
    for noun, names in skipped.items():
        job.note(f"Skipped {counted(len(names), noun)}: {listed(names)}.")
    log = job.path.with_name(f"{job.path.name}-wal")
    if log.is_file() and log.stat().st_size:
        job.note("The database is open in another program, so its latest changes may be missing.")
    return tables


def _column(name: str, declared: str) -> Column:
    upper = declared.upper()
    if upper == "ANY":
        declared = ""
    elif not _SAFE_TYPE.fullmatch(declared):
        declared = next((to for form, to in _AFFINITIES if re.search(form, upper)), "NUMERIC")
    kind = next((kind for form, kind in _KINDS if re.search(form, upper)), "text")
    return Column(name, kind, declared)


def _references(keys: Sequence[Sequence[Any]]) -> tuple[Reference, ...]:
    """`keys` are the rows of PRAGMA foreign_key_list, which gives the last key first."""
    references = []
    for _, group in groupby(keys, lambda row: row[0]):
        _, _, tables, columns, targets, *_ = zip(*group, strict=True)
        references.append(Reference(columns, tables[0], targets if all(targets) else ()))
    return tuple(reversed(references))


def _rows(job: Job, table: str, messages: Iterator[tuple[Any, ...]]) -> Iterator[Sequence[object]]:
    for kind, content in messages:
        if kind == "end":
            if content:
                values = counted(content, "value")
                job.note(f"Read {values} of {shown(table)} outside UTF-8 as Western (cp1252) text.")
            return
        yield from content
