"""Summary levels: which variable to open next, and the summary with some variables opened."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence

from nlprov_core.provenance.evaluate import Assignment
from nlprov_core.provenance.factorize import Product, Sum
from nlprov_core.provenance.outline import Outline, Variable
from nlprov_core.provenance.summarize import Summary, Synopsis
from nlprov_core.query.dependencies import Dependencies


def next_level(
    plan: Outline, summary: Summary, opened: Collection[Variable] = ()
) -> Variable | None:
    """Of the variables that ≤T lets come next, the thing that makes the fewest branches."""
    closed = [v for v in plan.variables if summary.varies(v) and v not in opened and not v.quiet]
    if not closed:
        return None
    branch = _branch(plan, summary, next(iter(opened), closed[0]))
    waiting = {variable.index for variable in closed}
    ready = [v for v in closed if v.index in branch and waiting.isdisjoint(plan.ancestors(v))]
    return min(ready, key=lambda v: (not v.is_thing, summary.count(v), v.index), default=None)


def levels(plan: Outline, summary: Summary) -> tuple[Variable, ...]:
    """The variables that a summary can be opened by, short of listing every assignment."""
    dependencies = Dependencies(plan.reading, plan.catalog)
    fixed = [variable.term for variable in plan.variables if not summary.varies(variable)]
    opened: list[Variable] = []
    while variable := next_level(plan, summary, opened):
        given = (*fixed, *(v.term for v in opened), variable.term)
        branch = (plan.variables[index] for index in _branch(plan, summary, variable))
        if summary.count(variable) == summary.support:
            break
        if all(dependencies.decide(given, other.term) for other in branch):
            break
        opened.append(variable)
    return tuple(opened)


def opened_by(
    plan: Outline, whole: Summary, by: Sequence[Variable], parts: Sequence[Summary]
) -> Product:
    """The summary `whole`, split into `parts`: one for each value of `by`."""
    branch = _branch(plan, whole, by[0])
    if by[0].index in branch:
        # A dependent that is the same throughout is said once, before the list.
        branch = _left_after_constants(plan, [whole.cells], branch)
    outside = {i: cell for i, cell in enumerate(whole.cells) if i not in branch}
    return Product(outside, (_sum(plan, [part.cells for part in parts], by, branch),))


def _branch(plan: Outline, summary: Summary, variable: Variable) -> tuple[int, ...]:
    """A variable, the things that vary above it, and all that is said of them."""
    top = variable
    above = variable.owner
    while above is not None:
        top = plan.variables[above] if summary.varies(plan.variables[above]) else top
        above = plan.variables[above].owner
    return tuple(sorted(v.index for v in (top, *plan.below(top))))


def _sum(
    plan: Outline, rows: Sequence[Assignment], by: Sequence[Variable], free: tuple[int, ...]
) -> Sum:
    groups = defaultdict(list)
    for row in rows:
        groups[row[by[0].index]].append(row)
    terms = []
    for group in groups.values():
        left = _left_after_constants(plan, group, free) if len(group) > 1 else ()
        factors = {index: group[0][index] for index in free if index not in left}
        terms.append(Product(factors, (_sum(plan, group, by[1:], left),) if left else ()))
    return Sum(free, tuple(terms))


def _left_after_constants(
    plan: Outline, rows: Sequence[Assignment], free: tuple[int, ...]
) -> tuple[int, ...]:
    """Equal synopses are not taken out: two counts of 2 papers are not the same 2 papers."""
    left: list[int] = []
    for index in free:
        cell = rows[0][index]
        constant = not isinstance(cell, Synopsis) and all(row[index] == cell for row in rows)
        if not constant or plan.variables[index].above in left:
            left.append(index)
    return tuple(left)
