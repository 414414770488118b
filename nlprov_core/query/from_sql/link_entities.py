"""Equalities between tables become a tree of Links, rooted at the entity that is asked about."""

from __future__ import annotations

from dataclasses import replace

from nlprov_core.catalog import Catalog
from nlprov_core.query.dependencies import Cell, optional_entities
from nlprov_core.query.from_sql.joined import link_to
from nlprov_core.query.reading import Condition, Entity, Link, Reading, is_measure
from nlprov_core.query.walk import each, free_terms, rewrite


def link_entities(reading: Reading, catalog: Catalog) -> Reading:
    def linked(part: Reading) -> Reading:
        return _with_bridges(_along_keys(_as_tree(part), catalog), catalog)

    return rewrite(reading, each(Reading, linked))


def _as_tree(reading: Reading) -> Reading:
    root = _root(reading)
    placed = [replace(root, link=None)]
    waiting = [entity for entity in reading.entities if entity.id != root.id]
    conditions = list(reading.conditions)
    while waiting:
        entity, conditions = _next_entity(placed, waiting, conditions)
        placed.append(entity)
        waiting = [other for other in waiting if other.id != entity.id]
    return replace(reading, entities=tuple(placed), conditions=tuple(conditions))


def _root(reading: Reading) -> Entity:
    required = {entity.id for entity in reading.entities} - optional_entities(reading)
    plain = tuple(term for term in reading.outputs if not is_measure(term))
    asked = (term.entity for term in free_terms((plain, reading.per, reading.outputs)))
    return reading.entity(next((e for e in asked if e in required), reading.root.id))


def _next_entity(
    placed: list[Entity], waiting: list[Entity], conditions: list[Condition]
) -> tuple[Entity, list[Condition]]:
    """An inner join if there is one to make, then a left join, and a cross join last."""
    ids = {entity.id for entity in placed}
    inner = [entity for entity in waiting if not (entity.link and entity.link.optional)]
    for entity in inner:
        parent, pairs, rest = link_to(entity.id, ids, conditions)
        if parent is not None:
            return replace(entity, link=Link(parent, pairs)), rest
    for entity in waiting:
        if entity.link and entity.link.optional:
            needed = {entity.link.parent, *(term.entity for term in free_terms(entity))}
            if not needed & {other.id for other in waiting}:
                return entity, conditions
    return replace(inner[0], link=Link(placed[0].id, ())), conditions


def _along_keys(reading: Reading, catalog: Catalog) -> Reading:
    """Two tables that join on their keys to a third are each linked to that third one."""
    placed: dict[int, Entity] = {}
    equal: dict[Cell, list[Cell]] = {}
    for entity in reading.entities:
        link = entity.link
        if link and not link.optional and len(link.pairs) == 1:
            ((above, own),) = link.pairs
            cells = equal.setdefault((link.parent, above), [(link.parent, above)])
            keys = {(s.destination, s.pairs) for s in catalog.steps(entity.table)}
            for parent, column in ((link.parent, above), *cells):
                if (placed[parent].table, ((own, column),)) in keys:
                    entity = replace(entity, link=Link(parent, ((column, own),)))
                    break
            cells.append((entity.id, own))
            equal[entity.id, own] = cells
        placed[entity.id] = entity
    return replace(reading, entities=tuple(placed.values()))


def _with_bridges(reading: Reading, catalog: Catalog) -> Reading:
    """A link table that only leads on to another table is never named."""
    parts = (reading.outputs, reading.conditions, reading.per, reading.having, reading.order)
    links = tuple(entity.link for entity in reading.entities if entity.link)
    used = {term.entity for term in free_terms((parts, links))}

    def is_bridge(entity: Entity) -> bool:
        leads_on = entity.link is not None and bool(reading.children(entity.id))
        return leads_on and entity.id not in used and catalog.tables[entity.table].is_link

    entities = tuple(replace(entity, bridge=is_bridge(entity)) for entity in reading.entities)
    return replace(reading, entities=entities)
