"""What an answer depends on: the things and values that are in every one of its assignments."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from nlprov_core.provenance.evaluate import Named
from nlprov_core.provenance.grounds import Ground
from nlprov_core.provenance.outline import Variable


@dataclass(frozen=True)
class Essential:
    variable: Variable
    cell: Hashable

    @property
    def what(self) -> Hashable:
        """The same in any branch of a union."""
        place = getattr(self.variable.term, "column", None)
        return self.variable.entity.table, place, self.cell


def essentials(grounds: Sequence[Ground]) -> list[Essential]:
    """Each branch of a union is enough alone, so a thing must be needed by them all."""
    branches = [
        {each.what: each for part in ground.supporting() for each in _of_ground(part)}
        for ground in grounds
    ]
    first = branches[0].values() if branches else ()
    return [each for each in first if all(each.what in other for other in branches)]


def _of_ground(ground: Ground) -> Iterator[Essential]:
    plan, summary = ground.outline, ground.summary
    if not summary.cells:
        return
    first = None
    for variable in plan.variables:
        is_plumbing = plan.in_label(variable.term) or (
            variable.is_thing and plan.table(variable).is_link
        )
        if is_plumbing or variable.term in plan.reading.identity:
            continue
        twins = [v for v in plan.variables if v.is_thing and plan.table(v) is plan.table(variable)]
        cell = summary.cells[variable.index]
        if summary.varies(variable):
            if not variable.is_thing or len(twins) < 2:
                continue
            # One thing may be in every assignment, though now in one role and now in another.
            first = first or next(ground.provenance.assignments(limit=1, by_time=False), None)
            cell = first[variable.index] if first else None
            if not (isinstance(cell, Named) and _is_always_there(ground, twins, cell)):
                continue
        if cell is not None:
            yield Essential(variable, cell)


def _is_always_there(ground: Ground, roles: Sequence[Variable], thing: Named) -> bool:
    scope = ground.provenance.scope
    is_there = sa.or_(*(scope.equal_to(role.term, thing.key) for role in roles))
    query = scope.select(sa.func.min(sa.case((is_there, 1), else_=0)))
    return bool(ground.provenance.source.fetch(query)[0][0])
