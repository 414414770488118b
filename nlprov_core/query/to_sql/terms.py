"""The SQL of terms and conditions, over whatever supplies the entities' columns."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

import sqlalchemy as sa

from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Column, Kind, Table
from nlprov_core.query.dependencies import optional_entities
from nlprov_core.query.reading import (
    Aggregate,
    AllOf,
    Among,
    AnyOf,
    Comparison,
    Condition,
    Constant,
    Field,
    Formula,
    Function,
    Lookup,
    Reading,
    Term,
    Thing,
    Value,
)
from nlprov_core.query.to_sql.comparisons import compare
from nlprov_core.query.to_sql.dates import as_iso
from nlprov_core.query.to_sql.dialects import Expression, bound, text_as_number
from nlprov_core.query.to_sql.operators import apply

_PICKS_A_VALUE = (Function.MINIMUM, Function.MAXIMUM, Function.ANY)


class Terms(ABC):
    def __init__(self, reading: Reading, catalog: Catalog, outer: Terms | None) -> None:
        self.reading = reading
        self.catalog = catalog
        self.outer = outer  # the enclosing query, if this one names its entities
        self.exact = reading.sql_semantics
        self._tables = {entity.id: catalog.tables[entity.table] for entity in reading.entities}
        self._optional = optional_entities(reading)

    @abstractmethod
    def column(self, entity_id: int, name: str) -> Expression:
        """A column as stored."""

    @abstractmethod
    def aggregate(self, measure: Aggregate) -> Expression: ...

    @abstractmethod
    def names_taken(self) -> frozenset[str]:
        """The table names that a query inside this one must not hide."""

    def table(self, entity_id: int) -> Table:
        if entity_id not in self._tables and self.outer:
            return self.outer.table(entity_id)
        return self._tables[entity_id]

    def label(self, entity_id: int) -> list[Expression]:
        return [self.column(entity_id, name) for name in self.table(entity_id).label]

    def columns(self, term: Term) -> list[Expression]:
        """A term as stored. A Thing gives its key."""
        match term:
            case Thing():
                return [self.column(term.entity, name) for name in self.table(term.entity).key]
            case Field():
                return [self.column(term.entity, term.column)]
            case _:
                return [self.value(term)]

    def values(self, term: Term) -> list[Expression]:
        """A term as it compares. A Thing gives its key."""
        return self.columns(term) if isinstance(term, Thing) else [self.value(term)]

    def value(self, term: Term) -> Expression:
        """A term as it compares and adds up: numbers are numbers, and dates are ISO text."""
        match term:
            case Thing():
                return self.columns(term)[0]
            case Field():
                return self._real_value(term)
            case Constant():
                # Not sa.null(), which would turn "= NULL" into "IS NULL".
                return sa.literal_column("NULL") if term.value is None else bound(term.value)
            case Aggregate():
                return self.aggregate(term)
            case Formula():
                operands = [self.value(operand) for operand in term.operands]
                return apply(term.operator, operands, sql_semantics=self.exact)
            case Lookup():
                from nlprov_core.query.to_sql.subqueries import look_up  # Readings nest

                return look_up(self, term)

    def condition(self, condition: Condition) -> Expression:
        match condition:
            case AllOf():
                return sa.and_(sa.true(), *map(self.condition, condition.conditions))
            case AnyOf():
                return sa.or_(sa.false(), *map(self.condition, condition.conditions))
            case Comparison():
                return compare(self, condition)
            case Among():
                from nlprov_core.query.to_sql.subqueries import among  # Readings nest

                return among(self, condition)

    def equal_to(self, term: Term, stored: Sequence[Value]) -> Expression:
        """Whether `columns(term)` hold these values. Here NULL equals NULL."""
        pairs = zip(self.columns(term), stored, strict=True)
        return sa.and_(*(column == bound(value) for column, value in pairs))

    def column_behind(self, term: Term) -> Column | None:
        """The column that a term's value is taken from, if there is one."""
        if isinstance(term, Aggregate) and term.term and term.function in _PICKS_A_VALUE:
            return self.column_behind(term.term)
        if isinstance(term, Field):
            return self.table(term.entity).columns.get(term.column)
        return None

    def nullable(self, term: Term) -> bool:
        match term:
            case Thing() | Field() if term.entity not in self._tables and self.outer:
                return self.outer.nullable(term)
            case Thing():
                return term.entity in self._optional
            case Field():
                column = self.column_behind(term)
                converted = column is not None and (column.stored_as_text or column.date_format)
                return term.entity in self._optional or bool(
                    column and (column.has_nulls or converted)
                )
            case Constant():
                return term.value is None
            case Aggregate(function=Function.COUNT):
                return False
            case Aggregate() if term.term and self.reading.identity:
                return self.nullable(term.term)
            case _:
                return True

    def _real_value(self, field: Field) -> Expression:
        stored = self.column(field.entity, field.column)
        column = self.column_behind(field)
        if self.exact or column is None:
            return stored
        if column.stored_as_text and column.kind in (Kind.NUMBER, Kind.YEAR):
            bare = sa.func.replace(stored, column.symbol, "") if column.symbol else stored
            return text_as_number(bare)
        if column.kind is Kind.DATE and column.date_format:
            return as_iso(stored, column.date_format)
        if column.kind is Kind.DATE and column.blanks:
            return sa.case((stored.not_in(column.blanks), stored))
        return stored
