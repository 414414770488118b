"""Value-level provenance: the assignments behind an answer, fetched only on demand."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

import sqlalchemy as sa

from nlprov_core.catalog.model import Kind
from nlprov_core.provenance.outline import Outline, Variable
from nlprov_core.query.reading import Term, Value
from nlprov_core.query.to_sql import Scope
from nlprov_core.query.to_sql.dialects import Expression
from nlprov_core.sources.source import Source

Key = tuple[Value, ...]
Assignment = tuple[Hashable, ...]  # a Named or a stored value for each variable of an Outline


class Named(NamedTuple):
    """A thing: told apart by its key, and shown by its label."""

    key: Key
    label: Value


@dataclass(frozen=True, eq=False)
class Provenance:
    """The assignments of one Reading in which some terms have given values."""

    source: Source
    outline: Outline
    scope: Scope

    def narrowed(self, terms: Iterable[Term], keys: Iterable[Key]) -> Provenance:
        tests = (self.scope.equal_to(term, key) for term, key in zip(terms, keys, strict=True))
        return replace(self, scope=self.scope.where(*tests))

    def assignments(self, limit: int | None = None, by_time: bool = True) -> Iterator[Assignment]:
        """Streamed in the order of time, and then of keys."""
        variables = self.outline.variables
        columns = [self.cell_columns(variable) for variable in variables]
        times = [self.scope.value(v.term) for v in variables if by_time and self._is_time(v)]
        keys = [c for v in variables if v.is_thing for c in self.scope.columns(v.term)]
        query = self.scope.select(*(c.label(None) for cell in columns for c in cell))
        readers = [cell_reader(v, len(cell)) for v, cell in zip(variables, columns, strict=True)]
        for row in self.source.stream(query.order_by(*times, *keys).limit(limit)):
            cells = iter(row)
            yield tuple(read(cells) for read in readers)

    def cell_columns(self, variable: Variable) -> list[Expression]:
        columns = self.scope.columns(variable.term)
        return [*columns, self.label(variable)] if variable.is_thing else columns

    def label(self, variable: Variable) -> Expression:
        return _joined(self.scope.label(variable.entity.id), " ")

    def identifier(self, variable: Variable) -> Expression:
        """One expression that differs wherever the variable does, for counting."""
        return _joined(self.scope.columns(variable.term), "\x1f")

    def _is_time(self, variable: Variable) -> bool:
        column = self.scope.column_behind(variable.term)
        return column is not None and column.kind in (Kind.YEAR, Kind.DATE)


def cell_reader(variable: Variable, width: int) -> Callable[[Iterator[Any]], Hashable]:
    """Takes the values of `cell_columns` from a row."""

    def thing(cells: Iterator[Any]) -> Named | None:
        key, label = tuple(islice(cells, width - 1)), next(cells)
        return None if key.count(None) == len(key) else Named(key, label)

    def value(cells: Iterator[Any]) -> Hashable:
        found = next(cells)
        return found if isinstance(found, Hashable) else str(found)  # arrays and JSON

    return thing if variable.is_thing else value


def key_of(cell: Any, variable: Variable, outline: Outline) -> Key:
    """A cell in the form that `Provenance.narrowed` takes."""
    if isinstance(cell, Named):
        return cell.key
    return (None,) * len(outline.table(variable).key) if variable.is_thing else (cell,)


def _joined(columns: Sequence[Expression], separator: str) -> Expression:
    if len(columns) == 1:
        return columns[0]
    text: Expression = sa.func.coalesce(sa.cast(columns[0], sa.String), "")
    for column in columns[1:]:
        text = text.concat(separator).concat(sa.func.coalesce(sa.cast(column, sa.String), ""))
    return sa.case((sa.or_(*(column.is_not(None) for column in columns)), text))
