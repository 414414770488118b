"""The same joins seen from another entity, and parts of them."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from nlprov_core.query.reading import Condition, Form, Link, Reading, Wording
from nlprov_core.query.walk import free_terms


def rerooted(reading: Reading, root: int) -> Reading:
    """The assignments in which `root` has a row, with that entity first.

    Wordings describe the old direction, so sentences should come from the original.
    """
    here = reading.entity(root)
    above, conditions = [replace(here, link=None)], reading.conditions
    while link := here.link:
        conditions += link.conditions
        pairs = tuple((own, theirs) for theirs, own in link.pairs)
        parent = reading.entity(link.parent)
        above.append(replace(parent, link=Link(here.id, pairs)))
        here = parent
    placed = {entity.id for entity in above}
    rest = (entity for entity in reading.entities if entity.id not in placed)
    return replace(reading, entities=(*above, *rest), conditions=conditions)


def turned(wording: Wording) -> Wording | None:
    """The same words from the other end, where English allows it."""
    if wording.form is Form.ACTIVE:
        return replace(wording, form=Form.OBJECT)
    if wording.form is Form.OBJECT:
        return replace(wording, form=Form.ACTIVE)
    if wording.form is Form.PASSIVE and wording.preposition in (None, "by"):
        return replace(wording, form=Form.ACTIVE, preposition=None, past=True)
    return None


def restricted(reading: Reading, ids: Collection[int]) -> Reading:
    """Only some entities, which must be connected, and the conditions that name no others."""

    def within(conditions: tuple[Condition, ...]) -> tuple[Condition, ...]:
        return tuple(c for c in conditions if all(t.entity in ids for t in free_terms(c)))

    entities = []
    for entity in reading.entities:
        if entity.id in ids:
            link = entity.link if entity.link and entity.link.parent in ids else None
            link = link and replace(link, conditions=within(link.conditions))
            entities.append(replace(entity, link=link))
    return replace(reading, entities=tuple(entities), conditions=within(reading.conditions))


def with_optional(reading: Reading, ids: Collection[int]) -> Reading:
    """These entities may have no row."""
    entities = tuple(
        replace(entity, link=replace(entity.link, optional=True))
        if entity.link and entity.id in ids
        else entity
        for entity in reading.entities
    )
    return replace(reading, entities=entities)


def connecting(reading: Reading, ids: Collection[int]) -> set[int]:
    """These entities, and those on the ways between them."""
    lines = []
    for entity in map(reading.entity, ids):
        line = [entity.id]
        while entity.link:
            entity = reading.entity(entity.link.parent)
            line.append(entity.id)
        lines.append(line)
    shared = [step for step in lines[0] if all(step in line for line in lines)]
    return {step for line in lines for step in line} - set(shared[1:])
