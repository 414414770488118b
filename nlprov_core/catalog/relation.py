"""A table as something to select from, with each column in a form that every clause can use."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import TypeCompiler
from sqlalchemy.sql.selectable import NamedFromClause

from nlprov_core.catalog.model import Cast, Origin

ROW_NUMBER = "nlprov_row"  # the key of a table that has none, where there is no rowid

_AS_THEY_ARE = frozenset(
    """CHAR VARCHAR NCHAR NVARCHAR TEXT TINYTEXT MEDIUMTEXT LONGTEXT STRING CITEXT DATE DATETIME
    TIMESTAMP YEAR NUMERIC DECIMAL DOUBLE DOUBLE_PRECISION LONG SHORT BYTE INTEGER UINTEGER BLOB
    TINYBLOB MEDIUMBLOB LONGBLOB BINARY VARBINARY BYTEA""".split()  # noqa: SIM905
)
_CASTS = {
    "BOOLEAN": Cast.INTEGER,
    "REAL": Cast.DOUBLE,
    "FLOAT": Cast.DOUBLE,
    "MONEY": Cast.DECIMAL,
    "TIMESTAMPTZ": Cast.LOCAL_TIME,
    "UUID": Cast.UUID,
}


class Unordered(sa.types.NullType):
    """Marks a column that has no min() or max()."""


class _LocalTime(sa.types.NullType):
    pass


@compiles(_LocalTime)
def _local_time(_: _LocalTime, compiler: TypeCompiler, **__: Any) -> str:
    return "TIMESTAMP_NTZ" if compiler.dialect.name == "spark" else "TIMESTAMP"


def cast_of(declared_type: str, dialect: str) -> Cast | None:
    if dialect == "sqlite" or declared_type in _AS_THEY_ARE or declared_type.endswith("INT"):
        return None
    if declared_type == "BIT" and dialect != "postgresql":
        return Cast.INTEGER
    return _CASTS.get(declared_type, Cast.TEXT)


def relation(origin: Origin, columns: Iterable[str]) -> NamedFromClause:
    """Databases flatten the subquery that casts need. One that numbers rows costs a sort."""
    names = list(dict.fromkeys(columns))
    casts = {name: cast for name, cast in origin.casts if name in names}
    own = (
        sa.column(name, Unordered() if casts.get(name) is Cast.UUID else None)
        for name in names
        if name != ROW_NUMBER
    )
    table = sa.table(origin.name, *own, schema=origin.schema)
    if ROW_NUMBER not in names and {*casts.values()} <= {Cast.UUID}:
        return table.alias(origin.name) if origin.schema else table
    values = [_read(column, casts.get(column.name)) for column in table.c]
    selected = [value.label(column.name) for value, column in zip(values, table.c, strict=True)]
    if ROW_NUMBER in names:  # rows that tie are the same in all that is visible
        selected.append(sa.func.row_number().over(order_by=values).label(ROW_NUMBER))
    return sa.select(*selected).subquery(origin.name)


def _read(column: sa.ColumnElement[Any], cast: Cast | None) -> sa.ColumnElement[Any]:
    match cast:
        case Cast.TEXT:
            return sa.cast(column, sa.Text)
        case Cast.INTEGER:
            return sa.cast(column, sa.Integer)
        case Cast.DOUBLE:
            return sa.cast(sa.cast(column, sa.Text), sa.Double)
        case Cast.DECIMAL:
            return sa.cast(column, sa.Numeric)
        case Cast.LOCAL_TIME:
            return sa.cast(column, _LocalTime())
    return column
