"""Summaries (the paper's section 5): counts and ranges, worked out by the database.

One query summarizes a whole page of answers, or a whole page of one answer's branches.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import sqlalchemy as sa

from nlprov_core.catalog import Catalog
from nlprov_core.errors import SetupError
from nlprov_core.provenance.evaluate import Key, Provenance, cell_reader
from nlprov_core.provenance.outline import Variable
from nlprov_core.query.reading import Field, Term, Value
from nlprov_core.query.to_sql.dialects import Expression, bound, highest, lowest
from nlprov_core.query.to_sql.terms import Terms

# Takes the different values of a variable, and gives words for them, or None for the default.
SummaryFunction: TypeAlias = Callable[[Sequence[Any]], str | None]
SummaryFunctions: TypeAlias = Mapping[str, SummaryFunction]  # by "table" or "table.column"
Identity = tuple[Key, ...]

_KEYS_A_QUERY = 100  # databases limit how deep a condition may be


@dataclass(frozen=True, slots=True)
class Synopsis:
    """Stands for the several values of one variable."""

    count: int  # of different keys or values, without NULL
    low: Value  # of the values, or of the things' labels
    high: Value
    missing: bool = False  # NULL is among them
    words: str | None = None  # from an owner's summary function


@dataclass(frozen=True, slots=True)
class Summary:
    support: int  # how many assignments it stands for
    cells: tuple[Hashable, ...]  # for each variable, its one value or a Synopsis
    unfilled: Mapping[int, int] = field(default_factory=dict)  # things with NULL in a variable

    def count(self, variable: Variable) -> int:
        """How many different keys or values a variable has, without NULL."""
        cell = self.cells[variable.index]
        return cell.count if isinstance(cell, Synopsis) else int(cell is not None)

    def varies(self, variable: Variable) -> bool:
        return isinstance(self.cells[variable.index], Synopsis)


def summarize(
    provenance: Provenance,
    by: Sequence[Term],
    identities: Sequence[Identity],
    functions: SummaryFunctions,
) -> list[Summary | None]:
    """A summary for each of these values of `by`; None where there is no assignment."""
    summaries: list[Summary | None] = []
    for start in range(0, len(identities), _KEYS_A_QUERY):
        chunk = identities[start : start + _KEYS_A_QUERY]
        found = _summarize_chunk(provenance, by, chunk, functions)
        summaries += (found.get(identities.index(identity, start) - start) for identity in chunk)
    return summaries


def branches(
    provenance: Provenance, by: Sequence[Variable], offset: int = 0, limit: int | None = None
) -> list[Identity]:
    """The values that some variables take together, those with the most assignments first."""
    columns = [provenance.scope.columns(variable.term) for variable in by]
    flat = [column for cell in columns for column in cell]
    query = provenance.scope.select(*(column.label(None) for column in flat)).group_by(*flat)
    query = query.order_by(sa.func.count().desc(), *flat).offset(offset or None).limit(limit)
    rows = map(iter, provenance.source.stream(query))
    return [tuple(tuple(next(row) for _ in cell) for cell in columns) for row in rows]


def matching(terms: Terms, by: Sequence[Term], identities: Sequence[Identity]) -> list[Expression]:
    """For each identity, the test that an assignment belongs to it."""
    return [
        sa.and_(sa.true(), *(terms.equal_to(t, key) for t, key in zip(by, identity, strict=True)))
        for identity in identities
    ]


def matching_any(terms: Terms, by: Sequence[Term], identities: Sequence[Identity]) -> Expression:
    """The test that an assignment belongs to one of them. A scan checks a list far faster."""
    columns = [column for term in by for column in terms.columns(term)]
    values = [value for identity in identities for key in identity for value in key]
    if len(columns) == 1 and None not in values:
        return columns[0].in_([bound(value) for value in values])
    return sa.or_(*matching(terms, by, identities))


def place_among(tests: Sequence[Expression]) -> Expression:
    """Which test holds. The database decides, because only it knows its collations."""
    return sa.case(*((test, place) for place, test in enumerate(tests)))


def check_functions(functions: SummaryFunctions, catalog: Catalog) -> None:
    known = set(catalog.tables)
    known.update(f"{t.name}.{column}" for t in catalog.tables.values() for column in t.columns)
    for name, function in functions.items():
        if name not in known:
            raise SetupError(
                f"A summary function is given for “{name}”, which this database does not have. "
                "Name a table, or a column as table.column."
            )
        if not callable(function):
            raise SetupError(f"The summary for “{name}” must be a function of a list of values.")


def _summarize_chunk(
    provenance: Provenance,
    by: Sequence[Term],
    identities: Sequence[Identity],
    functions: SummaryFunctions,
) -> dict[int, Summary]:
    tests = matching(provenance.scope, by, identities)
    provenance = replace(provenance, scope=provenance.scope.where(sa.or_(*tests)))
    scope, variables = provenance.scope, provenance.outline.variables
    place = place_among(tests)
    columns = [c for variable in variables for c in _synopsis_columns(provenance, variable)]
    query = scope.select(sa.func.min(place), sa.func.count(), *columns)
    query = query.group_by(*(column for term in by for column in scope.columns(term)))
    rows = (row for row in provenance.source.fetch(query) if row[1])
    widths = [len(scope.columns(v.term)) + v.is_thing for v in variables]
    summaries = {row[0]: _read(variables, widths, row[1], iter(row[2:])) for row in rows}
    for variable in variables:
        if function := functions.get(_function_name(variable)):
            _apply(function, provenance, variable, place, summaries)
    return summaries


def _synopsis_columns(provenance: Provenance, variable: Variable) -> Iterator[Expression]:
    scope = provenance.scope
    identifier = provenance.identifier(variable)
    compared = provenance.label(variable) if variable.is_thing else scope.value(variable.term)
    yield from (sa.func.count(identifier.distinct()), sa.func.count(identifier))
    yield from (lowest(compared), highest(compared))
    yield from map(lowest, provenance.cell_columns(variable))
    if variable.is_thing or variable.owner is None or not scope.nullable(variable.term):
        yield sa.literal_column("0")
    else:
        holder = provenance.identifier(provenance.outline.variables[variable.owner])
        yield sa.func.count(sa.case((compared.is_(None), holder)).distinct())


def _read(
    variables: Sequence[Variable], widths: Sequence[int], support: int, row: Iterator[Any]
) -> Summary:
    cells, unfilled = [], {}
    for variable, width in zip(variables, widths, strict=True):
        count, filled, low, high = next(row), next(row), next(row), next(row)
        cell = cell_reader(variable, width)(row)
        missing = filled < support
        cells.append(Synopsis(count, low, high, missing) if count + missing > 1 else cell)
        unfilled[variable.index] = next(row)
    return Summary(support, tuple(cells), unfilled)


def _function_name(variable: Variable) -> str:
    if isinstance(variable.term, Field):
        return f"{variable.entity.table}.{variable.term.column}"
    return variable.entity.table if variable.is_thing else ""


def _apply(
    function: SummaryFunction,
    provenance: Provenance,
    variable: Variable,
    place: Expression,
    summaries: dict[int, Summary],
) -> None:
    if not any(summary.varies(variable) for summary in summaries.values()):
        return
    columns = (column.label(None) for column in provenance.cell_columns(variable))
    values = defaultdict(list)
    for row in provenance.source.stream(provenance.scope.select(place, *columns).distinct()):
        if row[-1] is not None:
            values[row[0]].append(row[-1])
    for at, summary in summaries.items():
        cells = list(summary.cells)
        if isinstance(cell := cells[variable.index], Synopsis):
            cells[variable.index] = replace(cell, words=function(values[at]))
            summaries[at] = replace(summary, cells=tuple(cells))
