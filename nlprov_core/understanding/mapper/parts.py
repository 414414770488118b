"""The parts of a query that words can stand for: the paper's VAR(Q), with values and verbs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import LinkVerb, Path
from nlprov_core.query.reading import Comparison, Constant, Entity, Field, Reading, Value
from nlprov_core.query.walk import find_all


@dataclass(frozen=True)
class Name:
    """An entity, or one of its columns."""

    entity: int
    column: str | None
    nouns: tuple[str, ...] = field(compare=False)


@dataclass(frozen=True)
class Literal:
    """One constant of a comparison."""

    test: Comparison
    value: Value


@dataclass(frozen=True)
class Join:
    """The joins to an entity from the named one above it."""

    entity: int
    owner: int
    path: Path = field(compare=False)
    verbs: tuple[LinkVerb, ...] = field(compare=False)  # true along it, in either direction


Part = Name | Literal | Join


@dataclass(frozen=True)
class Match:
    """An edge from a part to a range of the question's words."""

    start: int
    end: int
    weight: float
    noun: str | None = None  # if the words are one of the part's own nouns
    verb: LinkVerb | None = None


def parts_of(reading: Reading, catalog: Catalog) -> list[Part]:
    entities = {entity.id: entity for entity in find_all(reading, Entity)}
    parts: list[Part] = []
    for entity in entities.values():
        table = catalog.tables[entity.table]
        if not entity.bridge:
            parts.append(Name(entity.id, None, (table.noun, *table.synonyms)))
    for term in find_all(reading, Field):
        if column := catalog.tables[entities[term.entity].table].columns.get(term.column):
            parts.append(Name(term.entity, term.column, (column.noun, *column.synonyms)))
    for test in find_all(reading, Comparison):
        parts += (Literal(test, c.value) for c in test.operands if isinstance(c, Constant))
    return list(dict.fromkeys((*parts, *joins_of(reading, catalog))))


def joins_of(reading: Reading, catalog: Catalog) -> Iterator[Join]:
    """Only those that follow foreign keys, because no word is known to be true of the others."""
    entities = {entity.id: entity for entity in find_all(reading, Entity)}
    for entity in entities.values():
        path: Path = ()
        here = entity
        while here.link and not entity.bridge:
            above, pairs = entities[here.link.parent], set(here.link.pairs)
            steps = (s for s in catalog.steps(above.table) if s.destination == here.table)
            step = next((s for s in steps if set(s.pairs) == pairs), None)
            if step is None:
                break
            path, here = (step, *path), above
            if not here.bridge:
                back = tuple(step.reversed() for step in reversed(path))
                verbs = tuple(verb for verb in catalog.verbs if verb.path in (path, back))
                yield Join(entity.id, here.id, path, verbs)
                break
