"""Time the factorization and the sentence of one answer, on made-up assignments.

    python benchmarks/factorize.py [--rounds 9]

The answer is an organization. Each assignment draws an author, a paper, a year, a conference and
a domain at random, as in the paper's synthetic experiment. The time runs from the assignments in
memory to the finished string.
"""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Hashable

from measuring import Times, middle, positive, print_header, print_row, ratio, timed, verdict

from nlprov_core import Engine
from nlprov_core.phrasing.explanation import Explanation
from nlprov_core.provenance.evaluate import Assignment, Named
from nlprov_core.provenance.outline import Variable
from nlprov_core.query.reading import (
    Comparison,
    Constant,
    Entity,
    Field,
    Form,
    Link,
    Operator,
    Reading,
    Thing,
    Wording,
)

ASSIGNMENTS = 5000
VALUES = (10, 100, 1000, 5000)
MOST_MILLISECONDS, MOST_GROWTH = 150, 13

IN = Wording(Form.PREPOSITION, preposition="in")
READING = Reading(
    entities=(
        Entity(0, "org"),
        Entity(1, "author", Link(0, (("oid", "oid"),)), wording=Wording(Form.OF)),
        Entity(2, "writes", Link(1, (("aid", "aid"),)), bridge=True),
        Entity(3, "pub", Link(2, (("wid", "wid"),)), wording=Wording(Form.ACTIVE, "publish", True)),
        Entity(4, "conf", Link(3, (("cid", "cid"),)), wording=IN),
        Entity(5, "domainConf", Link(4, (("cid", "cid"),)), bridge=True),
        Entity(6, "domain", Link(5, (("did", "did"),)), wording=IN),
    ),
    outputs=(Thing(0),),
    conditions=(
        Comparison(Field(3, "pyear"), Operator.GREATER, (Constant(1000),)),
        Comparison(Field(6, "dname"), Operator.MISSING, negated=True),
    ),
)


def made_up(explanation: Explanation, count: int, values: int) -> list[Assignment]:
    """`count` different assignments. Each variable draws from `values` values."""
    speaker, chance = explanation.speakers[0], random.Random(values)
    answer, variables = speaker.ground.summary.cells[0], speaker.plan.variables[1:]
    assert len(variables) == 5
    draws: dict[tuple[int, ...], None] = {}
    while len(draws) < count:
        draws[tuple(chance.randrange(values) for _ in variables)] = None
    return [(answer, *map(cell, variables, draw)) for draw in draws]


def cell(variable: Variable, number: int) -> Hashable:
    name = f"{variable.entity.table.title()} number {number}"
    return Named((number,), name) if variable.is_thing else 1001 + number


def sentence(explanation: Explanation, rows: list[Assignment]) -> str:
    return str(explanation.in_full({explanation.speakers[0]: rows}))


def measure(explanation: Explanation, values: int, rounds: int) -> list[Times]:
    full = made_up(explanation, ASSIGNMENTS, values)
    tenth = made_up(explanation, ASSIGNMENTS // 10, values)
    runs: list[Times] = [{} for _ in range(rounds)]
    for times in runs:
        for stage, rows in (("tenth", tenth), ("full", full)):
            with timed(times, stage):
                sentence(explanation, rows)
    return runs


def main() -> int:
    parser = argparse.ArgumentParser(description="Time a factorization and its sentence.")
    parser.add_argument("--rounds", type=positive, default=9)
    rounds = parser.parse_args().rounds
    print(f"Milliseconds of CPU time, median of {rounds}.\n")
    print_header("Values a variable", "500 assignments", "5,000 assignments", "Growth")
    misses = []
    with Engine.open("paper") as engine:
        explanation = engine.run(READING).answers()[0]._explanation
        sentence(explanation, made_up(explanation, 10, 10))  # loads the language data
        for values in VALUES:
            runs = measure(explanation, values, rounds)
            took, growth = middle(runs, "full"), ratio(runs, "full", "tenth")
            print_row(values, middle(runs, "tenth"), took, growth)
            if values == ASSIGNMENTS and took > MOST_MILLISECONDS:
                misses.append(f"{values:,} values take more than {MOST_MILLISECONDS} ms")
            if growth > MOST_GROWTH:
                misses.append(f"with {values:,} values, time grows more than {MOST_GROWTH} times")
    return verdict(misses)


if __name__ == "__main__":
    sys.exit(main())
