"""Greedy T-compatible factorization (the paper's section 4).

>>> rows = [("Tova", "VLDB", 2006), ("Tova", "VLDB", 2007), ("Slava", "SIGMOD", 2014)]
>>> print(factorize(rows, Order(above=(None, 0, 0), owner=(None, 0, 1))))
(Tova·VLDB·(2006 + 2007) + Slava·SIGMOD·2014)
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import prod
from operator import itemgetter
from typing import Any, NamedTuple

Row = tuple[Hashable, ...]
Variables = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Order:
    """The abstract structure that all answers share. Variables are positions in a row.

    `above` is the paper's ≤T: no variable is taken out before the one above it, which has a
    lower position. `owner` is the join tree, which tells what may vary independently.
    """

    above: tuple[int | None, ...]
    owner: tuple[int | None, ...]


class Sum(NamedTuple):
    variables: Variables
    terms: tuple[Product, ...]


class Product(NamedTuple):
    factors: dict[int, Any]
    sums: tuple[Sum, ...] = ()

    def __str__(self) -> str:
        sums = (f"({' + '.join(map(str, each.terms))})" for each in self.sums)
        return "·".join((*map(str, self.factors.values()), *sums))

    @property
    def length(self) -> int:
        """How many values are written."""
        return len(self.factors) + sum(term.length for each in self.sums for term in each.terms)

    def expand(self) -> Iterator[dict[int, Any]]:
        """Multiply out."""
        choices = ([row for term in each.terms for row in term.expand()] for each in self.sums)
        for chosen in product(*choices):
            yield self.factors | {key: value for row in chosen for key, value in row.items()}


def factorize(rows: Iterable[Row], order: Order) -> Product:
    """Factorize at least one row. Larger branches come first; ties keep the order of `rows`."""
    return _product(list(dict.fromkeys(rows)), tuple(range(len(order.above))), order)


def _product(rows: list[Row], free: Variables, order: Order) -> Product:
    first = rows[0]
    if len(rows) == 1:
        return Product({variable: first[variable] for variable in free})
    varying = _varying(rows, free, order)
    factors = {variable: first[variable] for variable in free if variable not in varying}
    parts = _independent_parts(rows, varying, order)
    return Product(factors, tuple([_sum(part, variables, order) for variables, part in parts]))


def _varying(rows: Sequence[Row], free: Variables, order: Order) -> Variables:
    """The variables that cannot be taken out of all the rows at once."""
    varying: list[int] = []
    for variable in free:
        if order.above[variable] in varying:
            varying.append(variable)
            continue
        value = rows[0][variable]
        for row in rows:
            if row[variable] != value:
                varying.append(variable)
                break
    return tuple(varying)


def _independent_parts(
    rows: list[Row], free: Variables, order: Order
) -> list[tuple[Variables, list[Row]]]:
    """Split a·c + a·d + b·c + b·d into (a + b) and (c + d), along branches of the join tree."""
    branches = _branches(free, order.owner)
    if len(branches) > 1:
        parts = []
        for variables in branches:
            different = dict(zip(map(itemgetter(*variables), rows), rows, strict=True))
            parts.append((variables, list(different.values())))
        if prod(len(part) for _, part in parts) == len(rows):
            return parts
    return [(free, rows)]


@lru_cache(maxsize=1024)
def _branches(free: Variables, owners: tuple[int | None, ...]) -> tuple[Variables, ...]:
    tops: dict[int, int] = {}
    branches = defaultdict(list)
    for variable in free:
        owner = owners[variable]
        tops[variable] = variable if owner is None else tops.get(owner, variable)
        branches[tops[variable]].append(variable)
    return tuple(map(tuple, branches.values()))


def _sum(rows: list[Row], free: Variables, order: Order) -> Sum:
    repeating = [
        variable
        for variable in free
        if order.above[variable] not in free and len({row[variable] for row in rows}) < len(rows)
    ]
    if not repeating:
        return Sum(free, tuple([Product({v: row[v] for v in free}) for row in rows]))
    if len(repeating) == 1:
        groups = list(_positions_by_value(rows, repeating[0]))
    else:
        groups = _greedy_groups(rows, repeating, free, order)
        groups.sort()
    groups.sort(key=len, reverse=True)
    terms = [_product([rows[at] for at in group], free, order) for group in groups]
    return Sum(free, tuple(terms))


def _positions_by_value(rows: list[Row], variable: int) -> Iterable[list[int]]:
    positions = defaultdict(list)
    for at, row in enumerate(rows):
        positions[row[variable]].append(at)
    return positions.values()


def _greedy_groups(
    rows: list[Row], frontier: list[int], free: Variables, order: Order
) -> list[list[int]]:
    """Keep taking out the value that saves most. A saving is worked out again only when due."""

    def entry(group: list[int]) -> tuple[int, list[int]]:
        shared = len(free) - len(_varying([rows[at] for at in group], free, order))
        return -(len(group) - 1) * shared, group

    heap = [
        entry(group)
        for variable in frontier
        for group in _positions_by_value(rows, variable)
        if len(group) > 1
    ]
    heapq.heapify(heap)
    left = set(range(len(rows)))
    groups = []
    while heap:
        _, group = heapq.heappop(heap)
        remaining = [at for at in group if at in left]
        if len(remaining) == len(group):
            groups.append(group)
            left.difference_update(group)
        elif len(remaining) > 1:
            heapq.heappush(heap, entry(remaining))
    return groups + [[at] for at in left]
