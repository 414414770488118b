"""`a = 1 OR a = 2` becomes one test with two operands, and needless nesting goes."""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Kind
from nlprov_core.query.from_sql.predicates import conjuncts
from nlprov_core.query.reading import (
    AllOf,
    AnyOf,
    Comparison,
    Condition,
    Constant,
    Entity,
    Field,
    Formula,
    Operator,
    Reading,
    Term,
)
from nlprov_core.query.walk import find_all, rewrite


def tidy_conditions(reading: Reading, catalog: Catalog) -> Reading:
    tables = {entity.id: entity.table for entity in find_all(reading, Entity)}

    def holds_numbers(field: Field) -> bool:
        column = catalog.column(tables[field.entity], field.column)
        if column.kind is Kind.FLAG:
            return column.true_values == (1,)
        return column.kind in (Kind.NUMBER, Kind.YEAR) and not column.stored_as_text

    def change(part: object) -> object:
        match part:
            case Formula("number", (Field() as field,)) if holds_numbers(field):
                return field
            case AnyOf():
                nested = (c.conditions if isinstance(c, AnyOf) else (c,) for c in part.conditions)
                merged = _merged([c for inner in nested for c in inner], negated=False)
                return merged[0] if len(merged) == 1 else AnyOf(merged)
            case AllOf():
                merged = _merged(conjuncts(part), negated=True)
                return merged[0] if len(merged) == 1 else AllOf(merged)
            case Reading():
                conditions = _merged(conjuncts(AllOf(part.conditions)), negated=True)
                return replace(part, conditions=tuple(c for c in conditions if not _is_true(c)))
        return part

    return rewrite(reading, change)


def _merged(conditions: list[Condition], negated: bool) -> tuple[Condition, ...]:
    """Equalities of one term under OR, or inequalities under AND, as one."""
    result: list[Condition] = []
    firsts: dict[Term, tuple[int, Comparison]] = {}
    for condition in dict.fromkeys(conditions):
        if _lists_values(condition, negated) and isinstance(condition, Comparison):
            place, first = firsts.get(condition.term, (len(result), condition))
            operands = tuple(dict.fromkeys(first.operands + condition.operands))
            merged = replace(first, operands=operands)
            firsts[condition.term] = place, merged
            result[place : place + 1] = [merged]
        else:
            result.append(condition)
    return tuple(result)


def _lists_values(condition: Condition, negated: bool) -> bool:
    return (
        isinstance(condition, Comparison)
        and (condition.operator, condition.negated) == (Operator.EQUALS, negated)
        and all(isinstance(operand, Constant) for operand in condition.operands)
    )


def _is_true(condition: Condition) -> bool:
    """As in WHERE 1 = 1."""
    match condition:
        case Comparison(Constant() as left, Operator.EQUALS, (right,), False):
            return left == right and left.value is not None
    return False
