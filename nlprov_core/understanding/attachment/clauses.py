"""Items in the groups that "and", "or" and "not" apply to."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from nlprov_core.catalog.model import StoredValue
from nlprov_core.query.reading import Operator
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.meaning import Job

Clause: TypeAlias = list[Item]  # names, and at most one test at the end; or one other item
_UPWARD = (Operator.GREATER, Operator.AT_LEAST)
_DOWNWARD = (Operator.LESS, Operator.AT_MOST)


def clauses_of(items: Sequence[Item]) -> list[Clause]:
    clauses: list[Clause] = []
    for item in items:
        goes_on = bool(clauses) and clauses[-1][-1].act.job is Job.NAME and item.restricts
        if goes_on and not (item.connector or item.negation):
            clauses[-1].append(item)
        else:
            clauses.append([item])
    return clauses


def parallel_size(rest: list[Clause]) -> int:
    """The tests on each side of "or" in "fall 2009 or spring 2010"; 0 if it is not like that."""
    for size in (2, 3):
        clauses = rest[: 2 * size]
        acts = [clause[-1].act for clause in clauses]
        joints = [clause[0].connector == "or" for clause in clauses[1:]]
        if joints != [at == size for at in range(1, 2 * size)] or not all(
            map(continues, clauses[1:])
        ):
            continue
        is_plain = all(act.job is Job.TEST and not act.function for act in acts)
        refs = [act.ref for act in acts]
        if is_plain and refs[0] == refs[size] and len(set(refs[:size])) == size:
            return size
    return 0


def take_alternatives(rest: list[Clause]) -> list[Clause]:
    clauses = [rest.pop(0)]
    while rest and rest[0][0].connector == "or" and continues(rest[0]):
        clauses.append(rest.pop(0))
    return clauses


def continues(clause: Clause) -> bool:
    first = clause[0]
    return first.restricts and not (
        first.negation or first.connector == "but" or first.follows(".", "?", "!")
    )


def is_repeated(item: Item) -> bool:
    return len(item.gap) > 2 or item.tag == "named value"


def excludes(one: Item, other: Item) -> bool:
    """Whether no single value can pass both tests."""
    a, b = one.act, other.act
    if a.negated or b.negated:
        return False
    if a.operator is b.operator and a.operator in (Operator.EQUALS, Operator.BETWEEN):
        return True
    if isinstance(a.operands[0] if a.operands else None, StoredValue):
        return False
    low, high = (a, b) if a.operator in _UPWARD else (b, a)
    if low.operator not in _UPWARD or high.operator not in _DOWNWARD:
        return False
    above, below = low.operands[0], high.operands[0]
    if isinstance(above, str) and isinstance(below, str):
        return above >= below
    return isinstance(above, int | float) and isinstance(below, int | float) and above >= below
