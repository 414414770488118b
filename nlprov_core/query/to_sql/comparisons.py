"""The SQL of a Comparison, by what its column really holds."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import sqlalchemy as sa

from nlprov_core.catalog.model import Column, Kind
from nlprov_core.query.reading import Comparison, Constant, Operator, Thing, Value
from nlprov_core.query.to_sql.dates import period
from nlprov_core.query.to_sql.dialects import Expression, bound, has_text, moment

if TYPE_CHECKING:
    from nlprov_core.query.to_sql.terms import Terms

_ORDERINGS: dict[Operator, Callable[[Any, Any], Expression]] = {
    Operator.LESS: operator.lt,
    Operator.AT_MOST: operator.le,
    Operator.GREATER: operator.gt,
    Operator.AT_LEAST: operator.ge,
}
_ANCHORS = {
    Operator.CONTAINS: (False, False),
    Operator.STARTS_WITH: (True, False),
    Operator.ENDS_WITH: (False, True),
}
# A row with no state is "not in California", but one with no year is not "not after 2005".
_NULL_DIFFERS = {Operator.EQUALS, Operator.LIKE, *_ANCHORS}


def compare(terms: Terms, test: Comparison) -> Expression:
    holds = _holds(terms, test)
    if not test.negated:
        return holds
    fails = sa.not_(holds)
    if not terms.exact and test.operator in _NULL_DIFFERS and terms.nullable(test.term):
        return sa.or_(fails, terms.values(test.term)[0].is_(None))
    return fails


def _holds(terms: Terms, test: Comparison) -> Expression:
    column = None if terms.exact else terms.column_behind(test.term)
    constants = [operand.value for operand in test.operands if isinstance(operand, Constant)]
    if test.operator is Operator.MISSING:
        return terms.values(test.term)[0].is_(None)
    if test.operator in _ANCHORS or test.operator is Operator.LIKE:
        return _matches(terms, test)
    if isinstance(test.term, Thing) and len(key := terms.values(test.term)) > 1:
        return sa.or_(*(sa.tuple_(*key) == sa.tuple_(*terms.values(o)) for o in test.operands))
    value = terms.value(test.term)
    if column and constants and len(constants) == len(test.operands):
        if column.kind is Kind.DATE:
            return _date_test(terms, test, constants)
        if column.kind is Kind.FLAG and column.true_values and test.operator is Operator.EQUALS:
            return sa.or_(*(_flag_test(value, column, wanted) for wanted in constants))
        if column.kind in (Kind.NUMBER, Kind.YEAR):
            test = _with_numbers(test, column, constants)
    return _plain_test(value, test.operator, [terms.value(o) for o in test.operands])


def _plain_test(value: Expression, test: Operator, operands: list[Expression]) -> Expression:
    match test:
        case Operator.EQUALS:
            return value == operands[0] if len(operands) == 1 else value.in_(operands)
        case Operator.BETWEEN:
            return value.between(operands[0], operands[1])
        case Operator.DURING:
            return sa.and_(value >= operands[0], value < operands[1])
        case _:
            return _ORDERINGS[test](value, operands[0])


def _matches(terms: Terms, test: Comparison) -> Expression:
    value = terms.columns(test.term)[0]
    tests: list[Expression] = []
    for operand in test.operands:
        if test.operator is Operator.LIKE:
            tests.append(value.like(terms.value(operand)))
            continue
        at_start, at_end = _ANCHORS[test.operator]
        if isinstance(operand, Constant):
            text = str(operand.value)
            tests.append(has_text(value, text, at_start, at_end, ascii_only=terms.exact))
        else:
            pattern = terms.value(operand)
            for special in "/%_":
                pattern = sa.func.replace(pattern, special, "/" + special)
            pattern = bound("%" * (not at_start)).concat(pattern).concat("%" * (not at_end))
            tests.append(value.ilike(pattern, escape="/"))
    return sa.or_(*tests)


def _date_test(terms: Terms, test: Comparison, constants: list[Value]) -> Expression:
    """A day, month or year is a stretch of time: "after 5 May" starts on 6 May."""
    value = terms.value(test.term)

    def against(comparison: Operator, constant: Value) -> Expression:
        stretch = period(constant)
        if stretch is None:
            if not str(constant)[:4].isdigit() or "-" not in str(constant):  # a stored spelling
                return _plain_test(terms.columns(test.term)[0], comparison, [bound(constant)])
            return _plain_test(moment(value), comparison, [moment(bound(constant))])
        start, end = stretch
        return {
            Operator.EQUALS: sa.and_(value >= start, value < end),
            Operator.LESS: value < start,
            Operator.AT_MOST: value < end,
            Operator.GREATER: value >= end,
            Operator.AT_LEAST: value >= start,
        }[comparison]

    if test.operator in (Operator.BETWEEN, Operator.DURING):
        upper = Operator.AT_MOST if test.operator is Operator.BETWEEN else Operator.LESS
        return sa.and_(against(Operator.AT_LEAST, constants[0]), against(upper, constants[1]))
    return sa.or_(*(against(test.operator, constant) for constant in constants))


def _flag_test(value: Expression, column: Column, wanted: Value) -> Expression:
    is_yes = _plain_test(value, Operator.EQUALS, [bound(yes) for yes in column.true_values])
    if wanted in column.true_values or wanted == 1:
        return is_yes
    return sa.not_(is_yes) if wanted == 0 else value == bound(wanted)


def _with_numbers(test: Comparison, column: Column, constants: list[Value]) -> Comparison:
    """Operands as numbers, since a cast column no longer equals the text it was stored as."""
    if test.operator is Operator.DURING and column.kind is Kind.YEAR:
        start, end = map(str, constants)
        last = int(end[:4]) - (end[4:10] in ("", "-01-01"))
        years = (Constant(int(start[:4])), Constant(last))
        return replace(test, operator=Operator.BETWEEN, operands=years)
    return replace(test, operands=tuple(Constant(_number(value)) for value in constants))


def _number(value: Value) -> Value:
    if isinstance(value, str):
        try:
            digits = value.replace(",", "")
            return int(digits) if digits.isdigit() and len(digits) < 19 else float(digits)
        except ValueError:
            pass
    return value
