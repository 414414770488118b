"""SQL's ways to say "has" and "has no" become one: a Thing that is Among others.

    customer.id NOT IN (SELECT customer_id FROM invoice)
    NOT EXISTS (SELECT 1 FROM invoice WHERE customer_id = customer.id)
    LEFT JOIN invoice ON customer_id = customer.id WHERE invoice.id IS NULL

each become: the customer is not among the customers that have an invoice.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import count

from nlprov_core.catalog import Catalog
from nlprov_core.query.dependencies import Dependencies, may_be_null, optional_entities
from nlprov_core.query.from_sql.joined import equated
from nlprov_core.query.from_sql.predicates import equal
from nlprov_core.query.from_sql.sets import is_summarized
from nlprov_core.query.reading import (
    AllOf,
    Among,
    AnyOf,
    Comparison,
    Condition,
    Entity,
    Field,
    Link,
    Operator,
    Reading,
    Term,
    Thing,
)
from nlprov_core.query.walk import each, free_terms, rewrite, unused_id


def find_absences(reading: Reading, catalog: Catalog) -> Reading:
    new_id = count(unused_id(reading)).__next__

    def in_reading(outer: Reading) -> Reading:
        for entity in outer.entities:
            outer = _without_anti_join(outer, entity, catalog)

        def improved(condition: Condition) -> Condition:
            if isinstance(condition, AllOf | AnyOf):
                return replace(condition, conditions=tuple(map(improved, condition.conditions)))
            if isinstance(condition, Among):
                test = condition if condition.terms else _uncorrelated(condition, catalog)
                return _of_thing(_without_grouping(test), outer, catalog, new_id)
            return condition

        return replace(outer, conditions=tuple(map(improved, outer.conditions)))

    return rewrite(reading, each(Reading, in_reading))


def _without_anti_join(reading: Reading, entity: Entity, catalog: Catalog) -> Reading:
    """A left join that keeps only the rows with no partner is NOT EXISTS."""
    link = entity.link
    if link is None or not link.optional:
        return reading
    joined_on = {below for _, below in link.pairs}
    for name, column in catalog.tables[entity.table].columns.items():
        test = Comparison(Field(entity.id, name), Operator.MISSING)
        if test not in reading.conditions or (column.has_nulls and name not in joined_on):
            continue
        rest = replace(
            reading,
            entities=tuple(other for other in reading.entities if other.id != entity.id),
            conditions=tuple(condition for condition in reading.conditions if condition != test),
            per=tuple(term for term in reading.per if term != Thing(entity.id)),
        )
        if reading.children(entity.id) or any(t.entity == entity.id for t in free_terms(rest)):
            break
        on = [equal(Field(link.parent, a), Field(entity.id, b)) for a, b in link.pairs]
        partners = Reading(
            (replace(entity, link=None),),
            (Thing(entity.id),),
            (*on, *link.conditions),
            sql_semantics=True,
        )
        return replace(rest, conditions=(*rest.conditions, Among((), partners, negated=True)))
    return reading


def _is_plain(reading: Reading) -> bool:
    return not (is_summarized(reading) or reading.union or reading.limit is not None)


def _without_grouping(test: Among) -> Among:
    """Membership takes no notice of repeats or order."""
    inner = test.reading
    return replace(test, reading=replace(inner, per=(), order=())) if _is_plain(inner) else test


def _uncorrelated(test: Among, catalog: Catalog) -> Among:
    """EXISTS that is tied to the outer query by equalities alone is IN."""
    inner = replace(test.reading, limit=None) if test.reading.limit else test.reading
    if not _is_plain(inner):
        return test
    own = {entity.id for entity in inner.entities}
    ties = {
        condition: (outside, inside)
        for condition in inner.conditions
        for outside, inside in equated(condition)
        if inside.entity in own and outside.entity not in own
    }
    found = tuple(inside for _, inside in ties.values())
    rest = tuple(condition for condition in inner.conditions if condition not in ties)
    inner = replace(inner, outputs=found, conditions=rest, per=(), order=())
    if not ties or free_terms(inner):
        return test
    # NULL finds no partner in EXISTS, so the set must hold none.
    present = tuple(
        Comparison(term, Operator.MISSING, negated=True)
        for term in found
        if test.negated and may_be_null(term, inner, catalog)
    )
    sought = tuple(outside for outside, _ in ties.values())
    inner = replace(inner, conditions=rest + present)
    return Among(sought, inner, test.negated, nulls_match=test.negated)


def _of_thing(test: Among, outer: Reading, catalog: Catalog, new_id: Callable[[], int]) -> Among:
    """Columns that identify a row stand for the row."""
    inner = test.reading
    sought = [term for term in test.terms if isinstance(term, Field)]
    found = [term for term in inner.outputs if isinstance(term, Field)]
    if not sought or len(sought) != len(test.terms) or len(found) != len(sought):
        return test
    owner = sought[0].entity
    entities = {e.id: e for e in outer.entities if e.id not in optional_entities(outer)}
    if inner.union or owner not in entities or any(field.entity != owner for field in sought):
        return test
    table = entities[owner].table
    alone = Reading((Entity(owner, table),), tuple(sought))
    is_strict = test.negated and not test.nulls_match  # one NULL empties NOT IN
    if is_strict and any(may_be_null(field, inner, catalog) for field in found):
        return test
    if not Dependencies(alone, catalog).decide_row(sought):
        return test

    twin = _twin(inner, table, sought, found)
    if twin is None:
        if inner.limit is not None or any(may_be_null(f, alone, catalog) for f in sought):
            return test
        twin = new_id()
        joins = tuple(equal(Field(twin, a.column), b) for a, b in zip(sought, found, strict=True))
        implied = [Comparison(field, Operator.MISSING, negated=True) for field in found]
        inner = replace(
            inner,
            entities=(*inner.entities, Entity(twin, table, Link(inner.root.id, ()))),
            conditions=joins + tuple(c for c in inner.conditions if c not in implied),
        )
    per: tuple[Term, ...] = () if _is_plain(inner) else inner.per or inner.identity
    return Among((Thing(owner),), replace(inner, outputs=(Thing(twin),), per=per), test.negated)


def _twin(inner: Reading, table: str, sought: list[Field], found: list[Field]) -> int | None:
    """The subquery's own entity of the same table, if it has the columns that are compared."""
    equalities = {pair for condition in inner.conditions for pair in equated(condition)}
    for entity in inner.entities:
        if entity.table == table and entity.id not in optional_entities(inner):
            mine = (Field(entity.id, field.column) for field in sought)
            if all(a == b or (a, b) in equalities for a, b in zip(mine, found, strict=True)):
                return entity.id
    return None
