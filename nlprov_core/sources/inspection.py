"""Lists tables through SQLAlchemy's inspector."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from sqlalchemy import Connection, Inspector, inspect, types
from sqlalchemy.engine import ObjectKind
from sqlalchemy.exc import SAWarning, SQLAlchemyError

from nlprov_core.sources.backend import RawColumn, RawKey, RawTable

_SYSTEM_SCHEMAS = frozenset({"information_schema", "mysql", "performance_schema", "sys"})


def inspect_tables(connection: Connection) -> list[RawTable]:
    inspector = inspect(connection)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SAWarning)
        return [table for schema in _schemas(inspector) for table in _tables(inspector, schema)]


def _schemas(inspector: Inspector) -> list[str | None]:
    """MySQL's schemas are other databases, so the one in the URL stands alone."""
    default = inspector.default_schema_name
    if inspector.dialect.name != "postgresql" and default:
        return [None]
    others = sorted({*inspector.get_schema_names()} - _SYSTEM_SCHEMAS)
    return [*others] if default is None else [default, *(s for s in others if s != default)]


def _tables(inspector: Inspector, schema: str | None) -> Iterator[RawTable]:
    views = inspector.get_view_names(schema)
    with suppress(NotImplementedError):
        views += inspector.get_materialized_view_names(schema)
    names = [*sorted(inspector.get_table_names(schema)), *sorted(views)]
    if inspector.dialect.name == "postgresql":  # four queries in all, and not four a table
        yield from _read(inspector, schema, names, views) if names else ()
        return
    for name in names:
        try:
            yield from _read(inspector, schema, [name], views)
        except SQLAlchemyError:
            yield RawTable(schema, name, ())


def _read(
    inspector: Inspector, schema: str | None, names: Sequence[str], views: Sequence[str]
) -> list[RawTable]:
    which: dict[str, Any] = {"schema": schema, "filter_names": names, "kind": ObjectKind.ANY}
    columns = inspector.get_multi_columns(**which)
    primary_keys = inspector.get_multi_pk_constraint(**which)
    # Or a target on the search path would come without its schema.
    foreign_keys = inspector.get_multi_foreign_keys(**which, postgresql_ignore_search_path=True)
    has_comments = inspector.dialect.supports_comments
    comments = inspector.get_multi_table_comment(**which) if has_comments else {}

    def named(schema: str | None) -> str | None:
        return None if schema == inspector.default_schema_name else schema

    found = []
    for name in names:
        place = (schema, name)
        own = (
            RawColumn(c["name"], _type_name(c["type"]), c.get("comment"))
            for c in columns.get(place, ())
        )
        keys = (
            RawKey(
                tuple(key["constrained_columns"]),
                named(key["referred_schema"] or schema),
                key["referred_table"],
                tuple(key["referred_columns"]),
            )
            for key in foreign_keys.get(place, ())
        )
        primary = tuple(primary_keys[place]["constrained_columns"]) if place in primary_keys else ()
        comment = comments[place]["text"] if place in comments else None
        table = RawTable(
            named(schema), name, tuple(own), name in views, primary, tuple(keys), comment
        )
        found.append(table)
    return found


def _type_name(declared: types.TypeEngine[Any]) -> str:
    declared = getattr(declared, "data_type", declared)  # of a domain
    return type(declared).__name__.upper() + "TZ" * bool(getattr(declared, "timezone", False))
