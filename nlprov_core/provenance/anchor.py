"""Restate a test against a subquery as a statement about one thing, where that is the same.

`swimmer.id NOT IN (SELECT swimmer_id FROM record)` says that a swimmer has no records.
"""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.query.reading import Among, Entity, Field, Link, Reading, Thing, is_measure
from nlprov_core.query.walk import free_terms, unused_id


def anchored(among: Among, reading: Reading, catalog: Catalog) -> Among:
    """The same test with one Thing on each side, or else the test as it was."""
    inner = among.reading
    ours = [term for term in among.terms if isinstance(term, Field)]
    theirs = [term for term in inner.outputs if isinstance(term, Field)]
    if not ours or len(ours) != len(among.terms) or len(theirs) != len(ours):
        return among
    if len({f.entity for f in ours}) > 1 or len({f.entity for f in theirs}) > 1:
        return among
    own = {entity.id: entity for entity in reading.entities}
    if inner.union or free_terms(inner) or ours[0].entity not in own:
        return among
    outer, partner = own[ours[0].entity], inner.entity(theirs[0].entity)
    pairs = tuple((a.column, b.column) for a, b in zip(theirs, ours, strict=True))
    table = catalog.tables[outer.table]
    columns = {field.column for field in ours}
    if outer.table == partner.table and all(a == b for a, b in pairs):
        # If no row of this name is in the subquery, then this row is not. The reverse is false.
        by_name = among.negated and columns >= set(table.label) and is_plain(inner)
        if not (by_name or columns >= set(table.key)):
            return among
        restated = replace(inner, outputs=(Thing(partner.id),))
    elif any(
        step.destination == outer.table and set(step.pairs) == set(pairs)
        for step in catalog.steps(partner.table)
    ) and is_plain(inner):
        twin = Entity(unused_id(reading), outer.table, Link(partner.id, pairs), noun=outer.noun)
        restated = replace(
            inner, entities=(*inner.entities, twin), outputs=(Thing(twin.id),), per=(), order=()
        )
    else:
        return among
    return replace(among, terms=(Thing(outer.id),), reading=restated)


def is_plain(reading: Reading) -> bool:
    """Whether each assignment alone is enough to make an answer."""
    measured = any(map(is_measure, reading.outputs))
    return not (measured or reading.having or reading.union or reading.limit is not None)
