"""Compare the greedy factorization's length with the shortest T-compatible one.

    python benchmarks/shortest.py [--cases 60] [--seed 0]

The search tries every way to write the rows as a sum of two parts or as a product of two parts.
It is not held to the join tree, so it also finds forms that the greedy one never considers.
"""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, product
from statistics import mean
from typing import TypeVar

from measuring import positive, print_header, print_row, verdict

from nlprov_core.provenance.factorize import Order, Row, factorize

T = TypeVar("T")
MOST_EXCESS = 0.03
FEWEST_ROWS, MOST_ROWS = 4, 8
# Organization, author, paper, conference and year: the last three may come in any order.
RUNNING_EXAMPLE = Order(above=(None, 0, 1, 1, 1), owner=(None, 0, 1, 2, 2))


def shortest(rows: Sequence[Row], order: Order) -> int:
    def ancestors(variable: int) -> set[int]:
        above = order.above[variable]
        return set() if above is None else {above} | ancestors(above)

    def may_part(one: Sequence[int], other: Sequence[int], varying: set[int]) -> bool:
        """A variable leaves those above it only once they have one value."""
        return not any(ancestors(v) & varying & set(other) for v in one)

    def projected(part: Sequence[Row], kept: Sequence[int]) -> frozenset[Row]:
        return frozenset(tuple(c if v in kept else None for v, c in enumerate(r)) for r in part)

    @cache
    def best(part: frozenset[Row], free: tuple[int, ...]) -> int:
        if len(part) == 1 or len(free) == 1:
            return len(part) * len(free)
        listed = list(part)
        lengths = [best(frozenset(a), free) + best(frozenset(b), free) for a, b in halves(listed)]
        varying = {v for v in free if len({row[v] for row in listed}) > 1}
        for one, other in halves(free):
            left, right = projected(listed, one), projected(listed, other)
            is_product = len(left) * len(right) == len(part)
            if is_product and may_part(one, other, varying) and may_part(other, one, varying):
                lengths.append(best(left, one) + best(right, other))
        return min(lengths)

    return best(frozenset(rows), tuple(range(len(order.above))))


def halves(items: Sequence[T]) -> Iterator[tuple[tuple[T, ...], tuple[T, ...]]]:
    """Every split in two, once."""
    for size in range(1, len(items)):
        for taken in combinations(items[1:], size):
            yield tuple(item for item in items if item not in taken), taken


def random_order(chance: random.Random) -> Order:
    """A join tree of five, with some variables lifted to their owner's level."""
    owners = [chance.randrange(at) for at in range(1, 5)]
    above: list[int | None] = [None]
    for owner in owners:
        above.append(above[owner] if owner and chance.random() < 0.5 else owner)
    return Order(tuple(above), (None, *owners))


def random_rows(chance: random.Random, values: int) -> list[Row]:
    """Of one answer, so the first variable has one value."""
    possible = list(product([0], *[range(values)] * 4))
    return chance.sample(possible, chance.randint(FEWEST_ROWS, MOST_ROWS))


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare greedy and shortest factorizations.")
    parser.add_argument("--cases", type=positive, default=60, help="for each row of the table")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    chance = random.Random(args.seed)
    print(f"{args.cases} cases a row, of 5 variables and {FEWEST_ROWS} to {MOST_ROWS} rows.\n")
    print_header("Order", "Values a variable", "Shortest found", "Mean excess", "Worst")
    everything = []
    for name, values in product(("running example", "random"), (2, 3, 5)):
        excess = []
        for _ in range(args.cases):
            order = random_order(chance) if name == "random" else RUNNING_EXAMPLE
            rows = random_rows(chance, values)
            excess.append(factorize(rows, order).length / shortest(rows, order) - 1)
        assert min(excess) >= 0, "the search missed a factorization"
        report(name, values, excess)
        everything += excess
    report("all", "", everything)
    return verdict([f"over {MOST_EXCESS:.0%} longer on average"] * (mean(everything) > MOST_EXCESS))


def report(name: str, values: object, excess: Sequence[float]) -> None:
    found = excess.count(0) / len(excess)
    print_row(name, values, f"{found:.0%}", f"{mean(excess):.1%}", f"{max(excess):.0%}")


if __name__ == "__main__":
    sys.exit(main())
