"""The first step of a Reading: its entities joined, and its conditions met."""

from __future__ import annotations

from copy import copy
from itertools import count

import sqlalchemy as sa
from sqlalchemy.sql.selectable import NamedFromClause

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Origin, Table
from nlprov_core.catalog.relation import relation
from nlprov_core.lazy import cached_property
from nlprov_core.query.dependencies import Dependencies
from nlprov_core.query.reading import Aggregate, Reading
from nlprov_core.query.to_sql.dialects import Expression, Query
from nlprov_core.query.to_sql.terms import Terms


class Scope(Terms):
    """The assignments of one Reading. The branches of its `union` have Scopes of their own."""

    def __init__(self, reading: Reading, catalog: Catalog, outer: Terms | None = None) -> None:
        super().__init__(reading, catalog, outer)
        self._names = set(outer.names_taken() if outer else ())
        self._sources = {e.id: self._source(self.table(e.id)) for e in reading.entities}
        self._narrowed: tuple[Expression, ...] = ()

    def select(self, *columns: Expression) -> Query:
        query: Query = sa.select(*columns).select_from(self._joined)
        query = query.where(*self._filters, *self._narrowed)
        return query.correlate_except(*self._sources.values()) if self.outer else query

    def where(self, *tests: Expression) -> Scope:
        """The same tables, with fewer assignments."""
        narrower = copy(self)
        narrower._narrowed = (*self._narrowed, *tests)
        return narrower

    def column(self, entity_id: int, name: str) -> Expression:
        if entity_id not in self._sources and self.outer:
            return self.outer.column(entity_id, name)
        return self._sources[entity_id].c[name]

    def aggregate(self, measure: Aggregate) -> Expression:
        raise TypeError("A measure belongs to a group of assignments: compile it with Groups.")

    def names_taken(self) -> frozenset[str]:
        return frozenset(self._names)

    @cached_property
    def dependencies(self) -> Dependencies:
        return Dependencies(self.reading, self.catalog)

    @cached_property
    def _filters(self) -> list[Expression]:
        root = self.reading.root
        tests = (*self.reading.conditions, *filter(None, [root.spared]))
        return [self.condition(test) for test in tests]

    @cached_property
    def _joined(self) -> sa.FromClause:
        joined = self._sources[self.reading.root.id]
        for entity in self.reading.entities:
            if link := entity.link:
                tests = [
                    self.column(link.parent, above) == self.column(entity.id, below)
                    for above, below in link.pairs
                ]
                asked = (*link.conditions, *filter(None, [entity.spared]))
                on = sa.and_(sa.true(), *tests, *map(self.condition, asked))
                joined = joined.join(self._sources[entity.id], on, isouter=link.optional)
        return joined

    def _source(self, table: Table) -> sa.FromClause:
        """The table under its own name, or under a numbered one from its second use on."""
        names = (table.name if n == 1 else f"{table.name}_{n}" for n in count(1))
        name = next(name for name in names if name.lower() not in self._names)
        self._names.add(name.lower())
        source = table_clause(table)
        return source if name == source.name else source.alias(name)


def table_clause(table: Table) -> NamedFromClause:
    return relation(table.origin or Origin(table.name), (*table.columns, *table.key, *table.label))
