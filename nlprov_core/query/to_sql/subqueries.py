"""Readings inside Readings: Among and Lookup."""

from __future__ import annotations

from dataclasses import replace

import sqlalchemy as sa

from nlprov_core.query.reading import Among, Lookup, Reading, Thing, is_measure
from nlprov_core.query.to_sql.answers import AnswerTable, Show, answer_table
from nlprov_core.query.to_sql.dialects import Expression
from nlprov_core.query.to_sql.scope import Scope
from nlprov_core.query.to_sql.terms import Terms
from nlprov_core.query.walk import free_terms


def look_up(terms: Terms, lookup: Lookup) -> Expression:
    """The first output of the Reading's first answer."""
    reading = lookup.reading
    if reading.sql_semantics and _is_plain(reading) and not reading.order:
        scope = Scope(reading, terms.catalog, _outer(terms, reading))
        return scope.select(scope.value(reading.outputs[0])).limit(1).scalar_subquery()
    table = answer_table(reading, terms.catalog, Show.VALUES, _outer(terms, reading))
    query = table.select(table.output_columns[0])
    if reading.identity or reading.union:
        query = query.order_by(*_order(table)).limit(1)
    return query.scalar_subquery()


def among(terms: Terms, test: Among) -> Expression:
    reading = test.reading
    outer = _outer(terms, reading)
    if _is_plain(reading):
        # Repeats make no difference to IN or EXISTS, so nothing need be grouped.
        scope = Scope(reading, terms.catalog, outer)
        select, found = scope.select, [c for t in reading.outputs for c in scope.values(t)]
        may_be_null = any(map(scope.nullable, reading.outputs))
    else:
        table = _within_limit(answer_table(reading, terms.catalog, Show.VALUES, outer))
        select, found, may_be_null = table.select, table.output_columns, bool(table.nullable)

    sought = [column for term in test.terms for column in terms.values(term)]
    seeks_null = any(map(terms.nullable, test.terms))
    if not sought or (test.nulls_match and may_be_null and seeks_null):
        if sought:
            rows = select(*(c.label(f"value_{i}") for i, c in enumerate(found))).subquery()
            same = (a.is_not_distinct_from(b) for a, b in zip(rows.c, sought, strict=True))
            exists = sa.select(sa.literal_column("1")).where(*same).correlate_except(rows).exists()
        else:
            exists = select(sa.literal_column("1")).exists()
        return ~exists if test.negated else exists

    query = select(*found)
    left = sought[0] if len(sought) == 1 else sa.tuple_(*sought)
    if not test.negated:
        return left.in_(query)
    if terms.exact and not test.nulls_match:
        return left.not_in(query)
    # One NULL on either side would make NOT IN unknown.
    if may_be_null or not all(isinstance(output, Thing) for output in reading.outputs):
        query = query.where(*(column.is_not(None) for column in found))
    return sa.or_(left.not_in(query), *(column.is_(None) for column in sought if seeks_null))


def _outer(terms: Terms, reading: Reading) -> Terms | None:
    return terms if free_terms(reading) else None


def _order(table: AnswerTable) -> list[Expression]:
    """Given SQL leaves ties to the database, so no order is added to its own."""
    return table.sorting() if table.reading.sql_semantics else table.ordering()


def _is_plain(reading: Reading) -> bool:
    shaped = reading.union or reading.having or reading.limit is not None
    return not shaped and not any(map(is_measure, reading.outputs))


def _within_limit(table: AnswerTable) -> AnswerTable:
    reading = table.reading
    if reading.limit is None:
        return replace(table, sorts=(), identity=(), keys=(), support=None).nested("answers")
    if reading.order and not reading.sql_semantics:
        return table.ranked()
    # Keeping ties inside given SQL would change which rows its outer query finds.
    return table.nested("top", finish=lambda q: q.order_by(*_order(table)).limit(reading.limit))
