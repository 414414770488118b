"""The second step of a Reading: assignments split into groups, and the measures of each."""

from __future__ import annotations

from collections.abc import Iterable

import sqlalchemy as sa

from nlprov_core.query.dependencies import Cell
from nlprov_core.query.reading import Aggregate, Field, Function, Term, Thing, entities_in, parts_of
from nlprov_core.query.to_sql.dialects import Expression, Query, any_value, unindexed
from nlprov_core.query.to_sql.naming import labelled
from nlprov_core.query.to_sql.scope import Scope
from nlprov_core.query.to_sql.terms import Terms
from nlprov_core.query.walk import free_terms

_FELT_BY_REPEATS = (Function.COUNT, Function.SUM, Function.AVERAGE)


class Groups(Terms):
    """One row for each value of `by`. `terms` lists all else that will be asked of it.

    Where a join repeats the rows that a measure adds up, the assignments are numbered in a
    subquery, and only the first of each measured row counts.
    """

    def __init__(self, scope: Scope, by: Iterable[Term], terms: Iterable[Term] = ()) -> None:
        super().__init__(scope.reading, scope.catalog, scope.outer)
        self._scope = scope
        self.by = tuple(dict.fromkeys(by))
        terms = (*self.by, *terms)
        measures = [p for term in terms for p in parts_of(term) if isinstance(p, Aggregate)]
        # Whether each group is one assignment, so that there is nothing to group.
        self.trivial = bool(self.by) and not measures and scope.dependencies.decide_row(self.by)
        # Enough of `by` to tell groups apart. A constant must not cost a measure its empty group.
        self.keys = scope.dependencies.essential(
            t for t in self.by if free_terms(t) or not measures
        )
        self._cells: dict[Cell, Expression] = {}
        self._firsts: dict[frozenset[int], Expression] = {}
        self._numbered: sa.Subquery | None = None
        if repeated := dict.fromkeys(entities_in(m) for m in measures if self._is_repeated(m)):
            self._number_rows(terms, list(repeated))

    def select(self, *columns: Expression, filter_first: bool = False) -> Query:
        """Select from the groups. Columns of a Thing in `by` go through `of_group` first."""
        if self._numbered is None:
            query = self._scope.select(*columns)
        else:
            query = sa.select(*columns).select_from(self._numbered)
        if self.trivial:
            return query
        keys = [column for term in self.keys for column in self.columns(term)]
        grouped = {entity for term in self.keys for entity in entities_in(term)}
        if filter_first and any(entities_in(c) - grouped for c in self.reading.conditions):
            return query.group_by(*map(unindexed, keys))
        return query.group_by(*keys)

    @property
    def support(self) -> Expression:
        """The number of assignments in a group."""
        return sa.literal_column("1") if self.trivial else sa.func.count()

    def of_group(self, value: Expression) -> Expression:
        """An expression that `by` decides, in a form that may be selected beside the groups."""
        grouped = (column for term in self.keys for column in self.columns(term))
        return value if self.trivial or any(value is c for c in grouped) else any_value(value)

    def column(self, entity_id: int, name: str) -> Expression:
        found = self._cells.get((entity_id, name))
        return self._scope.column(entity_id, name) if found is None else found

    def names_taken(self) -> frozenset[str]:
        return self._scope.names_taken() | {"joined"}

    def aggregate(self, measure: Aggregate) -> Expression:
        term = measure.term
        if term is None:
            return sa.func.count()
        if measure.function is Function.ANY:
            return any_value(self.columns(term)[0])
        value = self.value(term)
        function = getattr(sa.func, measure.function.value)
        if self._is_repeated(measure):
            value = sa.case((self._firsts[entities_in(measure)] == 1, value))
        elif isinstance(term, Thing) and measure.function is Function.COUNT:
            if self._repeats(measure):
                value = value.distinct()
            elif not self.nullable(term):
                return sa.func.count()
        elif measure.distinct:
            value = value.distinct()
        result: Expression = function(value)
        return result

    def _repeats(self, measure: Aggregate) -> bool:
        """Whether a group may hold a measured row more than once."""
        measured = map(Thing, entities_in(measure))
        return not self._scope.dependencies.decide_row((*self.by, *measured))

    def _is_repeated(self, measure: Aggregate) -> bool:
        """Whether it does, and neither SQL's meaning nor DISTINCT settles the matter."""
        if measure.function not in _FELT_BY_REPEATS or not entities_in(measure):
            return False
        if isinstance(measure.term, Thing):
            return len(self.table(measure.term.entity).key) > 1 and self._repeats(measure)
        return not self.exact and not measure.distinct and self._repeats(measure)

    def _number_rows(self, terms: tuple[Term, ...], measured: list[frozenset[int]]) -> None:
        scope = self._scope
        needed: dict[Cell, Expression] = {}
        for part in free_terms(terms):
            table = self.table(part.entity)
            for name in (part.column,) if isinstance(part, Field) else (*table.key, *table.label):
                needed[part.entity, name] = scope.column(part.entity, name)
        counters = [
            sa.func.row_number().over(
                partition_by=[c for t in (*self.by, *map(Thing, ids)) for c in scope.columns(t)]
            )
            for ids in map(sorted, measured)
        ]
        self._numbered = scope.select(*labelled([*needed.values(), *counters])).subquery("joined")
        columns = list(self._numbered.c)
        self._cells = dict(zip(needed, columns, strict=False))
        self._firsts = dict(zip(measured, columns[len(needed) :], strict=True))
