"""Keys become the things they stand for, in groups and in counts.

    SELECT count(*) FROM artist JOIN album ON … GROUP BY album.artist_id

becomes: per artist, the count of albums.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.query.dependencies import Dependencies, may_be_null, optional_entities
from nlprov_core.query.reading import (
    Aggregate,
    AllOf,
    Among,
    AnyOf,
    Condition,
    Entity,
    Field,
    Formula,
    Function,
    Reading,
    Term,
    Thing,
)
from nlprov_core.query.walk import each, rewrite


def name_things(reading: Reading, catalog: Catalog) -> Reading:
    def in_reading(part: Reading) -> Reading:
        things = _Things(part, catalog)
        return _with_measures(replace(part, per=things.in_group()), things.counted)

    return rewrite(reading, each(Reading, in_reading))


class _Things:
    def __init__(self, reading: Reading, catalog: Catalog) -> None:
        self._reading = reading
        self._catalog = catalog
        self._dependencies = Dependencies(reading, catalog)
        self._optional = optional_entities(reading)
        self._entities = sorted(reading.entities, key=lambda e: catalog.tables[e.table].is_link)

    def in_group(self) -> tuple[Term, ...]:
        per = self._reading.per
        shown = {term.entity for term in self._reading.outputs if isinstance(term, Thing | Field)}
        for entity in sorted(self._entities, key=lambda e: (self._is_link(e), e.id not in shown)):
            thing = Thing(entity.id)
            covered = [
                term
                for term in per
                if isinstance(term, Field) and self._dependencies.decide([thing], term)
            ]
            naming = [term for term in covered if self._names_a_row(term)]
            if naming and self._identify(naming, entity):
                per = tuple(dict.fromkeys(thing if term in covered else term for term in per))
        return per

    def counted(self, measure: Aggregate) -> Aggregate:
        if measure.function is not Function.COUNT:
            return measure
        term = measure.term
        if term is None:
            return self._rows_as_thing(measure, self._entities)
        if not isinstance(term, Field) or term.entity not in {e.id for e in self._entities}:
            return measure
        owner = self._reading.entity(term.entity)
        owner_first = sorted(self._entities, key=lambda e: (self._is_link(e), e != owner))
        if owner.id in self._optional:
            if self._catalog.column(owner.table, term.column).has_nulls:
                return measure
            is_row = not measure.distinct and self._counts_rows(owner)
            is_key = measure.distinct and self._catalog.tables[owner.table].key == (term.column,)
            return Aggregate(Function.COUNT, Thing(owner.id)) if is_row or is_key else measure
        if may_be_null(term, self._reading, self._catalog):
            return measure
        if not measure.distinct:
            return self._rows_as_thing(measure, owner_first)
        for entity in owner_first if self._names_a_row(term) else ():
            thing = Thing(entity.id)
            if self._identify([term], entity) and self._dependencies.decide([thing], term):
                return Aggregate(Function.COUNT, thing)
        return measure

    def _rows_as_thing(self, measure: Aggregate, entities: list[Entity]) -> Aggregate:
        fixed = self._dependencies.entities(self._reading.identity)
        for entity in sorted(entities, key=lambda e: e.id in fixed):
            if entity.id not in self._optional and self._counts_rows(entity):
                return Aggregate(Function.COUNT, Thing(entity.id))
        return measure

    def _counts_rows(self, entity: Entity) -> bool:
        return self._dependencies.decide_row((*self._reading.identity, Thing(entity.id)))

    def _identify(self, fields: list[Field], entity: Entity) -> bool:
        """Whether `fields` pick out the entity's row, and a condition does not do so anyway."""
        if entity.id in self._optional or entity.id not in self._dependencies.entities(fields):
            return False
        is_pinned = entity.id in self._dependencies.entities(())
        return not is_pinned or all(field.entity == entity.id for field in fields)

    def _names_a_row(self, field: Field) -> bool:
        """A column that merely happens to have no repeats does not."""
        if field.entity not in {entity.id for entity in self._entities}:
            return False
        table = self._catalog.tables[self._reading.entity(field.entity).table]
        is_identifier = table.columns[field.column].identifier
        return is_identifier or field.column in (*table.key, *table.label)

    def _is_link(self, entity: Entity) -> bool:
        return self._catalog.tables[entity.table].is_link


def _with_measures(reading: Reading, change: Callable[[Aggregate], Aggregate]) -> Reading:
    """Changes this Reading's own measures, and not those of Readings inside it."""

    def in_term(term: Term) -> Term:
        if isinstance(term, Formula):
            return replace(term, operands=tuple(map(in_term, term.operands)))
        return change(term) if isinstance(term, Aggregate) else term

    def in_condition(test: Condition) -> Condition:
        if isinstance(test, AllOf | AnyOf):
            return replace(test, conditions=tuple(map(in_condition, test.conditions)))
        if isinstance(test, Among):
            return replace(test, terms=tuple(map(in_term, test.terms)))
        return replace(test, term=in_term(test.term), operands=tuple(map(in_term, test.operands)))

    return replace(
        reading,
        outputs=tuple(map(in_term, reading.outputs)),
        having=tuple(map(in_condition, reading.having)),
        order=tuple(replace(sort, term=in_term(sort.term)) for sort in reading.order),
    )
