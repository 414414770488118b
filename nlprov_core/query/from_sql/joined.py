"""A FROM clause, as its items arrive."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from nlprov_core.errors import NotUnderstood
from nlprov_core.query.from_sql.derived import Arrival
from nlprov_core.query.from_sql.parse import refusal
from nlprov_core.query.reading import (
    Comparison,
    Condition,
    Entity,
    Field,
    Link,
    Operator,
    Sort,
    Term,
    is_measure,
)
from nlprov_core.query.walk import terms_tested


@dataclass
class Joined:
    entities: list[Entity] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    per: list[Term] = field(default_factory=list)
    # The rest comes from a subquery whose groups the outer query took over.
    having: list[Condition] = field(default_factory=list)
    order: tuple[Sort, ...] = ()
    limit: int | None = None
    has_groups: bool = False
    row: Term | None = None

    def add(self, arrival: Arrival, on: list[Condition], is_left: bool) -> None:
        self.per += arrival.per
        self.having += arrival.having
        self.order, self.limit, self.row = arrival.order, arrival.limit, arrival.row
        self.has_groups |= arrival.has_groups
        if is_left:
            self._add_optional(arrival, [*arrival.conditions, *on])
            return
        for entity in arrival.entities:
            link = entity.link or (Link(self.entities[0].id, ()) if self.entities else None)
            self.entities.append(replace(entity, link=link))
        for condition in (*arrival.conditions, *on):
            self.require(condition)

    def require(self, condition: Condition) -> None:
        if not any(map(is_measure, terms_tested((condition,)))):
            self.conditions.append(condition)
        elif self.has_groups:
            self.having.append(condition)
        else:
            raise NotUnderstood("An aggregate can't stand in WHERE or ON. Move it to HAVING.")

    def _add_optional(self, arrival: Arrival, on: list[Condition]) -> None:
        if not self.entities or any(map(is_measure, terms_tested(tuple(on)))):
            raise refusal("a LEFT JOIN to an aggregate")
        (entity,) = arrival.entities
        placed = {earlier.id for earlier in self.entities}
        parent, pairs, rest = link_to(entity.id, placed, on)
        parent = self.entities[0].id if parent is None else parent
        self.entities.append(replace(entity, link=Link(parent, pairs, True, tuple(rest))))


def link_to(
    child: int, placed: set[int], conditions: list[Condition]
) -> tuple[int | None, tuple[tuple[str, str], ...], list[Condition]]:
    """The first placed entity that `child` is equated with, their columns, and the other tests."""
    parent, pairs, rest = None, [], []
    for condition in conditions:
        for above, below in equated(condition):
            if below.entity == child and above.entity in placed and parent in (None, above.entity):
                parent = above.entity
                pairs.append((above.column, below.column))
                break
        else:
            rest.append(condition)
    return parent, tuple(dict.fromkeys(pairs)), rest


def equated(condition: Condition) -> list[tuple[Field, Field]]:
    """The two Fields of `a = b`, in both orders."""
    match condition:
        case Comparison(Field() as left, Operator.EQUALS, (Field() as right,), False):
            return [(left, right), (right, left)]
    return []
