"""Group first and join afterwards, where the answers' own table is joined only for its key.

    author JOIN writes … GROUP BY author.aid
    author JOIN (SELECT aid, count(*) FROM writes … GROUP BY aid)

The join then looks up one row for each answer, not for each assignment. It is still made, so a
key that points to nothing gives no answer.
"""

from __future__ import annotations

from dataclasses import replace

import sqlalchemy as sa

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Kind, Table
from nlprov_core.query.dependencies import Dependencies
from nlprov_core.query.reading import Aggregate, Entity, Field, Reading, Thing
from nlprov_core.query.to_sql.answers import AnswerTable, Show, answer_table
from nlprov_core.query.to_sql.dialects import Expression, Query
from nlprov_core.query.walk import find_all, free_terms

_FEWEST_ROWS = 1000  # in a smaller table, a look-up costs less than a second step


def joined_late(reading: Reading, catalog: Catalog) -> AnswerTable | None:
    """The same answers as `answer_table` with `Show.KEYS`; None if the Reading has another form."""
    root, neighbor = reading.root, _only_neighbor(reading, catalog)
    if neighbor is None or neighbor.link is None:
        return None
    pairs = neighbor.link.pairs
    rest = [replace(e, link=None) if e is neighbor else e for e in reading.entities[1:]]
    pointers = tuple(Field(neighbor.id, theirs) for _, theirs in pairs)
    inner = Reading(tuple(rest), pointers, reading.conditions, sql_semantics=reading.sql_semantics)
    grouped = answer_table(inner, catalog, Show.KEYS)
    if grouped.support is None:
        return None
    grouped = grouped.nested("nlprov_grouped")
    alone = replace(reading, entities=(root,), conditions=())
    things = answer_table(alone, catalog, Show.KEYS)
    key = catalog.tables[root.table].key
    own = dict(zip(key, things.identity[alone.identity.index(Thing(root.id))], strict=True))
    same = [
        own[name] == column for (name, _), (column,) in zip(pairs, grouped.identity, strict=True)
    ]
    source = grouped.identity[0][0].table

    def select(*columns: Expression) -> Query:
        return things.select(*columns).join(source, sa.and_(*same))

    return replace(things, reading=reading, select=select, support=grouped.support)


def _only_neighbor(reading: Reading, catalog: Catalog) -> Entity | None:
    """The one entity joined to the root, if each answer is a row of the root and no more."""
    root, children = reading.root, reading.children(reading.root.id)
    shown = (reading.outputs, reading.per, reading.order)
    if reading.union or reading.having or len(children) != 1 or find_all(shown, Aggregate):
        return None
    link, table = children[0].link, catalog.tables[root.table]
    if link is None or link.optional or link.conditions or Thing(root.id) not in reading.identity:
        return None
    if table.row_count < _FEWEST_ROWS or sorted(own for own, _ in link.pairs) != sorted(table.key):
        return None
    other = catalog.tables[children[0].table]
    # Text may group under one collation and join under another.
    if not all(
        holds_numbers(table, own) and holds_numbers(other, theirs) for own, theirs in link.pairs
    ):
        return None
    if any(term.entity != root.id for term in free_terms(shown)):
        return None
    # A condition on the root may be the one that makes the join small.
    tests = (
        reading.conditions,
        *((e.spared, e.link and e.link.conditions) for e in reading.entities[1:]),
    )
    if any(term.entity == root.id for term in free_terms(tests)):
        return None
    is_key = Dependencies(reading, catalog).essential(reading.identity) == (Thing(root.id),)
    return children[0] if is_key else None


def holds_numbers(table: Table, name: str) -> bool:
    column = table.columns.get(name)
    return column is not None and column.kind is Kind.NUMBER and not column.stored_as_text
