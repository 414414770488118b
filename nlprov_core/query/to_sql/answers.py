"""The third step of a Reading: its answers, merged over branches, ordered and cut."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto

import sqlalchemy as sa

from nlprov_core.catalog import Catalog
from nlprov_core.query.branches import branches_of, counterpart
from nlprov_core.query.reading import Reading, Sort, Term, Thing, is_measure
from nlprov_core.query.to_sql.dialects import Expression, Query
from nlprov_core.query.to_sql.groups import Groups
from nlprov_core.query.to_sql.naming import labelled, named
from nlprov_core.query.to_sql.scope import Scope
from nlprov_core.query.to_sql.terms import Terms
from nlprov_core.query.walk import terms_tested

Columns = tuple[Expression, ...]


class Show(Enum):
    """The form that the outputs take."""

    LABELS = auto()  # as stored, and Things by their labels
    KEYS = auto()  # as stored, and Things by their keys
    VALUES = auto()  # as they compare, and Things by their keys


@dataclass(frozen=True)
class AnswerTable:
    """A query with one row an answer, whose columns are yet to be chosen."""

    reading: Reading
    select: Callable[..., Query]
    identity: tuple[Columns, ...]  # for each term of `reading.identity`
    outputs: tuple[Columns, ...]
    sorts: tuple[Columns, ...]
    support: Expression | None  # None where every answer has one assignment
    keys: Columns  # enough of `identity` to tell answers apart
    nullable: frozenset[Term]
    extras: Columns = ()  # what `nested` added

    @property
    def output_columns(self) -> list[Expression]:
        return _flat(self.outputs)

    def sorting(self) -> list[Expression]:
        """The order that the question asks for. Answers equal under it tie."""
        order: list[Expression] = []
        for sort, columns in zip(self.reading.order, self.sorts, strict=True):
            for column in columns:
                if (nulls_last := self._nulls_last(sort)) is not None:
                    order.append(column.is_(None) if nulls_last else column.is_not(None))
                order.append(column.desc() if sort.descending else column)
        return order

    def ordering(self) -> list[Expression]:
        """The one order of the answers: as asked or else by support, and then by key."""
        reading = self.reading
        order = self.sorting()
        if not reading.identity:
            return order
        if not order and not (reading.sql_semantics and reading.limit is not None):
            if len(reading.outputs) == 1 and reading.outputs[0] in self.nullable:
                order.append(self.outputs[0][0].is_(None))
            if self.support is not None:
                order.append(self.support.desc())
        sorted_by = _flat(self.sorts)
        return order + [key for key in self.keys if not any(key is c for c in sorted_by)]

    def where(self, *tests: Expression) -> AnswerTable:
        """Fewer answers. Only for a table that `nested` returned."""
        return replace(self, select=lambda *columns: self.select(*columns).where(*tests))

    def nested(
        self, name: str, *extras: Expression, finish: Callable[[Query], Query] | None = None
    ) -> AnswerTable:
        """The same answers read from a subquery, which also computes `extras`."""
        inner = list({id(column): column for column in (*self._columns(), *extras)}.values())
        query = self.select(*labelled(inner))
        return self._reading_from(
            (finish(query) if finish else query).subquery(name), inner, extras
        )

    def counted(self) -> tuple[AnswerTable, Expression]:
        """The same answers, worked out once, and their number. A window count is slower."""
        if self.reading.union:  # SQLite would store every branch in the first one's types
            return self, sa.func.count().over()
        inner = list({id(column): column for column in self._columns()}.values())
        source = self.select(*labelled(inner)).cte("nlprov_answers")
        total = sa.select(sa.func.count()).select_from(source).correlate(None).scalar_subquery()
        return self._reading_from(source, inner), total

    def ranked(self) -> AnswerTable:
        """The answers within the limit, ties included. Each one's rank is the last extra."""
        table = self.nested("ranked", sa.func.rank().over(order_by=self.sorting()))
        limit = self.reading.limit
        if limit is None:
            return table
        tests = [table.extras[-1] <= limit]
        if not self.reading.sql_semantics and self.reading.order[0].term in self.nullable:
            tests.append(table.sorts[0][0].is_not(None))
        return table.where(*tests)

    def _nulls_last(self, sort: Sort) -> bool | None:
        if sort.term not in self.nullable:
            return None
        return sort.nulls_last if self.reading.sql_semantics else True

    def _columns(self) -> list[Expression]:
        support = () if self.support is None else (self.support,)
        return _flat((*self.outputs, *self.identity, *self.sorts, support, self.extras))

    def _reading_from(
        self, source: sa.Subquery | sa.CTE, inner: list[Expression], extras: Columns = ()
    ) -> AnswerTable:
        outer = dict(zip(map(id, inner), source.c, strict=True))

        def moved(columns: Columns) -> Columns:
            return tuple(outer[id(column)] for column in columns)

        return replace(
            self,
            select=lambda *columns: sa.select(*columns).select_from(source),
            identity=tuple(map(moved, self.identity)),
            outputs=tuple(map(moved, self.outputs)),
            sorts=tuple(map(moved, self.sorts)),
            support=None if self.support is None else outer[id(self.support)],
            keys=moved(self.keys),
            extras=moved((*self.extras, *extras)),
        )


def answers_query(reading: Reading, catalog: Catalog) -> Query:
    """Exactly the output rows, one for each answer, in order."""
    table = answer_table(reading, catalog, Show.LABELS)
    if reading.order and reading.limit is not None:
        table = table.ranked()
    query = table.select(*named(table.output_columns)).order_by(*table.ordering())
    return query if reading.order else query.limit(reading.limit)


def answer_table(
    reading: Reading, catalog: Catalog, show: Show, outer: Terms | None = None
) -> AnswerTable:
    """All the answers, before `order` and `limit`."""
    tables = [
        _branch_table(reading, branch, Scope(branch, catalog, outer), show)
        for branch in branches_of(reading)
    ]
    return _merged(tables) if reading.union else tables[0]


def _branch_table(main: Reading, branch: Reading, scope: Scope, show: Show) -> AnswerTable:
    identity = [counterpart(term, main, branch) for term in main.identity] if main.union else None
    by = tuple(identity or branch.identity)
    sorted_by = [sort.term for sort in branch.order]
    groups = Groups(scope, by, (*branch.outputs, *sorted_by, *terms_tested(branch.having)))
    having = [groups.condition(condition) for condition in branch.having]
    made: dict[tuple[Term, Show], Columns] = {}
    wrapped: dict[int, tuple[Expression, Expression]] = {}

    def columns(term: Term, form: Show) -> Columns:
        """The same objects each time, so that a subquery selects each of them once."""
        if is_measure(term):
            return made.setdefault((term, Show.VALUES), (groups.value(term),))
        if (term, form) not in made:
            if isinstance(term, Thing) and form is Show.LABELS:
                found = groups.label(term.entity)
            else:
                found = groups.values(term) if form is Show.VALUES else groups.columns(term)
            made[term, form] = tuple(
                wrapped.setdefault(id(c), (c, groups.of_group(c)))[1] for c in found
            )
        return made[term, form]

    def select(*chosen: Expression) -> Query:
        query = groups.select(*chosen, filter_first=show is Show.KEYS)
        return query.where(*having) if groups.trivial else query.having(*having)

    own = (*branch.outputs, *sorted_by)
    asked = (*main.outputs, *(sort.term for sort in main.order))
    return AnswerTable(
        reading=main,
        select=select,
        identity=tuple(columns(term, Show.KEYS) for term in by),
        outputs=tuple(columns(term, show) for term in branch.outputs),
        sorts=tuple(
            columns(term, Show.LABELS if isinstance(term, Thing) else Show.VALUES)
            for term in sorted_by
        ),
        support=None if groups.trivial else groups.support,
        keys=tuple(_flat(columns(term, Show.KEYS) for term in groups.keys)),
        nullable=frozenset(a for a, b in zip(asked, own, strict=True) if groups.nullable(b)),
    )


def _merged(tables: list[AnswerTable]) -> AnswerTable:
    first = tables[0]
    selects = []
    for table in tables:
        support = sa.literal_column("1") if table.support is None else table.support
        columns = _flat((*table.outputs, *table.identity, *table.sorts))
        selects.append(table.select(*labelled([*columns, support])))
    source = sa.union_all(*selects).subquery("branches")
    *shared, supports = source.c
    remaining = iter(shared)
    outputs, identity, sorts = (
        tuple(tuple(next(remaining) for _ in columns) for columns in part)
        for part in (first.outputs, first.identity, first.sorts)
    )
    return replace(
        first,
        select=lambda *columns: sa.select(*columns).select_from(source).group_by(*shared),
        identity=identity,
        outputs=outputs,
        sorts=sorts,
        support=sa.func.sum(supports),
        keys=tuple(_flat(identity)),
        nullable=frozenset().union(*(table.nullable for table in tables)),
    )


def _flat(groups: Iterable[Columns]) -> list[Expression]:
    return [column for columns in groups for column in columns]
