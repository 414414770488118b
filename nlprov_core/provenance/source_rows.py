"""Tuple-level provenance: the rows of each table that an answer rests on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import sqlalchemy as sa

from nlprov_core.catalog.model import Table
from nlprov_core.provenance.evaluate import Key
from nlprov_core.provenance.grounds import Ground
from nlprov_core.query.reading import Field, Link, Reading
from nlprov_core.query.to_sql import Scope
from nlprov_core.query.walk import find_all
from nlprov_core.sources.source import Source


@dataclass(frozen=True, eq=False)
class TableRows:
    """One table's rows, each once however many assignments or entities use it."""

    source: Source
    table: Table
    columns: tuple[str, ...]  # the key, the label, and those that the question reads or joins on
    rows: sa.Subquery

    def count(self) -> int:
        return int(self.source.fetch(sa.select(sa.func.count()).select_from(self.rows))[0][0])

    def page(self, offset: int, limit: int) -> list[Key]:
        query = sa.select(self.rows).order_by(*list(self.rows.c)[: len(self.table.key)])
        return self.source.fetch(query.offset(offset or None).limit(limit))


def source_tables(source: Source, grounds: Iterable[Ground]) -> list[TableRows]:
    """In the order of the joins."""
    uses: dict[str, list[tuple[Scope, int]]] = defaultdict(list)
    for ground in grounds:
        for each in ground.supporting():
            scope = each.provenance.scope
            for entity in scope.reading.entities:
                uses[entity.table].append((scope, entity.id))
    return [_table_rows(source, places) for places in uses.values()]


def _table_rows(source: Source, uses: list[tuple[Scope, int]]) -> TableRows:
    table = uses[0][0].table(uses[0][1])
    read = {name for scope, entity in uses for name in _columns_read(scope.reading, entity)}
    names = (*table.key, *table.label, *(name for name in table.columns if name in read))
    columns = tuple(dict.fromkeys(names))
    selects = []
    for scope, entity in uses:
        cells = [scope.column(entity, name) for name in columns]
        present = sa.or_(*(cell.is_not(None) for cell in cells))  # a left join may find no row
        labels = (cell.label(f"column_{at}") for at, cell in enumerate(cells))
        selects.append(scope.select(*labels).where(present))
    rows = sa.union(*selects) if len(selects) > 1 else selects[0].distinct()
    return TableRows(source, table, columns, rows.subquery("source_rows"))


def _columns_read(reading: Reading, entity: int) -> set[str]:
    names = {field.column for field in find_all(reading, Field) if field.entity == entity}
    if own := reading.entity(entity).link:
        names.update(below for _, below in own.pairs)
    links = (link for link in find_all(reading.entities, Link) if link.parent == entity)
    return names | {above for link in links for above, _ in link.pairs}
