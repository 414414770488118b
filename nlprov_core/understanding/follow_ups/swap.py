"""Puts another value, number or year where the last question had one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Column, Kind, StoredValue
from nlprov_core.english.units import convert
from nlprov_core.query.reading import (
    Aggregate,
    Comparison,
    Constant,
    Entity,
    Field,
    Function,
    Operator,
    Reading,
    Value,
)
from nlprov_core.query.walk import each, find_all, rewrite
from nlprov_core.understanding.grammar.fitting import is_year
from nlprov_core.understanding.grammar.implied import is_about, is_temporal
from nlprov_core.understanding.lexicon.scales import PLACES
from nlprov_core.understanding.literals import Quantity, find_literals

_RANGES = (Operator.BETWEEN, Operator.DURING)


def column_tested(test: Comparison, reading: Reading, catalog: Catalog) -> Column | None:
    term = test.term
    if isinstance(term, Aggregate) and term.function is not Function.COUNT and term.term:
        term = term.term
    if not isinstance(term, Field):
        return None
    table = next(e.table for e in find_all(reading, Entity) if e.id == term.entity)
    return catalog.tables[table].columns.get(term.column)


def with_value(
    last: Reading, catalog: Catalog, values: Sequence[StoredValue], guessed_from: str | None
) -> list[Reading]:
    """One Reading for each place where one of these values can stand, subqueries included."""
    pins: dict[int, dict[str, Comparison]] = {}
    for test in find_all(last, Comparison):
        is_text = all(isinstance(getattr(o, "value", None), str) for o in test.operands)
        if test.operator is Operator.EQUALS and isinstance(test.term, Field) and is_text:
            pins.setdefault(test.term.entity, {})[test.term.column] = test
    tables = {entity.id: catalog.tables[entity.table] for entity in find_all(last, Entity)}
    exact, nearby = [], []
    for value in values:
        parts = dict(value.parts)
        for entity, tests in pins.items():
            table = tables[entity]
            if table.name != value.table:
                continue
            whole = set(table.label) & set(tests) if set(parts) & set(table.label) else set(parts)
            if set(parts) == whole <= set(tests):
                changes = [(tests[name], name, parts[name]) for name in parts]
                exact.append(_repinned(last, changes, guessed_from))
            elif len(parts) == 1:  # a city in place of a country
                ((name, spellings),) = value.parts
                nearby += [
                    _repinned(last, [(test, name, spellings)], guessed_from)
                    for other, test in tests.items()
                    if all(is_about(table.columns[each], PLACES) for each in (name, other))
                ]
    return list(dict.fromkeys(exact or nearby))


def with_number(last: Reading, catalog: Catalog, number: Quantity) -> list[Reading]:
    found = [
        _changed(last, {test: changed})
        for test in find_all(last, Comparison)
        for changed in _renumbered(test, column_tested(test, last, catalog), number)
    ]
    is_size = isinstance(number.value, int) and number.value > 0 and not is_year(number.value)
    if last.limit is not None and is_size and not number.unit:
        found.append(replace(last, limit=int(number.value)))
    return list(dict.fromkeys(found))


def _renumbered(test: Comparison, column: Column | None, number: Quantity) -> Iterator[Comparison]:
    old = [operand.value for operand in test.operands if isinstance(operand, Constant)]
    if not old or (column and column.kind in (Kind.TEXT, Kind.FLAG)):
        return
    value: Value = number.value
    if column and is_temporal(column):
        if not is_year(number.value) or number.unit:
            return
        value = str(value) if column.kind is Kind.DATE else value
    elif is_year(number.value) and not number.unit and not is_year(old[0]):
        return
    elif unit := number.unit or _unit_typed(test):
        converted = convert(number.value, unit, column.unit if column else None)
        if converted is not None:
            value = int(converted) if converted.is_integer() else converted
        elif column and _number_typed(test) != old[0]:
            return  # it was converted by a guess, which the grammar must make again
    operator = Operator.EQUALS if test.operator in _RANGES else test.operator
    yield replace(test, operator=operator, operands=(Constant(value),))


def _quantities(test: Comparison) -> list[Quantity]:
    literals = find_literals(test.span.text, date.today()) if test.span else []
    return [literal for literal in literals if isinstance(literal, Quantity)]


def _unit_typed(test: Comparison) -> str | None:
    return next((quantity.unit for quantity in _quantities(test) if quantity.unit), None)


def _number_typed(test: Comparison) -> float | None:
    return next((quantity.value for quantity in _quantities(test)), None)


def _repinned(
    last: Reading,
    changes: Sequence[tuple[Comparison, str, tuple[str, ...]]],
    guessed_from: str | None,
) -> Reading:
    new = {}
    for test, column, spellings in changes:
        assert isinstance(test.term, Field)
        term = test.term if column == test.term.column else Field(test.term.entity, column)
        operands = tuple(map(Constant, spellings))
        new[test] = replace(test, term=term, operands=operands, guessed_from=guessed_from)
    return _changed(last, new)


def _changed(last: Reading, new: dict[Comparison, Comparison]) -> Reading:
    return rewrite(last, each(Comparison, lambda test: new.get(test, test)))
