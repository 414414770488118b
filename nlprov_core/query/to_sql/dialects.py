"""The few expressions that databases spell differently."""

from __future__ import annotations

from typing import Any, TypeAlias

import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.elements import UnaryExpression
from sqlalchemy.sql.functions import FunctionElement
from sqlalchemy.sql.operators import custom_op

from nlprov_core.catalog.relation import Unordered

_NUMBER = "^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$"
Expression: TypeAlias = sa.ColumnElement[Any]
Query: TypeAlias = sa.Select[*tuple[Any, ...]]


class ByDialect(FunctionElement[Any]):
    """Stands for its first argument on SQLite, and for its second elsewhere."""

    inherit_cache = True
    name = "value"


@compiles(ByDialect)
def _choose(element: ByDialect, compiler: SQLCompiler, **options: Any) -> str:
    on_sqlite, elsewhere = element.clauses
    return compiler.process(
        on_sqlite if compiler.dialect.name == "sqlite" else elsewhere, **options
    )


class Matches(FunctionElement[bool]):
    """Whether a text fits a regular expression. Not for SQLite."""

    inherit_cache = True
    name = "value"


@compiles(Matches)
def _match(element: Matches, compiler: SQLCompiler, **options: Any) -> str:
    forms = {"postgresql": "({} ~ {})", "duckdb": "regexp_matches({}, {})"}
    parts = (compiler.process(clause, **options) for clause in element.clauses)
    return forms.get(compiler.dialect.name, "({} RLIKE {})").format(*parts)


def bound(value: object) -> Expression:
    return sa.null() if value is None else sa.literal(value)


def lowest(value: Expression) -> Expression:
    return sa.func.min(_ordered(value))


def highest(value: Expression) -> Expression:
    return sa.func.max(_ordered(value))


def any_value(value: Expression) -> Expression:
    """A group's value from one of its rows. SQLite takes the row of a min() or max() beside it."""
    return ByDialect(value.self_group(), lowest(value))


def as_text(value: Expression) -> Expression:
    """For functions of text, which only SQLite applies to any type."""
    return ByDialect(value.self_group(), sa.cast(value, sa.Text))


def unindexed(key: Expression) -> Expression:
    """To save a sort, SQLite would scan a whole table in key order before any filter."""
    return ByDialect(UnaryExpression(key.self_group(), operator=custom_op("+")), key)


def text_as_number(text: Expression) -> Expression:
    """NULL where the text is no number, which a bare cast would make 0 or an error."""
    digits = sa.func.trim(sa.func.replace(text, ",", ""))
    return ByDialect(
        sa.case((text.op("GLOB")("*[0-9]*"), sa.cast(sa.func.replace(text, ",", ""), sa.Numeric))),
        sa.case((Matches(digits, bound(_NUMBER)), sa.cast(digits, sa.Double))),
    )


def date_part(part: str, iso_date: Expression) -> Expression:
    start, length = {"year": (1, 4), "month": (6, 2), "day": (9, 2)}[part]
    return sa.cast(sa.func.substr(as_text(iso_date), start, length), sa.Integer)


def moment(iso_date: Expression) -> Expression:
    """A date and time in one spelling, whether it is stored with a T, a fraction or no time."""
    return ByDialect(sa.func.datetime(iso_date), iso_date)


def has_text(
    value: Expression, text: str, at_start: bool, at_end: bool, *, ascii_only: bool
) -> Expression:
    """Whether `value` holds `text` in any case. No character of `text` is a wildcard."""
    escaped = text.replace("/", "//").replace("%", "/%").replace("_", "/_")
    escape = "/" if "%" in text or "_" in text or "\\" in text else None
    pattern = "%" * (not at_start) + (escaped if escape else text) + "%" * (not at_end)
    on_sqlite: Expression = value.like(pattern, escape=escape)
    if not ascii_only and any(not c.isascii() and c.lower() != c.upper() for c in text):
        # SQLite's LIKE knows the cases of ASCII letters only.
        classes = "".join(map(_glob_class, text))
        on_sqlite = value.bool_op("GLOB")("*" * (not at_start) + classes + "*" * (not at_end))
    return ByDialect(on_sqlite, sa.cast(value, sa.Text).ilike(pattern, escape=escape))


def _ordered(value: Expression) -> Expression:
    return sa.cast(value, sa.Text) if isinstance(value.type, Unordered) else value


def _glob_class(character: str) -> str:
    cases = sorted({c for c in (character, character.lower(), character.upper()) if len(c) == 1})
    return f"[{''.join(cases)}]" if len(cases) > 1 or character in "*?[" else character
