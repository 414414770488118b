"""Joins one Reading onto another, sharing the tables that both have on the same path."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import count

from nlprov_core.query.reading import Entity, Reading, Wording
from nlprov_core.query.reshape import rerooted, turned
from nlprov_core.query.walk import free_terms, renumbered, unused_id, with_ids


@dataclass(frozen=True)
class Graft:
    base: Reading  # with the entities that it lacked
    shoot: Reading  # in the ids of `base`; its `entities` are only those that were added
    shared: frozenset[int]  # the entities of `base` that both have


def graft(base: Reading, at: int, shoot: Reading) -> Graft:
    """The root of `shoot` stands for the entity `at` of `base`."""
    shoot = renumbered(shoot, count(unused_id(base)).__next__)
    ids = {shoot.root.id: at}
    named = {at}
    added: list[Entity] = []
    reowned: set[int] = set()  # what hangs from these was worded as if it hung from the root
    for entity in shoot.entities[1:]:
        assert entity.link is not None
        parent = entity.link.parent
        twins = _neighbours(base, ids[parent], entity) if parent in ids else ()
        twin = next((other for other in twins if other.id not in ids.values()), None)
        if twin is None:
            added.append(replace(entity, wording=None) if parent in reowned else entity)
        else:
            ids[entity.id] = twin.id
            named |= set() if entity.bridge else {twin.id}
        if entity.bridge and (parent in reowned or (twin is not None and not twin.bridge)):
            reowned.add(entity.id)
    shoot = with_ids(replace(shoot, entities=tuple(added)), ids)
    kept = (replace(e, bridge=False) if e.id in named else e for e in base.entities)
    return Graft(replace(base, entities=(*kept, *shoot.entities)), shoot, frozenset(ids.values()))


def seen_from(reading: Reading, root: int) -> Reading:
    """The same Reading with another entity first, and its wordings turned to fit."""
    if root == reading.root.id:
        return reading
    moved = rerooted(reading, root)
    entities: list[Entity] = []
    wording: Wording | None = None
    for entity in moved.entities:
        if entity.link == reading.entity(entity.id).link:
            entities.append(entity)
        elif entity.bridge:
            entities.append(replace(entity, wording=None))
        else:  # it takes the words of the named entity that used to hang from it
            entities.append(replace(entity, wording=wording and turned(wording)))
            wording = entity.wording
    return replace(moved, entities=tuple(entities))


def pruned(reading: Reading, idle: Collection[int]) -> Reading:
    """Without those of the `idle` entities that nothing needs, or the bridges that led to them."""
    parts = (reading.outputs, reading.conditions, reading.per, reading.having, reading.order)
    used = {term.entity for term in free_terms(parts)}
    entities = list(reading.entities)
    shortened: set[int] = set()
    for entity in reversed(reading.entities):
        is_idle = entity.id in idle or (entity.bridge and entity.id in shortened)
        is_leaf = not any(other.link and other.link.parent == entity.id for other in entities)
        if entity.link and is_idle and is_leaf and entity.id not in used:
            entities.remove(entity)
            shortened.add(entity.link.parent)
    return replace(reading, entities=tuple(entities))


def _neighbours(reading: Reading, of: int, like: Entity) -> Iterator[Entity]:
    assert like.link is not None
    wanted = set(like.link.pairs)
    for child in reading.children(of):
        if child.table == like.table and child.link and set(child.link.pairs) == wanted:
            yield child
    if link := reading.entity(of).link:
        parent = reading.entity(link.parent)
        if parent.table == like.table and {(own, above) for above, own in link.pairs} == wanted:
            yield parent
