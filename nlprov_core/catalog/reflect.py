"""Reads what a schema declares."""

from __future__ import annotations

import re
import warnings
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from sqlalchemy import Inspector
from sqlalchemy.exc import SAWarning, SQLAlchemyError

from nlprov_core.catalog.model import ForeignKey
from nlprov_core.catalog.sqlite_schema import column_comments, index_tables, table_definitions
from nlprov_core.catalog.words.hints import MIGRATION_TABLES
from nlprov_core.sources import Source


@dataclass(frozen=True)
class DeclaredColumn:
    name: str
    type: str  # upper case, without a length: "VARCHAR"
    comment: str | None = None


@dataclass(frozen=True)
class DeclaredTable:
    name: str
    columns: dict[str, DeclaredColumn]
    primary_key: tuple[str, ...] = ()
    foreign_keys: tuple[ForeignKey, ...] = ()  # as written: they may name what does not exist
    rowid: str | None = None  # the name under which SQLite's row number can be read
    comment: str | None = None


@dataclass
class Schema:
    tables: dict[str, DeclaredTable] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)  # name: why


def reflect(source: Source, wanted: Collection[str] = ()) -> Schema:
    """Views repeat what tables hold, so they are read only if `wanted` or if there is no table."""
    schema = Schema()
    definitions = table_definitions(source)
    with source.inspector() as inspector, warnings.catch_warnings():
        warnings.simplefilter("ignore", SAWarning)
        tables, views = inspector.get_table_names(), inspector.get_view_names()
        unasked = dict.fromkeys(views if tables else (), "a view")
        unasked |= {name: "bookkeeping" for name in tables if name.lower() in MIGRATION_TABLES}
        unasked |= dict.fromkeys(index_tables(definitions), "a search index")
        for name in (*tables, *views):
            if name in unasked and not match_name(name, wanted):
                schema.left_out[name] = unasked[name]
                continue
            try:
                schema.tables[name] = (
                    DeclaredTable(name, _read_columns(inspector, name, ""))
                    if name in views
                    else _read_table(inspector, name, definitions.get(name, ""))
                )
            except SQLAlchemyError:
                schema.left_out[name] = "unreadable"
    return schema


def match_name(name: str, choices: Iterable[str]) -> str | None:
    """The choice that SQL would take `name` for: itself, or else the same in another case."""
    alike = [choice for choice in choices if choice.lower() == name.lower()]
    return name if name in alike else next(iter(alike), None)


def _read_columns(inspector: Inspector, table: str, definition: str) -> dict[str, DeclaredColumn]:
    comments = column_comments(definition)
    return {
        column["name"]: DeclaredColumn(
            column["name"],
            type(column["type"]).__name__.upper(),
            column.get("comment") or comments.get(column["name"]),
        )
        for column in inspector.get_columns(table)
    }


def _read_table(inspector: Inspector, name: str, definition: str) -> DeclaredTable:
    columns = _read_columns(inspector, name, definition)
    keys = tuple(
        ForeignKey(
            name,
            tuple(key["constrained_columns"]),
            key["referred_table"],
            tuple(key["referred_columns"]),
        )
        for key in inspector.get_foreign_keys(name)
        if not key["referred_schema"]
    )
    primary_key = tuple(inspector.get_pk_constraint(name)["constrained_columns"])
    rowid = None
    if definition and not re.search(r"\)[^)]*WITHOUT\s+ROWID[^)]*$", definition, re.IGNORECASE):
        rowid = next((n for n in ("rowid", "_rowid_", "oid") if not match_name(n, columns)), None)
    comment = None
    if inspector.dialect.supports_comments:
        comment = inspector.get_table_comment(name)["text"]
    return DeclaredTable(name, columns, primary_key, keys, rowid, comment)
