"""Evidence for an absence: what an answer has instead of what it must not have.

"Never bought Jazz tracks" is backed by the tracks that were bought.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from nlprov_core.catalog import Catalog
from nlprov_core.provenance.outline import Outline, Variable, outline
from nlprov_core.query.reading import Reading, entities_in


@dataclass(frozen=True, slots=True)
class Absence:
    relaxed: Reading  # the subquery, without all that it asks of `focus`
    focus: int  # the entity to count


def absence(inner: Reading, catalog: Catalog) -> Absence | None:
    """None if the subquery's conditions are not all about one kind of thing that is had."""
    plan = outline(inner, catalog)
    homes = {plan.home(e) for condition in inner.conditions for e in entities_in(condition)}
    lines = [_line(home, plan) for home in homes if home]
    shared = [steps[0] for steps in zip(*lines, strict=False) if len(set(steps)) == 1]
    while len(shared) > 1 and (tie := shared[-1].tie) and tie.to_one:
        shared.pop()
    if not shared:
        return None
    focus = shared[-1]
    below = [variable.tie for variable in plan.below(focus) if variable.tie]
    dropped = {entity.id for tie in below for entity in (*tie.between, tie.entity)}
    if any(entities_in(term) & dropped for term in inner.outputs):
        return None
    first, *rest = (entity for entity in inner.entities if entity.id not in dropped)
    entities = (replace(first, link=None), *rest)
    return Absence(replace(inner, entities=entities, conditions=(), per=()), focus.entity.id)


def _line(variable: Variable, plan: Outline) -> list[Variable]:
    above = [] if variable.owner is None else _line(plan.variables[variable.owner], plan)
    return [*above, variable]
