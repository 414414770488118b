"""Questions that a schema suggests. The Engine keeps those that it understands and can answer."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Kind, Table
from nlprov_core.english.forms import conjugate, plural

_LONGEST_VALUE = 30
_FEW_VALUES = 50


def candidates(catalog: Catalog) -> Iterator[str]:
    """One of each kind in turn, about the best connected tables first."""
    tables = [
        table
        for table in catalog.tables.values()
        if table.row_count and not (table.is_link or table.is_aside)
    ]
    tables.sort(key=lambda table: (not table.named, -len(catalog.steps(table.name))))
    kinds = (_by_verb(catalog), _by_link(tables, catalog), _rankings(tables, catalog))
    kinds += (_by_value(tables, catalog), _extremes(tables), _counts(tables))  # type: ignore[assignment]
    return (question for turn in zip_longest(*kinds) for question in turn if question)


def _by_verb(catalog: Catalog) -> Iterator[str]:
    seen = set()
    for verb in catalog.verbs:
        ends = (catalog.tables[verb.path[0].source], catalog.tables[verb.path[-1].destination])
        if ends not in seen and not verb.preposition:
            seen.add(ends)
            said = conjugate(verb.verb, "VBD") if ends[1].titled else verb.verb
            question = (
                f"{plural(ends[0].noun)} who" if ends[0].person else f"{plural(ends[0].noun)} that"
            )
            question += f" {said} {plural(ends[1].noun)}"
            for step in catalog.steps(ends[1].name):
                place = catalog.tables[step.destination]
                if step.forward and place is not ends[0] and (name := _a_name(place, catalog)):
                    yield f"{question} in {name}"
                    break


def _by_link(tables: list[Table], catalog: Catalog) -> Iterator[str]:
    for table in tables:
        by_size = sorted(
            catalog.steps(table.name), key=lambda s: -catalog.tables[s.destination].row_count
        )
        for step in by_size:
            owner = catalog.tables[step.destination]
            if step.forward and not step.key.role and (name := _a_name(owner, catalog)):
                yield f"{plural(table.noun)} of {name}"
                break


def _rankings(tables: list[Table], catalog: Catalog) -> Iterator[str]:
    for table in tables:
        for step in catalog.steps(table.name):
            owned = catalog.tables[step.destination]
            if table.named and not (step.forward or owned.is_link or owned is table):
                yield f"which {table.noun} has the most {plural(owned.noun)}?"
                break


def _by_value(tables: list[Table], catalog: Catalog) -> Iterator[str]:
    for table in tables:
        for column in table.columns.values():
            few = 1 < column.distinct_count <= min(_FEW_VALUES, table.row_count // 2)
            if column.kind is Kind.TEXT and few and not column.identifier:
                yield f"how many {plural(table.noun)} per {column.noun}?"
                break


def _extremes(tables: list[Table]) -> Iterator[str]:
    for table in tables:
        for column in table.columns.values():
            if column.kind is Kind.NUMBER and not column.identifier and column.distinct_count > 1:
                yield f"top 3 {plural(table.noun)} by {column.noun}"
                break


def _counts(tables: list[Table]) -> Iterator[str]:
    return (f"how many {plural(table.noun)} are there?" for table in tables)


def _a_name(table: Table, catalog: Catalog) -> str | None:
    if not table.named or len(table.label) > 1:
        return None
    names = map(str, catalog.values.examples(table.name, table.label[0], 5))
    return next((n for n in names if len(n) <= _LONGEST_VALUE and n.isprintable()), None)
