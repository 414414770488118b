"""Functional dependencies: which rows of a join are fixed once some terms are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Kind
from nlprov_core.query.reading import (
    AllOf,
    Comparison,
    Condition,
    Constant,
    Field,
    Formula,
    Lookup,
    Operator,
    Reading,
    Term,
    Thing,
)
from nlprov_core.query.walk import free_terms

Cell = tuple[int, str]  # an entity's id and one of its columns


class Dependencies:
    """What the keys, joins and equalities of one Reading imply."""

    def __init__(self, reading: Reading, catalog: Catalog) -> None:
        self._tables = {e.id: catalog.tables[e.table] for e in reading.entities}
        self._exact = reading.sql_semantics
        self._implies: list[tuple[Cell, Cell]] = []
        self._pinned: set[Cell] = set()
        for entity in reading.entities:
            if link := entity.link:
                for above, below in link.pairs:
                    self._implies.append(((link.parent, above), (entity.id, below)))
                    if not link.optional:
                        self._implies.append(((entity.id, below), (link.parent, above)))
        for test in _equalities(reading.conditions):
            self._learn(test.term, test.operands[0])
        self._filled = self._pinned | {cell for _, cell in self._implies}

    def is_filled(self, field: Field) -> bool:
        """Whether a join or an equality rules out NULL."""
        return (field.entity, field.column) in self._filled

    def decide_row(self, given: Iterable[Term]) -> bool:
        """Whether at most one joined row has any one value of `given`."""
        return len(self.entities(given)) == len(self._tables)

    def entities(self, given: Iterable[Term]) -> frozenset[int]:
        """The entities whose row is fixed by `given`."""
        return self._closure(given)[0]

    def decide(self, given: Iterable[Term], term: Term) -> bool:
        """Whether `term` has one value for each value of `given`."""
        given = tuple(given)
        if term in given:
            return True
        if isinstance(term, Formula):
            return all(self.decide(given, operand) for operand in term.operands)
        entities, cells = self._closure(given)
        return all(
            part.entity in entities
            or part.entity not in self._tables
            or (isinstance(part, Field) and (part.entity, part.column) in cells)
            for part in free_terms(term)
        )

    def essential(self, terms: Iterable[Term]) -> tuple[Term, ...]:
        """`terms` without those that the rest decide. Things are the last to go."""
        kept = list(dict.fromkeys(terms))
        things_first = sorted(kept, key=lambda term: not isinstance(term, Thing))
        for term in reversed(things_first):
            rest = [other for other in kept if other != term]
            if rest and self.decide(rest, term):
                kept = rest
        return tuple(kept)

    def _learn(self, left: Term, right: Term) -> None:
        for one, other in ((left, right), (right, left)):
            if not (isinstance(one, Field) and self._compares_as_stored(one)):
                continue
            cell = (one.entity, one.column)
            if isinstance(other, Field) and other.entity in self._tables:
                self._implies.append(((other.entity, other.column), cell))
            elif isinstance(other, Constant | Lookup) and not free_terms(other):
                self._pinned.add(cell)

    def _compares_as_stored(self, field: Field) -> bool:
        table = self._tables.get(field.entity)
        if table is None:
            return False
        column = table.columns.get(field.column)
        if self._exact or column is None:
            return True
        return column.kind not in (Kind.DATE, Kind.FLAG) and not column.stored_as_text

    def _closure(self, given: Iterable[Term]) -> tuple[frozenset[int], set[Cell]]:
        given = tuple(given)
        entities = {t.entity for t in given if isinstance(t, Thing) and t.entity in self._tables}
        cells = self._pinned | {(t.entity, t.column) for t in given if isinstance(t, Field)}
        while True:
            size = len(entities) + len(cells)
            cells |= {then for cell, then in self._implies if cell in cells or cell[0] in entities}
            entities |= {entity for entity in self._tables if self._identified(entity, cells)}
            if len(entities) + len(cells) == size:
                return frozenset(entities), cells

    def _identified(self, entity: int, cells: set[Cell]) -> bool:
        table = self._tables[entity]
        known = {name for owner, name in cells if owner == entity}
        if table.key and known.issuperset(table.key):
            return True
        columns = (table.columns[name] for name in known if name in table.columns)
        return any(
            column.unique and (not column.has_nulls or (entity, column.name) in self._filled)
            for column in columns
        )


def _equalities(conditions: tuple[Condition, ...]) -> Iterator[Comparison]:
    for condition in conditions:
        match condition:
            case AllOf():
                yield from _equalities(condition.conditions)
            case Comparison(operator=Operator.EQUALS, operands=(_,), negated=False):
                yield condition


def may_be_null(term: Term, reading: Reading, catalog: Catalog) -> bool:
    """False only where a term is sure to have a value in every assignment."""
    if isinstance(term, Constant):
        return term.value is None
    own = {entity.id for entity in reading.entities} - optional_entities(reading)
    if not isinstance(term, Thing | Field) or term.entity not in own:
        return True
    if isinstance(term, Thing):
        return False
    column = catalog.tables[reading.entity(term.entity).table].columns.get(term.column)
    if column is None or not column.has_nulls:
        return False
    return not Dependencies(reading, catalog).is_filled(term)


def optional_entities(reading: Reading) -> frozenset[int]:
    """The entities that a left join may leave without a row."""
    return frozenset(e.id for e in reading.entities if e.link and e.link.optional)
