"""Readable, distinct names for the columns of a subquery."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count

import sqlalchemy as sa

from nlprov_core.query.to_sql.dialects import ByDialect, Expression


def labelled(expressions: Iterable[Expression]) -> list[Expression]:
    taken: set[str] = set()
    columns: list[Expression] = []
    for expression in expressions:
        stem = _name(expression)
        names = (stem if n == 1 else f"{stem}_{n}" for n in count(1))
        name = next(name for name in names if name.lower() not in taken)
        taken.add(name.lower())
        columns.append(expression.label(name))
    return columns


def named(expressions: Sequence[Expression]) -> list[Expression]:
    """Like `labelled`, but a column that already has its name stands as it is."""
    pairs = zip(expressions, labelled(expressions), strict=True)
    return [plain if isinstance(plain, sa.ColumnClause) else label for plain, label in pairs]


def _name(expression: Expression) -> str:
    if isinstance(expression, ByDialect):
        return _name(next(iter(expression.clauses)))
    if isinstance(expression, sa.Over):
        return _name(expression.element)
    if isinstance(expression, sa.Function | sa.ColumnClause):
        name = str(expression.name)
        # SQLite does not let a subquery's column be called rowid.
        if name.isidentifier() and "rowid" not in name.lower():
            return name
    return "value"
