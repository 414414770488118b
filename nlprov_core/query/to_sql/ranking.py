"""One page of answers with the total, in one pass over the join.

Groups are formed by keys alone; labels are fetched afterwards, for the page only.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import sqlalchemy as sa

from nlprov_core.catalog import Catalog
from nlprov_core.query.reading import Reading, Term, Thing, Value
from nlprov_core.query.to_sql.answers import AnswerTable, Show, answer_table
from nlprov_core.query.to_sql.dialects import Expression, Query, bound
from nlprov_core.query.to_sql.late_join import joined_late
from nlprov_core.query.to_sql.naming import labelled
from nlprov_core.query.to_sql.scope import table_clause

Values = tuple[Value, ...]
_COLUMNS_AFTER_LABELS = 4  # support, rank, position and total


@dataclass(frozen=True, slots=True)
class RankedRow:
    identity: tuple[Values, ...]  # for each term of `Reading.identity`, as stored; Things by key
    labels: tuple[Values, ...]  # the same, but Things by label
    outputs: tuple[Values, ...]  # for each output; Things by label
    sorts: tuple[Values, ...]  # for each Sort, as it compares
    support: int  # how many assignments it has
    rank: int | None  # from 1, and shared by ties; None if the Reading has no order
    position: int  # among all the answers, from 0
    total: int  # of all the answers

    @property
    def values(self) -> Values:
        """The row that `answers_query` gives."""
        return tuple(value for output in self.outputs for value in output)


class Ranking:
    """Statements that fetch a Reading's answers, and `read` to make sense of their rows."""

    def __init__(self, reading: Reading, catalog: Catalog) -> None:
        self._reading = reading
        self._catalog = catalog
        late = joined_late(reading, catalog)
        self._is_late = late is not None
        table = late or answer_table(reading, catalog, Show.KEYS)
        if reading.order:
            table = table.ranked()
        elif reading.limit is not None:
            order = table.ordering()
            table = table.nested("top", finish=lambda q: q.order_by(*order).limit(reading.limit))
        self._table = table

    def page(self, offset: int = 0, limit: int | None = None) -> Query:
        """Some answers, in order. With no arguments, all of them."""
        return self._page(*self._table.counted(), offset, limit)

    def page_with_namesakes(self, limit: int, thing: Thing, most: int) -> Query:
        """The first answers, each with one more column that is the same for all.

        It lists, with commas, the keys of up to `most` answers that have a label of this page.
        The Reading has no order, limit or union, and `thing` has one key and one label column.
        """
        reading, table = self._reading, self._table
        at, name = reading.identity.index(thing), self._label(thing)[0]
        if self._is_late and thing.entity == reading.root.id:  # its row is at hand
            table = replace(table, extras=(table.identity[at][0].table.c[name],))
        table, total = table.counted()
        page = list(self._page(table, total, 0, limit).cte("nlprov_page").c)
        key = table.identity[at][0]
        label = table.extras[0] if table.extras else self._looked_up(thing, key, name)
        things = (term for term in reading.identity[at + 1 :] if isinstance(term, Thing))
        after = sum(len(self._label(term)) for term in things) + _COLUMNS_AFTER_LABELS
        on_page = sa.select(page[-after - 1]).correlate(None)
        found = table.select(key).where(label.in_(on_page)).limit(most).subquery("namesakes")
        keys = sa.select(sa.func.aggregate_strings(sa.cast(found.c[0], sa.String), ","))
        return sa.select(*page, keys.scalar_subquery()).order_by(page[-2])

    def one(self, identity: Sequence[Sequence[Value]]) -> Query:
        """The answer that has this `RankedRow.identity`, if there is one."""
        return self.some([dict(zip(self._reading.identity, identity, strict=True))])

    def some(self, choices: Sequence[Mapping[Term, Sequence[Value]]]) -> Query:
        """The answers, in order, whose identity has all the values of any one choice."""
        number = sa.func.row_number().over(order_by=self._table.ordering() or None)
        table = self._table.nested("numbered", number, sa.func.count().over())
        columns = dict(zip(self._reading.identity, table.identity, strict=True))

        def matches(choice: Mapping[Term, Sequence[Value]]) -> Expression:
            pairs = (pair for t in choice for pair in zip(columns[t], choice[t], strict=True))
            return sa.and_(sa.true(), *(column == bound(value) for column, value in pairs))

        found = table.where(sa.or_(sa.false(), *map(matches, choices)))
        return self._with_labels(found, table.extras[-2] - 1, total=table.extras[-1])

    def read(self, rows: Iterable[Sequence[Any]]) -> list[RankedRow]:
        return [self.read_row(row) for row in rows]

    def read_row(self, row: Sequence[Any]) -> RankedRow:
        reading, table = self._reading, self._table
        cells = iter(row)
        identity, outputs, sorts = (
            tuple(tuple(islice(cells, len(columns))) for columns in part)
            for part in (table.identity, table.outputs, table.sorts)
        )
        shown = {
            term: tuple(islice(cells, len(self._label(term))))
            if isinstance(term, Thing)
            else stored
            for term, stored in zip(reading.identity, identity, strict=True)
        }
        outputs = tuple(
            shown.get(t, found) for t, found in zip(reading.outputs, outputs, strict=True)
        )
        support, rank, position, total = cells
        labels = tuple(shown.values())
        return RankedRow(identity, labels, outputs, sorts, int(support), rank, position, total)

    def _page(self, table: AnswerTable, total: Expression, offset: int, limit: int | None) -> Query:
        page = table.nested(
            "page",
            total,
            finish=lambda query: (
                query.order_by(*table.ordering()).offset(offset or None).limit(limit)
            ),
        )
        position = sa.func.row_number().over(order_by=page.ordering() or None) + (offset - 1)
        return self._with_labels(page, position, total=page.extras[-1])

    def _looked_up(self, thing: Thing, key: Expression, name: str) -> Expression:
        described = self._catalog.tables[self._reading.entity(thing.entity).table]
        source = table_clause(described).alias("named")
        query = sa.select(source.c[name]).where(source.c[described.key[0]] == key)
        return query.correlate_except(source).limit(1).scalar_subquery()

    def _label(self, thing: Term) -> tuple[str, ...]:
        assert isinstance(thing, Thing)
        return self._catalog.tables[self._reading.entity(thing.entity).table].label

    def _with_labels(self, table: AnswerTable, position: Expression, total: Expression) -> Query:
        labels: list[Expression] = []
        joins = []
        for term, key in zip(self._reading.identity, table.identity, strict=True):
            if isinstance(term, Thing):
                described = self._catalog.tables[self._reading.entity(term.entity).table]
                source = table_clause(described).alias(f"label_{term.entity}")
                labels += (source.c[name] for name in described.label)
                same = (source.c[n] == part for n, part in zip(described.key, key, strict=True))
                joins.append((source, sa.and_(*same)))
        columns = [c for part in (*table.identity, *table.outputs, *table.sorts) for c in part]
        support = sa.literal_column("1") if table.support is None else table.support
        rank = table.extras[0] if self._reading.order else sa.null()
        query = table.select(*labelled([*columns, *labels, support, rank, position, total]))
        for source, on in joins:
            query = query.outerjoin(source, on)
        return query.order_by(*table.ordering())
