"""Things are keys, not names: find a detail that tells apart answers of one name."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Column, Table
from nlprov_core.provenance.evaluate import Key
from nlprov_core.provenance.summarize import matching_any
from nlprov_core.query.reading import Entity, Field, Link, Reading, Thing, Value
from nlprov_core.query.to_sql import Scope
from nlprov_core.query.to_sql.late_join import holds_numbers
from nlprov_core.sources.source import Source

MOST_NAMESAKES = 400  # beyond this, only keys tell them apart
_FEWEST_ROWS_WORTH_SPARING = 1000
_SHARING_A_CTE = ("sqlite", "postgresql")  # others may work out the answers once more
_CANDIDATES = 6
_LONGEST_DETAIL = 40


@dataclass(frozen=True, slots=True)
class Distinction:
    """With no `column`, only the key tells the thing apart."""

    column: Column | None = None
    value: Value = None


def ranking_finds_them(source: Source, catalog: Catalog, reading: Reading, thing: Thing) -> bool:
    """Whether to look among the answers while they are ranked, and so spare a scan of the table."""
    table = catalog.tables[reading.entity(thing.entity).table]
    return (
        source.dialect.name in _SHARING_A_CTE
        and table.row_count >= _FEWEST_ROWS_WORTH_SPARING
        and _may_have_namesakes(table)
        and len(table.key) == len(table.label) == 1
        and holds_numbers(table, table.key[0])
        and has_every_match(reading)
        and bool(reading.conditions and not reading.order)
    )


def has_every_match(reading: Reading) -> bool:
    """Otherwise a thing that is no answer still counts as a namesake."""
    return not (reading.union or reading.having) and reading.limit is None


def listed_keys(listed: str | None) -> list[Key] | None:
    """The last column of `Ranking.page_with_namesakes`; None if it cannot stand for them all."""
    parts = listed.split(",") if listed else []
    whole = len(parts) <= MOST_NAMESAKES and all(p.removeprefix("-").isdecimal() for p in parts)
    return [(int(part),) for part in parts] if whole else None


def distinctions(
    source: Source,
    catalog: Catalog,
    reading: Reading,
    thing: Thing,
    labels: dict[Key, Key],
    among: Sequence[Key] | None = None,
) -> dict[Key, Distinction]:
    """For each of these things (key: label) that shares its label with another answer.

    `among`, if it is known, holds only answers, and every answer that has one of these labels.
    """
    table = catalog.tables[reading.entity(thing.entity).table]
    labels = {key: label for key, label in labels.items() if any(label)}
    if not labels or not _may_have_namesakes(table):
        return {}
    scope, fields = _details(table, catalog)
    names = [Field(0, name) for name in table.label]
    wanted = [tuple((part,) for part in label) for label in dict.fromkeys(labels.values())]
    columns = (*scope.columns(Thing(0)), *scope.label(0), *map(scope.value, fields))
    if among:
        scope = scope.where(matching_any(scope, [Thing(0)], [(key,) for key in among]))
    query = scope.where(matching_any(scope, names, wanted)).select(*columns)
    rows = source.fetch(query.limit(MOST_NAMESAKES + 1))
    key_end, label_end = len(table.key), len(table.key) + len(table.label)
    counts = Counter(row[key_end:label_end] for row in rows)
    if len(rows) > MOST_NAMESAKES:
        return dict.fromkeys(labels, Distinction())
    rows = [row for row in rows if counts[row[key_end:label_end]] > 1]
    keys = [row[:key_end] for row in rows]
    answers = set(keys) if among else _answers_among(source, catalog, reading, thing, keys)
    groups: dict[Key, dict[Key, Key]] = defaultdict(dict)
    for row in rows:
        if row[:key_end] in answers:
            groups[row[key_end:label_end]][row[:key_end]] = row[label_end:]
    described = [scope.column_behind(field) for field in fields]
    return {
        key: _distinction(group[key], group.values(), described)
        for key, label in labels.items()
        if len(group := groups[label]) > 1 and key in group
    }


def _may_have_namesakes(table: Table) -> bool:
    return table.named and not any(table.columns[name].unique for name in table.label)


def _details(table: Table, catalog: Catalog) -> tuple[Scope, list[Field]]:
    """The names of what a row points to, and then its own values."""
    entities = [Entity(0, table.name)]
    fields: list[Field] = []
    for step in catalog.steps(table.name):
        target = catalog.tables[step.destination]
        if step.forward and target.named and target is not table and len(fields) < _CANDIDATES // 2:
            entities.append(Entity(len(entities), target.name, Link(0, step.pairs, optional=True)))
            fields.append(Field(len(entities) - 1, target.label[-1]))
    own = (c.name for c in table.columns.values() if not c.identifier and c.name not in table.label)
    fields += (Field(0, name) for name in own)
    reading = Reading(tuple(entities), (Thing(0),), sql_semantics=True)
    return Scope(reading, catalog), fields[:_CANDIDATES]


def _answers_among(
    source: Source, catalog: Catalog, reading: Reading, thing: Thing, keys: list[Key]
) -> Collection[Key]:
    if not keys or reading.union:
        return set(keys)
    scope = Scope(replace(reading, order=()), catalog)
    scope = scope.where(matching_any(scope, [thing], [(key,) for key in keys]))
    return set(source.fetch(scope.select(*scope.columns(thing)).distinct()))


def _distinction(own: Key, group: Collection[Key], columns: Sequence[Column | None]) -> Distinction:
    for at, (value, column) in enumerate(zip(own, columns, strict=True)):
        fits = value not in (None, "") and len(str(value)) <= _LONGEST_DETAIL
        if fits and "://" not in str(value) and sum(row[at] == value for row in group) == 1:
            return Distinction(column, value)
    return Distinction()
