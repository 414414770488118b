"""The rows that a case's own SQL gives, and whether other rows say the same."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, product
from typing import TypeAlias

import sqlalchemy as sa
from sqlglot import exp

from bot.errors import StartupError
from bot.evaluation.cases import Case
from nlprov_core.errors import QueryFailed, QueryTimeout
from nlprov_core.sources import Source

Row: TypeAlias = tuple[str | None, ...]

_MIDNIGHT = re.compile(r"[T ]00:00:00$")
_SQLGLOT_NAMES = {"postgresql": "postgres", "mariadb": "mysql"}


@dataclass(frozen=True, slots=True)
class Expected:
    rows: list[Row]
    # If the SQL sorts: each row's place. Ties share one, and stay in past a LIMIT.
    places: dict[Row, int] | None

    def is_met_by(self, answers: Iterable[Sequence[object]]) -> bool:
        """Repeated rows and the order of columns and of ties make no difference."""
        rows = _comparable(answers)
        if not rows or not self.rows:
            return rows == self.rows
        return any(self._is_same(arranged) for arranged in self._arrangements(rows))

    def _is_same(self, rows: list[Row]) -> bool:
        if self.places is None:
            return set(rows) == set(self.rows)
        if rows == self.rows:
            return True
        places = [self.places.get(row, -1) for row in rows]
        is_whole = set(rows) == self.places.keys() or len(rows) == len(self.rows)
        return is_whole and places == sorted(self.places.values())[: len(rows)]

    def _arrangements(self, rows: list[Row]) -> Iterator[list[Row]]:
        """`rows` in each order of columns that puts only expected values in every column."""
        wanted = [set(column) for column in zip(*self.rows, *(self.places or ()), strict=True)]
        given = list(zip(*rows, strict=True))
        if len(given) != len(wanted):
            return
        distinct = list(dict.fromkeys(given))
        fitting = [[column for column in distinct if set(column) <= values] for values in wanted]
        for columns in product(*fitting):
            if set(columns) == set(distinct):
                yield list(zip(*columns, strict=True))


def dialect_of(source: Source) -> str:
    return _SQLGLOT_NAMES.get(source.dialect.name, source.dialect.name)


def expected_of(case: Case, source: Source) -> Expected | None:
    """Runs the SQL as it was written, so that nothing under test has a say in what is right."""
    if case.sql is None or case.query is None:
        return None
    try:
        rows = _comparable(source.stream(_as_written(case.sql)))
    except (QueryFailed, QueryTimeout) as error:
        raise StartupError(f"{case.place}: its SQL does not run. {error}") from None
    if not case.query.args.get("order"):
        return Expected(rows, None)
    with suppress(QueryFailed, QueryTimeout, ValueError):
        return Expected(rows, _places(case.query, source))
    return Expected(rows, {row: place for place, row in enumerate(rows)})


def _places(query: exp.Query, source: Source) -> dict[Row, int]:
    """Raises ValueError where ties cannot be found by selecting the sort keys too."""
    if not isinstance(query, exp.Select) or query.args.get("offset"):
        raise ValueError
    limit = query.args.get("limit")
    most = int(limit.text("expression")) if limit else None
    keys = [_sort_key(term.this, query) for term in query.args["order"].expressions]
    keyed = query.select(*keys)
    keyed.set("limit", None)
    rows = source.stream(_as_written(keyed.sql(dialect_of(source))))
    places: dict[Row, int] = {}
    seen = 0
    for _, tied in groupby(rows, key=lambda row: row[-len(keys) :]):
        if most is not None and seen >= most:
            break
        values = [row[: -len(keys)] for row in tied]
        for row in _comparable(values):
            places.setdefault(row, seen)
        seen += len(values)
    return places


def _sort_key(term: exp.Expr, query: exp.Select) -> exp.Expr:
    """ORDER BY may give an output's number or alias, which a SELECT list cannot use."""
    if term.is_int:
        if query.is_star:
            raise ValueError
        return query.selects[int(term.name) - 1].unalias().copy()
    aliased = {each.alias.lower(): each.unalias() for each in query.selects if each.alias}
    is_bare = isinstance(term, exp.Column) and not term.table
    return (aliased.get(term.name.lower(), term) if is_bare else term).copy()


def _as_written(sql: str) -> sa.TextClause:
    return sa.text(sql.replace(":", r"\:"))


def _comparable(rows: Iterable[Sequence[object]]) -> list[Row]:
    return list(dict.fromkeys(tuple(map(_spelling, row)) for row in rows))


def _spelling(value: object) -> str | None:
    """
    >>> [_spelling(v) for v in (3, 3.0, "3", 0.1 + 0.2, "2020-01-02 00:00:00", 12345678901)]
    ['3', '3', '3', '0.3', '2020-01-02', '12345678901']
    """
    if value is None:
        return None
    text = _MIDNIGHT.sub("", str(value).strip())
    with suppress(ValueError):
        return str(int(text))
    with suppress(ValueError):
        rounded = float(text) if float(text).is_integer() else float(f"{float(text):.9g}")
        return str(int(rounded) if rounded.is_integer() else rounded)
    return text
