"""Decide which entities a sentence names, and which words tie each to the one before it.

A sentence may start from any entity, so joins are walked in both directions. Words are kept
only for the pair of entities that they were grounded for.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import LinkVerb, Step
from nlprov_core.query.reading import Entity, Form, Reading, Wording
from nlprov_core.query.reshape import turned


@dataclass(frozen=True, slots=True)
class Hop:
    """One join, in the direction of the sentence."""

    source: Entity
    destination: Entity
    pairs: tuple[tuple[str, str], ...]
    step: Step | None  # None if the join follows no foreign key
    to_one: bool


@dataclass(frozen=True, slots=True)
class Tie:
    """The joins from one named entity to the next. No `wording` leaves only the schema's nouns."""

    hops: tuple[Hop, ...]
    wording: Wording | None = None

    @property
    def owner(self) -> Entity:
        return self.hops[0].source

    @property
    def entity(self) -> Entity:
        return self.hops[-1].destination

    @property
    def between(self) -> tuple[Entity, ...]:
        return tuple(hop.destination for hop in self.hops[:-1])

    @property
    def to_one(self) -> bool:
        return all(hop.to_one for hop in self.hops)

    @property
    def form(self) -> Form | None:
        return self.wording.form if self.wording else None


@dataclass(frozen=True)
class Ties:
    """The ties of one Reading. `kept` entities are named even if they are bridges."""

    reading: Reading
    catalog: Catalog
    kept: Collection[int]
    worded: bool = True  # False ignores every verb and names every entity

    def leaving(self, entity: Entity, came_from: Entity | None) -> Iterator[Tie]:
        for hop in self._hops(entity, came_from):
            hops = [hop]
            while self._passes_through(hops[-1].destination):
                onward = self._hops(hops[-1].destination, hops[-1].source)
                if len(onward) != 1:
                    break
                hops += onward
            yield self._tie(tuple(hops))

    def _passes_through(self, entity: Entity) -> bool:
        unnamed = entity.bridge or (self._is_link(entity) and entity.wording is None)
        return self.worded and unnamed and entity.id not in self.kept

    def _is_link(self, entity: Entity) -> bool:
        return self.catalog.tables[entity.table].is_link

    def _hops(self, entity: Entity, came_from: Entity | None) -> list[Hop]:
        ends = [(e, e.link.pairs) for e in self.reading.children(entity.id) if e.link]
        if entity.link:
            flipped = tuple((own, other) for other, own in entity.link.pairs)
            ends.insert(0, (self.reading.entity(entity.link.parent), flipped))
        return [self._hop(entity, other, pairs) for other, pairs in ends if other != came_from]

    def _hop(self, source: Entity, destination: Entity, pairs: tuple[tuple[str, str], ...]) -> Hop:
        steps = (
            step
            for step in self.catalog.steps(source.table)
            if step.destination == destination.table and set(step.pairs) == set(pairs)
        )
        step = next(steps, None)
        whole_key = set(self.catalog.tables[destination.table].key) <= {own for _, own in pairs}
        return Hop(source, destination, pairs, step, whole_key or bool(step and step.forward))

    def _tie(self, hops: tuple[Hop, ...]) -> Tie:
        if not self.worded:
            return Tie(hops)
        stops = [at for at, hop in enumerate(hops[:-1], 1) if not self._is_link(hop.destination)]
        wording = self._asked_wording(hops)
        if wording and not (len(stops) == 1 and self._is_unsaid_object(wording, hops, stops[0])):
            return Tie(hops, wording)
        if wording:
            # "authors who published in VLDB" is explained by the papers that they published.
            verb = replace(wording, preposition=None) if wording.form is Form.ACTIVE else None
            return Tie(hops[: stops[0]], verb or Wording(Form.HAVE))
        wording = self._rest_of_wording(hops) or self._schema_wording(hops)
        return Tie(hops, wording) if wording or not stops else self._tie(hops[: stops[0]])

    def _asked_wording(self, hops: tuple[Hop, ...]) -> Wording | None:
        owner, entity = hops[0].source, hops[-1].destination
        if entity.wording and self._named_above(entity) == owner:
            return entity.wording
        if owner.wording and self._named_above(owner) == entity:
            return turned(owner.wording)
        return None

    def _named_above(self, entity: Entity) -> Entity | None:
        while entity.link:
            entity = self.reading.entity(entity.link.parent)
            if not entity.bridge:
                return entity
        return None

    def _is_unsaid_object(self, wording: Wording, hops: tuple[Hop, ...], stop: int) -> bool:
        if not wording.preposition or wording.form not in (Form.ACTIVE, Form.OBJECT):
            return False
        active = wording.form is Form.ACTIVE
        verbs = self._verbs(hops[:stop]) if active else self._verbs(hops[stop:], backward=True)
        return any(verb.verb == wording.verb and not verb.preposition for verb in verbs)

    def _rest_of_wording(self, hops: tuple[Hop, ...]) -> Wording | None:
        """What is left of "published in" once the bridge before it has been named."""
        owner, wording = hops[0].source, hops[-1].destination.wording
        if not (owner.bridge and wording and wording.verb and wording.preposition):
            return None
        if wording.form is Form.OBJECT:
            if any(verb.verb == wording.verb for verb in self._verbs(hops, backward=True)):
                return replace(wording, form=Form.PASSIVE, preposition="by")
        elif wording.form is Form.ACTIVE and any(
            verb.verb == wording.verb and verb.path[-1].destination == owner.table
            for verb in self.catalog.verbs
            if not verb.preposition
        ):
            return Wording(Form.PREPOSITION, preposition=wording.preposition)
        return None

    def _schema_wording(self, hops: tuple[Hop, ...]) -> Wording | None:
        ends = (hops[0].source, hops[-1].destination)
        past = any(self.catalog.tables[entity.table].titled for entity in ends)  # works are done
        for verb in self._verbs(hops):
            form = Form.PASSIVE if verb.passive else Form.ACTIVE
            return Wording(form, verb.verb, past, verb.preposition)
        for verb in self._verbs(hops, backward=True):
            return Wording(Form.OBJECT, verb.verb, past, verb.preposition)
        return None

    def _verbs(self, hops: tuple[Hop, ...], backward: bool = False) -> list[LinkVerb]:
        steps = tuple(hop.step for hop in hops if hop.step)
        if len(steps) < len(hops):
            return []
        path = tuple(step.reversed() for step in reversed(steps)) if backward else steps
        return [verb for verb in self.catalog.verbs if verb.path == path]
