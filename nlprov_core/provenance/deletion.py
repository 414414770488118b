"""What-if: the same Reading with some rows taken as deleted. The database is not touched."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

import sqlalchemy as sa

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Kind, Match, Path, StoredValue
from nlprov_core.query.reading import (
    AllOf,
    Among,
    Comparison,
    Constant,
    Entity,
    Field,
    Link,
    Operator,
    Reading,
    Thing,
    Value,
)
from nlprov_core.query.to_sql import Scope
from nlprov_core.query.walk import each, find_all, rewrite, unused_id
from nlprov_core.sources.source import Source

_YEAR = re.compile(r"(?:the year )?([12][0-9]{3})")
_TEMPORAL = (Kind.YEAR, Kind.DATE)


@dataclass(frozen=True)
class Deletion:
    """The rows of a table that have these values."""

    table: str
    parts: tuple[tuple[str, tuple[Value, ...]], ...]
    guessed: bool = False

    def rows(self, path: Path, first_id: int) -> Reading:
        """The rows themselves, or those that lead to them along `path`."""
        entities = [Entity(first_id, path[0].source if path else self.table)]
        for step in path:
            link = Link(entities[-1].id, step.pairs)
            entities.append(Entity(link.parent + 1, step.destination, link))
        tests = (
            Comparison(Field(entities[-1].id, name), Operator.EQUALS, tuple(map(Constant, values)))
            for name, values in self.parts
        )
        return Reading(tuple(entities), (Thing(first_id),), tuple(tests))

    def size(self, source: Source, catalog: Catalog) -> int:
        return int(source.fetch(Scope(self.rows((), 0), catalog).select(sa.func.count()))[0][0])


def deletions(name: str, reading: Reading, catalog: Catalog) -> list[Deletion]:
    """What a name may stand for, those nearest to the question first."""
    found = [*_stored(catalog.values.find(name)), *_typed(name, reading, catalog)]
    found = found or list(_stored(catalog.values.guess(name)))

    def distance(deletion: Deletion) -> tuple[float, bool]:
        paths = _paths(deletion, reading, catalog).values()
        is_detail = deletion.parts[0][0] not in catalog.tables[deletion.table].label
        return min(map(len, paths), default=float("inf")), is_detail

    return sorted(found, key=distance)


def reaches(deletion: Deletion, reading: Reading, catalog: Catalog) -> bool:
    return bool(_paths(deletion, reading, catalog))


def without(reading: Reading, gone: Sequence[Deletion], catalog: Catalog) -> Reading:
    ids = count(unused_id(reading), step=100)
    reached = [(deletion, _paths(deletion, reading, catalog)) for deletion in gone]

    def spare(entity: Entity) -> Entity:
        tests = tuple(
            Among((Thing(entity.id),), deletion.rows(paths[entity.table], next(ids)), negated=True)
            for deletion, paths in reached
            if entity.table in paths
        )
        return replace(entity, spared=AllOf(tests)) if tests else entity

    return rewrite(reading, each(Entity, spare))


def _paths(deletion: Deletion, reading: Reading, catalog: Catalog) -> dict[str, Path]:
    """The Reading's tables that lose rows. A customer who goes takes their invoices along."""
    tables = {entity.table for entity in find_all(reading, Entity)}
    if deletion.table in tables:
        return {deletion.table: ()}
    paths = (path for table in tables for path in catalog.paths(table, deletion.table)[:1])
    return {path[0].source: path for path in paths if all(step.forward for step in path)}


def _stored(values: Sequence[StoredValue]) -> Iterator[Deletion]:
    for value in values:
        yield Deletion(value.table, value.parts, value.match in (Match.PARTIAL, Match.CORRECTED))


def _typed(name: str, reading: Reading, catalog: Catalog) -> Iterator[Deletion]:
    """What no index holds: "invoice 12", "2014", and a name after its noun."""
    entities = {entity.id: catalog.tables[entity.table] for entity in find_all(reading, Entity)}
    if year := _YEAR.fullmatch(name):
        used = (entities[f.entity].columns.get(f.column) for f in find_all(reading, Field))
        dated = [column for column in used if column and column.kind in _TEMPORAL] or [
            column
            for table in entities.values()
            for column in table.columns.values()
            if column.kind in _TEMPORAL and column.noun in ("year", "date", f"{table.noun} date")
        ]
        for column in dated[:1]:
            value = year[1] if column.kind is Kind.DATE else int(year[1])
            yield Deletion(column.table, ((column.name, (value,)),))
    for table in catalog.tables.values():
        nouns = "|".join(map(re.escape, (table.noun, *table.synonyms)))
        if rest := re.fullmatch(rf"(?:the )?(?:{nouns}) #?(.+)", name, re.I):
            yield from _stored([v for v in catalog.values.find(rest[1]) if v.table == table.name])
            if re.fullmatch(r"[0-9]{1,18}", rest[1]) and len(table.key) == 1:
                yield Deletion(table.name, ((table.key[0], (int(rest[1]),)),))
