"""What a Reading shows, tests and sorts, as a set that ignores how its SQL is written."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from nlprov_core.catalog import Catalog
from nlprov_core.query.reading import (
    Aggregate,
    Among,
    Comparison,
    Field,
    Formula,
    Function,
    Lookup,
    Operator,
    Reading,
    Term,
    Thing,
    leaves_of,
)
from nlprov_core.understanding.meaning import Act, Job, Phrase

Atom: TypeAlias = tuple[object, ...]
Signature: TypeAlias = frozenset[Atom]
_EXTREMES = (Function.MINIMUM, Function.MAXIMUM)
_ROLES = {Job.SHOW: "out", Job.TEST: "test", Job.BEST: "sort", Job.SORT: "sort"}
HIT, MISS = 1.5, -4.0


def similarity(one: Signature, other: Signature) -> float:
    return 2 * len(one & other) / (len(one) + len(other))


class Signer:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._targets = {
            (key.table, column): (key.target, target)
            for key in catalog.foreign_keys
            for column, target in zip(key.columns, key.target_columns, strict=True)
        }

    def sign(self, reading: Reading) -> Signature:
        return frozenset(self._atoms(reading, {}, outermost=True))

    def bonus(self, phrase: Phrase, known: Signature) -> float:
        """How well a phrase agrees with the known Reading."""
        return sum(self._bonus(use.act, known) for use in phrase.uses)

    def _bonus(self, act: Act, known: Signature) -> float:
        if act.job is Job.NAME and act.ref:
            return 0.0 if ("table", act.ref.table) in known else MISS
        if act.job is Job.LIMIT:
            return HIT if ("limit", act.limit) in known else MISS
        if act.job not in _ROLES:
            return 0.0
        if act.function is Function.COUNT:
            atom: Atom = ("count",)
        else:
            assert act.ref is not None
            column = act.ref.column or self._catalog.tables[act.ref.table].label[0]
            atom = (act.function, self._origin(act.ref.table, column))
        return HIT if (_ROLES[act.job], *atom) in known else MISS

    def _origin(self, table: str, column: str) -> tuple[str, str]:
        place = (table, column)
        for _ in range(3):
            place = self._targets.get(place, place)
        return place

    def _atoms(self, reading: Reading, outer: dict[int, str], outermost: bool) -> Iterator[Atom]:
        tables = outer | {entity.id: entity.table for entity in reading.entities}
        yield from (("table", entity.table) for entity in reading.entities)
        for term in reading.outputs if outermost else ():
            yield from (("out", *atom) for atom in self._term(term, tables))
        for sort in reading.order:
            yield from (("sort", *atom) for atom in self._term(sort.term, tables))
            yield ("descending", sort.descending)
        if reading.limit is not None:
            yield ("limit", reading.limit)
        for test in leaves_of(reading.conditions + reading.having):
            if test.negated:
                yield ("not",)
            if isinstance(test, Among):
                yield from self._atoms(test.reading, tables, outermost=False)
            else:
                yield from self._test(test, tables)
        for branch in reading.union:
            yield from self._atoms(branch, tables, outermost=False)

    def _test(self, test: Comparison, tables: dict[int, str]) -> Iterator[Atom]:
        role = "test"
        for operand in test.operands:
            if isinstance(operand, Lookup):
                yield from self._atoms(operand.reading, tables, outermost=False)
                measure = operand.reading.outputs[0]
                is_extreme = isinstance(measure, Aggregate) and measure.function in _EXTREMES
                if (
                    isinstance(measure, Aggregate)
                    and is_extreme
                    and test.operator is Operator.EQUALS
                ):
                    role = "sort"
                    yield from (("limit", 1), ("descending", measure.function is Function.MAXIMUM))
        yield from ((role, *atom) for atom in self._term(test.term, tables))

    def _term(self, term: Term, tables: dict[int, str]) -> Iterator[Atom]:
        match term:
            case Thing():
                table = self._catalog.tables[tables[term.entity]]
                yield from ((None, self._origin(table.name, column)) for column in table.label)
            case Field():
                yield (None, self._origin(tables[term.entity], term.column))
            case Aggregate(function=Function.COUNT):
                yield ("count",)
            case Aggregate(term=inner) if inner is not None:
                function = None if term.function is Function.ANY else term.function
                yield from ((function, *atom[1:]) for atom in self._term(inner, tables))
            case Formula(operands=(inner,)):
                yield from self._term(inner, tables)
            case _:
                yield (term.kind,)
