"""Reads what a schema declares."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from nlprov_core.catalog.model import ForeignKey, Origin
from nlprov_core.catalog.relation import ROW_NUMBER, cast_of
from nlprov_core.catalog.sqlite_schema import column_comments, index_tables, table_definitions
from nlprov_core.catalog.words.hints import MIGRATION_TABLES
from nlprov_core.sources import Source
from nlprov_core.sources.backend import RawColumn, RawTable

_Names: TypeAlias = Mapping[tuple[str | None, str], str]
_UPLOAD_BOOKKEEPING = "nlprov_files"


@dataclass(frozen=True)
class DeclaredTable:
    name: str  # with its schema, if another schema has a table of that name too
    columns: dict[str, RawColumn]
    origin: Origin
    primary_key: tuple[str, ...] = ()
    foreign_keys: tuple[ForeignKey, ...] = ()  # as written: they may name what does not exist
    rowid: str = ROW_NUMBER  # the name under which a row's number can be read
    comment: str | None = None
    is_aside: bool = False


@dataclass
class Schema:
    tables: dict[str, DeclaredTable] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)  # name: why


def reflect(source: Source, wanted: Collection[str] = ()) -> Schema:
    """Views stand aside, unless they are `wanted` or there is no table."""
    schema = Schema()
    definitions, found = table_definitions(source), source.tables()
    names = _names(found)
    bookkeeping = (*MIGRATION_TABLES, _UPLOAD_BOOKKEEPING)
    unasked = {t.name: "bookkeeping" for t in found if t.name.lower() in bookkeeping}
    unasked |= dict.fromkeys(index_tables(definitions), "a search index")
    has_tables = any(not table.is_view for table in found)
    for raw in found:
        name = names[raw.schema, raw.name]
        is_wanted = bool(match_name(name, wanted))
        if not raw.columns or (raw.name in unasked and not is_wanted):
            schema.left_out[name] = unasked.get(raw.name, "unreadable")
        else:
            table = _declared(raw, names, definitions.get(name, ""), source.dialect.name)
            schema.tables[name] = replace(
                table, is_aside=raw.is_view and has_tables and not is_wanted
            )
    return schema


def match_name(name: str, choices: Iterable[str]) -> str | None:
    """The choice that SQL would take `name` for: itself, or else the same in another case."""
    alike = [choice for choice in choices if choice.lower() == name.lower()]
    return name if name in alike else next(iter(alike), None)


def _names(tables: Sequence[RawTable]) -> _Names:
    uses = Counter(table.name.lower() for table in tables)
    return {
        (t.schema, t.name): f"{t.schema}.{t.name}"
        if t.schema and uses[t.name.lower()] > 1
        else t.name
        for t in tables
    }


def _declared(raw: RawTable, names: _Names, definition: str, dialect: str) -> DeclaredTable:
    name, comments = names[raw.schema, raw.name], column_comments(definition)
    columns = {c.name: c._replace(comment=c.comment or comments.get(c.name)) for c in raw.columns}
    casts = ((c.name, cast) for c in raw.columns if (cast := cast_of(c.type, dialect)))
    keys = tuple(
        ForeignKey(name, key.columns, target, key.target_columns)
        for key in raw.foreign_keys
        # SQLite lets a key spell its target in another case.
        if (
            target := names.get(
                (key.target_schema, key.target), key.target * (not key.target_schema)
            )
        )
    )
    rowid = ROW_NUMBER
    if definition and not re.search(r"\)[^)]*WITHOUT\s+ROWID[^)]*$", definition, re.IGNORECASE):
        rowid = next((n for n in ("rowid", "_rowid_", "oid") if not match_name(n, columns)), rowid)
    origin = Origin(raw.name, raw.schema, tuple(casts))
    return DeclaredTable(name, columns, origin, raw.primary_key, keys, rowid, raw.comment)
