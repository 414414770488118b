"""The SQL of each Formula operator."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial

import sqlalchemy as sa

from nlprov_core.errors import NotUnderstood
from nlprov_core.query.formulas import WORDINGS
from nlprov_core.query.to_sql.dialects import ByDialect, Expression, as_text, date_part


def _infix(symbol: str, precedence: int) -> Callable[..., Expression]:
    # Python's operators would let the operands' types choose: + could become ||.
    return lambda left, right: left.op(symbol, precedence=precedence)(right)


def _minus(left: Expression, right: Expression | None = None) -> Expression:
    return _infix("-", 7)(*((sa.literal(0), left) if right is None else (left, right)))


def _date(value: Expression, *shifts: Expression) -> Expression:
    on_sqlite = sa.func.date(value, *shifts)
    return on_sqlite if shifts else ByDialect(on_sqlite, sa.func.substr(as_text(value), 1, 10))


def _round(value: Expression, *decimals: Expression) -> Expression:
    exact: Expression = sa.cast(
        value, sa.DECIMAL(38, 12)
    )  # PostgreSQL rounds no double to decimals
    return ByDialect(sa.func.round(value, *decimals), sa.func.round(exact, *decimals))


_BUILDERS: dict[str, Callable[..., Expression]] = {
    "+": _infix("+", 7),
    "-": _minus,
    "*": _infix("*", 8),
    "/": _infix("/", 8),
    "%": operator.mod,
    "||": lambda left, right: sa.Grouping(sa.Grouping(left).concat(sa.Grouping(right))),
    "integer": lambda value: sa.cast(value, sa.Integer),
    "real": lambda value: sa.cast(value, sa.Double),
    "number": lambda value: sa.cast(value, sa.Numeric),
    "text": lambda value: sa.cast(value, sa.Text),
    "year": partial(date_part, "year"),
    "month": partial(date_part, "month"),
    "year and month": lambda date: sa.func.substr(sa.cast(date, sa.Text), 1, 7),
    "day": partial(date_part, "day"),
    "date": _date,
    "round": _round,
    "if": lambda test, then, otherwise=None: sa.case((test, then), else_=otherwise),
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "like": lambda value, pattern: value.like(pattern),
    "missing": lambda value: value.is_(None),
    "and": sa.and_,
    "or": sa.or_,
    "not": sa.not_,
}


def apply(name: str, operands: list[Expression], *, sql_semantics: bool) -> Expression:
    if len(operands) not in WORDINGS.get(name, ()):
        raise NotUnderstood(f"I can't calculate “{name}” of {len(operands)} values.")
    if name == "/" and not sql_semantics:
        # People expect 7 / 2 to be 3.5, and no error from a zero.
        operands = [sa.cast(operands[0], sa.Double), sa.func.nullif(operands[1], 0)]
    build: Callable[..., Expression] = _BUILDERS.get(name) or getattr(sa.func, name)
    return build(*operands)
