"""What rows have in place of what a condition asks for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa

from nlprov_core.provenance.evaluate import Key
from nlprov_core.provenance.why_not.inquiry import Inquiry
from nlprov_core.provenance.why_not.picky import has_bounds, tested
from nlprov_core.query.reading import (
    Comparison,
    Condition,
    Constant,
    Reading,
    Term,
    Thing,
    Value,
    leaves_of,
)
from nlprov_core.query.to_sql import Scope
from nlprov_core.query.to_sql.dialects import Query
from nlprov_core.query.to_sql.naming import labelled
from nlprov_core.query.to_sql.terms import Terms
from nlprov_core.query.walk import terms_tested

_MOST_VALUES = 3


@dataclass(frozen=True, slots=True)
class Observation:
    condition: Condition
    term: Term | None = None  # None where a condition is about several
    values: tuple[Key, ...] = ()  # the nearest one, or else the commonest few; Things by label
    count: int = 0  # of different values, NULL included
    nearest: bool = False
    below: bool = False  # the nearest value is not above its bound


def observe_rows(inquiry: Inquiry, scope: Scope, condition: Condition) -> Observation:
    return _observe(inquiry, scope, scope, scope.select, condition)


def observe_groups(inquiry: Inquiry, reading: Reading, condition: Condition) -> Observation:
    groups = inquiry.groups(reading, terms_tested((*reading.having, condition)))
    scope = Scope(reading, inquiry.catalog)
    return _observe(inquiry, scope, groups, lambda *c: inquiry.of_groups(groups, *c), condition)


def _observe(
    inquiry: Inquiry, scope: Scope, terms: Terms, select: Callable[..., Query], condition: Condition
) -> Observation:
    term = tested(condition, scope)
    if term is None:
        return Observation(condition)
    columns = terms.label(term.entity) if isinstance(term, Thing) else [terms.value(term)]
    rows = select(*labelled(columns)).subquery("observed")
    query = sa.select(*rows.c, sa.func.count().over()).group_by(*rows.c)
    query = query.order_by(rows.c[0].is_(None), sa.func.count().desc(), *rows.c)
    common = inquiry.source.fetch(query.limit(_MOST_VALUES))
    count = common[0][-1] if common else 0
    if has_bounds(condition, scope) and (best := _nearest(inquiry, terms, select, condition)):
        return Observation(condition, term, ((best[0],),), count, nearest=True, below=best[1])
    return Observation(condition, term, tuple(row[:-1] for row in common), count)


def _nearest(
    inquiry: Inquiry, terms: Terms, select: Callable[..., Query], condition: Condition
) -> tuple[Value, bool] | None:
    """The value closest to any bound, and whether it lies below that bound."""
    tests = [leaf for leaf in leaves_of((condition,)) if isinstance(leaf, Comparison)]
    value = terms.value(tests[0].term)
    found = []
    for operand in dict.fromkeys(operand for test in tests for operand in test.operands):
        bound = terms.value(operand)
        sides = [
            sa.case((value < bound, value)),
            sa.case((value > bound, value)),
            sa.case((value == bound, value)),
            value if isinstance(operand, Constant) else bound,
        ]
        under, over, at, limit = select(*labelled(sides)).subquery("sides").c
        ends = sa.select(sa.func.max(under), sa.func.min(over), sa.func.min(at), sa.func.min(limit))
        ((lower, higher, same, looked_up),) = inquiry.source.fetch(ends)
        target = operand.value if isinstance(operand, Constant) else looked_up
        for near, below in ((same, higher is None), (lower, True), (higher, False)):
            if near is not None:
                found.append((abs(_position(near) - _position(target)), near, below))
    return min(found, key=lambda each: each[0])[1:] if found else None


def _position(value: object) -> float:
    """A number or a time on a line. Other values are all equally near."""
    try:
        return float(str(value))
    except ValueError:
        try:
            moment = datetime.fromisoformat(str(value)).replace(tzinfo=None)
        except ValueError:
            return 0
        return (moment - datetime.min).total_seconds()
